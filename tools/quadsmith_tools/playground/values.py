"""Variables and values as the page gets them.

A value travels as text, because a browser reads neither 64-bit ints nor NaN from JSON.
"""

from __future__ import annotations

from typing import Any

from quadsmith_vm.ir.addresses import Address
from quadsmith_vm.state.arrays import Array

Data = dict[str, Any]

_LONGEST_TEXT = 200


def text_of(value: object) -> str | None:
    """A scalar, with a long text cut short. None means unset."""
    if isinstance(value, str):
        return value if len(value) <= _LONGEST_TEXT else value[:_LONGEST_TEXT] + "…"
    if isinstance(value, bool):
        return str(value).lower()
    return None if value is None else repr(value)


def texts_of(value: object, limit: int) -> list[str | None]:
    """A scalar as a list of one, or the first elements of an array, row by row."""
    elements = value.elements(limit) if isinstance(value, Array) else [value]
    return [text_of(element) for element in elements]


def describe_variable(address: Address) -> Data:
    kind = address.kind.name.lower()
    return {
        "name": address.name,
        "type": address.type_name or kind,
        "kind": kind,
        "shape": list(address.shape),
    }
