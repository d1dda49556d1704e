"""`giga`, a small C-like language for children, written as text or assembled from blocks."""

from __future__ import annotations

import os

from quadsmith.plugin import Dialect, ManualLayout, builtin, hookimpl

from ..common.formats import bool_reader
from ..common.layouts import segment
from .builder import GigaBuilder
from .cube import CUBE, OPERATORS, TYPES

_STARTS = {"global": 10_000, "local": 20_000, "temporary": 30_000, "constant": 40_000}
_ADDRESSES = ManualLayout(
    {name: segment(start, 2500, "bool int float string") for name, start in _STARTS.items()},
    result_cells=True,
    first_constants=[("bool", False), ("bool", True), ("int", -1)],
)


@builtin(name="show")
def _show_bool(value: bool) -> str:
    return "True" if value else "False"


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="giga",
        description="Giga: a first language, as text or blocks",
        suffixes=[".giga"],
        grammar="grammar.peg",
        builder=GigaBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        printers=[_show_bool],
        readers=[bool_reader("true True", "false False")],
        unset_variables=True,
        function_names="everywhere",
        whole_arrays="arguments",
        max_dimensions=1,
        array_parameters=False,
        manual_addresses=_ADDRESSES,
    )


@hookimpl
def quadsmith_blocks(dialect: str) -> str | None:
    return os.path.join(os.path.dirname(__file__), "blocks") if dialect == "giga" else None


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
