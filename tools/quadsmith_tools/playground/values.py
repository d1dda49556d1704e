"""Variables and values as the page gets them.

A value travels as text, because a browser reads neither 64-bit ints nor NaN from JSON.
"""

from __future__ import annotations

from typing import Any

from quadsmith_vm.ir.addresses import Address
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.heap.views import identity_of

from ..views.values import spell_briefly

Data = dict[str, Any]

_LONGEST_TEXT = 200
_KINDS = {
    "i": "int", "f": "float", "b": "bool", "t": "text", "c": "char", "r": "reference", "o": "other",
}  # fmt: skip


def text_of(value: object) -> str | None:
    """A value, with a long text cut short. None means unset or nil."""
    if isinstance(value, str):
        return value if len(value) <= _LONGEST_TEXT else value[:_LONGEST_TEXT] + "…"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(value)
    return None if value is None else spell_briefly(value, "nil")


def cells_of(value: object, limit: int) -> list[Any]:
    """A scalar or a reference as a list of one, or the first elements of an array, row by row."""
    return value.elements(limit) if isinstance(value, Array) and not identity_of(value) else [value]


def describe_variable(address: Address) -> Data:
    kind = _KINDS[address.kind.letter]
    return {
        "name": address.name,
        "type": address.type_name or kind,
        "kind": kind,
        "shape": list(address.shape),
    }


def describe_global(address: Address, value: object, limit: int) -> Data:
    """A shared array of numbers or texts counts as an array, so that it can be charted."""
    described = describe_variable(address)
    element = address.heap_type.element if address.heap_type and isinstance(value, Array) else None
    if element and isinstance(value, Array) and value.size and not address.shape:
        described |= {"kind": _KINDS[element.kind.letter], "shape": [value.size], "shared": True}
        return described | {"values": list(map(text_of, value.elements(limit)))}
    return described | {"values": list(map(text_of, cells_of(value, limit)))}
