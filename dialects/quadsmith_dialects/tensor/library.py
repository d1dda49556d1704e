"""The built-ins of `tensor`."""

from ..libraries import aggregates, mathematics
from ..libraries.tensors import TENSORS

_ON_SCALARS = [
    mathematics.sin,
    mathematics.cos,
    mathematics.tan,
    mathematics.asin,
    mathematics.acos,
    mathematics.atan,
    mathematics.atan2,
    mathematics.exp,
    mathematics.ln,
    mathematics.log,
    mathematics.power,
    mathematics.sqrt,
    mathematics.abs_float,
    mathematics.floor,
    mathematics.ceil,
    mathematics.mod_float,
    mathematics.mod_int,
]

_ON_VECTORS = [aggregates.mean, aggregates.median, aggregates.mode]

LIBRARY = [
    *_ON_SCALARS,
    *(function.using(rank=1) for function in _ON_VECTORS),
    aggregates.total,
    aggregates.minimum,
    aggregates.maximum,
    *TENSORS,
]
