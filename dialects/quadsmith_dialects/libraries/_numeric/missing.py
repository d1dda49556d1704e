"""A missing value is a NaN with a mark in its spare bits, as in R.

Statistics skip it, whereas a NaN that a calculation has made stays in their result.
"""

from __future__ import annotations

import struct
from typing import TYPE_CHECKING, Any

from quadsmith.plugin import Array

if TYPE_CHECKING:
    from .numbers import Numbers

_BITS = 0x7FF8_0000_0000_07A2
_WITHOUT_SIGN = (1 << 63) - 1

MISSING: float = struct.unpack("d", struct.pack("Q", _BITS))[0]


def is_missing(value: float) -> bool:
    return (
        value != value and struct.unpack("Q", struct.pack("d", value))[0] & _WITHOUT_SIGN == _BITS
    )


def listed_present(array: Array[Any]) -> list[Any]:
    values = array.values()
    total = sum(values)
    return values if total == total else [value for value in values if not is_missing(value)]


def where_present(values: Numbers) -> Numbers | None:
    """A mask, or None if nothing is missing."""
    if values.dtype != float or not values.size or (least := values.min()) == least:
        return None
    mask: Numbers = values.view("int64") & _WITHOUT_SIGN != _BITS
    return mask


def present(values: Numbers) -> Numbers:
    """Those that are not missing, in one dimension."""
    mask = where_present(values)
    return values.reshape(-1) if mask is None else values[mask]


def with_gaps(results: Numbers, values: Numbers) -> Numbers:
    """One result for each value that is present, and a missing one in the place of each other."""
    if (mask := where_present(values)) is None:
        return results
    spread = values.copy()
    spread[mask] = results
    return spread
