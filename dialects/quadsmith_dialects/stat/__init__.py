"""`stat`, the language Bistat: arrays, matrices, statistics and terminal plots."""

import os

from quadsmith.plugin import Dialect, ManualLayout, hookimpl

from ..common.formats import short_float
from ..common.layouts import segment
from .builder import StatBuilder
from .cube import CUBE, OPERATORS, TYPES
from .library import LIBRARY
from .reading import read_bool, read_float

_STARTS = {"global": 0, "local": 40_000, "temporary": 80_000, "constant": 120_000}
_ADDRESSES = ManualLayout(
    {name: segment(start, 10_000, "int float string bool") for name, start in _STARTS.items()},
    result_cells=True,
)


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="stat",
        description="Bistat: statistics and terminal plots",
        aliases=["bistat"],
        suffixes=[".bs"],
        grammar="grammar.peg",
        builder=StatBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        comments=[("#", "#")],
        printers=[short_float],
        readers=[read_float, read_bool],
        max_dimensions=2,
        array_parameters=False,
        manual_addresses=_ADDRESSES,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
