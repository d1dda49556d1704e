"""The values of a program's globals, as Python sees them after a run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.machine import Machine

from .compiled import Compiled


class Globals(Mapping[str, Any]):
    """The final value of each global: a scalar, nested lists, or None for what is unset.

    An array becomes lists only when it is asked for, as it may be huge.
    """

    def __init__(self, stored: dict[str, Any]) -> None:
        self.stored = stored

    def __getitem__(self, name: str) -> Any:
        value = self.stored[name]
        if not isinstance(value, Array):
            return value
        parts: list[Any] = value.elements()
        for size in reversed(value.shape[1:]):
            parts = [parts[at : at + size] for at in range(0, len(parts), size)]
        return parts

    def __iter__(self) -> Iterator[str]:
        return iter(self.stored)

    def __len__(self) -> int:
        return len(self.stored)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def globals_of(compiled: Compiled, machine: Machine) -> Globals:
    return Globals(
        {address.name: machine.global_value(address) for address in compiled.code.globals}
    )
