"""`stat`, the language Bistat: arrays, matrices, statistics and terminal plots."""

from quadsmith.plugin import Dialect, ManualLayout, hookimpl

from ..libraries.formats import short_float
from .builder import StatBuilder
from .cube import CUBE, OPERATORS
from .library import LIBRARY
from .reading import read_bool, read_float


def _segment(start: int) -> dict[str, range]:
    names = enumerate(["int", "float", "string", "bool"])
    return {name: range(start + 10_000 * n, start + 10_000 * (n + 1)) for n, name in names}


@hookimpl
def quadsmith_dialect() -> Dialect:
    starts = {"global": 0, "local": 40_000, "temporary": 80_000, "constant": 120_000}
    return Dialect(
        name="stat",
        description="Bistat: statistics and terminal plots",
        aliases=["bistat"],
        suffixes=[".bs"],
        grammar="grammar.peg",
        builder=StatBuilder(),
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        comments=[("#", "#")],
        printers=[short_float],
        readers=[read_float, read_bool],
        max_dimensions=2,
        array_parameters=False,
        manual_addresses=ManualLayout(
            {segment: _segment(start) for segment, start in starts.items()}, result_cells=True
        ),
    )
