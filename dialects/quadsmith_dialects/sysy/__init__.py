"""`sysy`, the subset of C that China's national compiler contest sets, with `float`."""

from __future__ import annotations

import os

from quadsmith.plugin import Dialect, builtin, hookimpl

from ..libraries import stdio
from .builder import SysyBuilder
from .cube import CUBE, OPERATORS, TYPES


@builtin
def starttime() -> None:
    """Marks where the contest's clock would start. It does nothing here."""


@builtin
def stoptime() -> None:
    """Marks where the contest's clock would stop. It does nothing here."""


LIBRARY = [
    stdio.get_int.using(name="getint"),
    stdio.get_byte.using(name="getch"),
    stdio.get_float.using(name="getfloat"),
    stdio.get_ints.using(name="getarray"),
    stdio.get_floats.using(name="getfarray"),
    stdio.put_int.using(name="putint"),
    stdio.put_byte.using(name="putch"),
    stdio.put_hex_float.using(name="putfloat"),
    stdio.put_ints.using(name="putarray"),
    stdio.put_hex_floats.using(name="putfarray"),
    starttime,
    stoptime,
]


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="sysy",
        description="SysY: the C subset of China's compiler contest",
        suffixes=[".sy"],
        grammar="grammar.peg",
        comments=["//", ("/*", "*/")],
        builder=SysyBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        whole_arrays="arguments",
        exact_output=True,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
