"""`tensor`, the language BigDuck: mathematics on tensors of any rank."""

import os

from quadsmith.plugin import Dialect, ManualLayout, hookimpl

from ..common.formats import bool_reader, short_float
from ..common.layouts import segment
from .builder import TensorBuilder
from .cube import CUBE, OPERATORS, TYPES
from .library import LIBRARY
from .printing import print_tensor

# Bit 31 of an address is its scope, the three bits below are its type, and the rest is its offset.
_LOCAL = segment(0x2000_0000, 1 << 28, "int float bool string")
_GLOBAL = segment(0xA000_0000, 1 << 28, "int float bool string")
_ADDRESSES = ManualLayout(
    {"global": _GLOBAL, "local": _LOCAL, "temporary": _LOCAL, "constant": _GLOBAL},
    hexadecimal=True,
)


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="tensor",
        description="BigDuck: mathematics and tensors",
        aliases=["bigduck", "duck"],
        suffixes=[".duck"],
        grammar="grammar.peg",
        builder=TensorBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        comments=[("#|", "|#")],
        printers=[short_float, print_tensor],
        readers=[bool_reader("true #t", "false #f")],
        function_names="global",
        whole_arrays="first-element",
        array_parameters=False,
        manual_addresses=_ADDRESSES,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
