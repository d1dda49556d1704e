"""A value of a running program, in a few words."""

from __future__ import annotations

from typing import Any

from quadsmith.diagnostics.rendering import shortened
from quadsmith.pipeline.listing import spell_value
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.heap.views import Instance, identity_of

_LONGEST_VALUE = 40
_PARTS_SHOWN = 6


def spell_briefly(value: Any, absent: str, is_inner: bool = False) -> str:
    """An object is its type and its place on the heap, as `node#7`. The outermost is opened."""
    if identity := identity_of(value):
        label, absent = f"{value.type_name}#{identity}", "nil"
        if is_inner:
            return label
    if isinstance(value, Instance):
        fields = list(value.fields().items())
        parts = [f"{name}={spell_briefly(it, absent, True)}" for name, it in fields[:_PARTS_SHOWN]]
        return f"{label}{{{' '.join(parts + ['...'] * (len(fields) > _PARTS_SHOWN))}}}"
    if isinstance(value, Array):
        parts = [spell_briefly(element, absent, True) for element in value.elements(_PARTS_SHOWN)]
        return f"[{' '.join(parts + ['...'] * (value.size > _PARTS_SHOWN))}]"
    if isinstance(value, str):
        return spell_value(shortened(value, _LONGEST_VALUE))
    return absent if value is None else shortened(spell_value(value), _LONGEST_VALUE)
