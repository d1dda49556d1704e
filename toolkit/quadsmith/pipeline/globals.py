"""The values of a program's globals, as Python sees them after a run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.heap.views import Instance, identity_of, parts_of
from quadsmith_vm.state.machine import Machine

from .compiled import Compiled


class Globals(Mapping[str, Any]):
    """The final value of each global: a scalar, a list, a dict of fields, or None if unset or nil.

    What the program shares is shared here too, so there may be cycles. An array or object is
    converted only when it is asked for, as it may be huge.
    """

    def __init__(self, stored: dict[str, Any]) -> None:
        self.stored = stored
        self._objects: dict[int, Any] = {}

    def __getitem__(self, name: str) -> Any:
        unfilled: list[tuple[Any, Any]] = []
        value = self._converted(self.stored[name], unfilled)
        # A loop, since a linked list can be longer than Python's stack.
        while unfilled:
            view, made = unfilled.pop()
            if isinstance(view, Instance):
                made |= {key: self._converted(it, unfilled) for key, it in view.fields().items()}
                continue
            parts: list[Any] = [self._converted(it, unfilled) for it in parts_of(view)]
            parts = parts or view.elements()
            for size in reversed(view.shape[1:]):
                parts = [parts[at : at + size] for at in range(0, len(parts), size)]
            made += parts
        return value

    def _converted(self, value: Any, unfilled: list[tuple[Any, Any]]) -> Any:
        if not isinstance(value, Array | Instance):
            return value
        if (identity := identity_of(value)) in self._objects:
            return self._objects[identity]
        made: Any = {} if isinstance(value, Instance) else []
        unfilled.append((value, made))
        return self._objects.setdefault(identity, made) if identity else made

    def __iter__(self) -> Iterator[str]:
        return iter(self.stored)

    def __len__(self) -> int:
        return len(self.stored)

    def __repr__(self) -> str:
        try:
            return repr(dict(self))
        except RecursionError:
            return f"<globals {', '.join(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def globals_of(compiled: Compiled, machine: Machine) -> Globals:
    return Globals(
        {address.name: machine.global_value(address) for address in compiled.code.globals}
    )
