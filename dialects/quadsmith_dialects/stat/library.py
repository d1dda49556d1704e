"""The built-ins of `stat`."""

from quadsmith.plugin import builtin

from ..libraries import aggregates, mathematics
from ..libraries.plots import PLOTS
from ..libraries.sources import SOURCES
from ..libraries.statistics import STATISTICS
from ..libraries.tables import TABLES


@builtin(name="not")
def _negation(b: bool) -> bool:
    """The opposite truth value."""
    return not b


@builtin(name="toFloat")
def _already_float(x: float) -> float:
    """The number as a float."""
    return x


_ON_EACH_ELEMENT = [
    mathematics.sin,
    mathematics.cos,
    mathematics.tan,
    mathematics.sqrt,
    mathematics.sqrt_int,
    mathematics.abs_float,
    mathematics.abs_int,
    mathematics.floor_int.using(exact=True),
    mathematics.ceil_int.using(exact=True),
    _negation,
    mathematics.exp,
    mathematics.ln,
    mathematics.power,
    mathematics.round_int.using(exact=True),
    mathematics.round_places,
    mathematics.to_float,
    _already_float,
]

_ON_EACH_ROW = [
    aggregates.total,
    aggregates.product,
    aggregates.minimum,
    aggregates.maximum,
    aggregates.checked_mean.using(name="avg"),
    aggregates.checked_median,
    aggregates.most_frequent.using(name="sMode"),
]

LIBRARY = [
    *(function.using(elementwise=True) for function in _ON_EACH_ELEMENT),
    *(function.using(per_row=True) for function in _ON_EACH_ROW),
    *STATISTICS,
    *PLOTS,
    *SOURCES,
    *TABLES,
]
