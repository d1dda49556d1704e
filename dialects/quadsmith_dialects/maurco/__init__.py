"""`maurco`, a procedural language with Pascal-like keywords, vectors and matrices."""

import os

from quadsmith.plugin import Dialect, ManualLayout, hookimpl

from ..common.layouts import segment
from .builder import MaurcoBuilder
from .cube import CUBE, OPERATORS, TYPES

_ADDRESSES = ManualLayout(
    {
        "global": segment(5000, 3000, "int float"),
        "local": segment(11_000, 2000, "int float"),
        "temporary": segment(15_000, 2000, "int float"),
        "constant": segment(23_000, 1000, "int float"),
    },
    result_cells=True,
    temporaries_restart=False,
)


@hookimpl
def quadsmith_dialect() -> Dialect:
    return Dialect(
        name="maurco",
        description="MAURCO: procedures, vectors and matrices",
        suffixes=[".maurco", ".m"],
        grammar="grammar.peg",
        builder=MaurcoBuilder(TYPES),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        function_names="global",
        whole_arrays="arguments",
        max_dimensions=2,
        array_parameters=False,
        manual_addresses=_ADDRESSES,
    )


@hookimpl
def quadsmith_phrasebook() -> str:
    return os.path.join(os.path.dirname(__file__), "phrasebook.toml")
