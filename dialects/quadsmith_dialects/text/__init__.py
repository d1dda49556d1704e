"""`text`, the language Kotoba: counting, searching and sorting words."""

import os

from quadsmith.plugin import Dialect, ManualLayout, hookimpl

from ..common.layouts import segment
from .builder import TextBuilder
from .console import PRINTERS, READERS
from .cube import CUBE, OPERATORS, TYPES
from .library import LIBRARY

_ORDER = "number word sentence bool"
_ADDRESSES = ManualLayout(
    {
        "global": segment(1000, 250, _ORDER),
        "local": segment(2000, 500, _ORDER),
        "temporary": segment(2000, 500, _ORDER),
        "constant": segment(4000, 250, _ORDER),
    }
)


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="text",
        description="Kotoba: text mining",
        aliases=["kotoba"],
        suffixes=[".kotoba"],
        grammar="grammar.peg",
        builder=TextBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        printers=PRINTERS,
        readers=READERS,
        unset_variables=True,
        whole_arrays="arguments",
        manual_addresses=_ADDRESSES,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
