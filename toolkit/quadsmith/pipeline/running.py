"""Runs a compiled program on streams, and words its outcome in the terms of the source."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, BinaryIO

from quadsmith_vm.engines.execution import ENGINES, EngineUnavailable, execute
from quadsmith_vm.limits import Limits
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.faults import Trap
from quadsmith_vm.state.machine import Machine

from ..diagnostics.diagnostic import Diagnostic
from ..diagnostics.errors import Error
from ..diagnostics.places import StackFrame
from ..record import Record
from .compiled import Compiled

if TYPE_CHECKING:
    from quadsmith_vm.engines.tracing import Step

# A deeper call stack keeps only its two ends.
_INNER_FRAMES, _OUTER_FRAMES = 7, 3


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


class Outcome(Record):
    error: Diagnostic | None
    globals: Globals


def run(
    compiled: Compiled,
    stdin: BinaryIO,
    stdout: BinaryIO,
    engine: str,
    limits: Limits,
    observe: Callable[[Step], None] | None = None,
) -> Outcome:
    """With `observe`, the interpreter runs the program and reports each quad."""
    if engine not in ENGINES:
        raise ValueError(f"the engine is one of {', '.join(ENGINES)}, not {engine!r}")
    machine = Machine(compiled.code, compiled.bounds, limits, stdin, stdout, observe is not None)
    error = None
    try:
        execute(machine, "interp" if observe else engine, observe)
    except Trap as trap:
        fault, stack = trap.fault, _call_stack(compiled, trap)
        source = compiled.source
        error = Diagnostic(source, fault.code, fault.message, trap.span, fault.notes, (), stack)
    except EngineUnavailable as problem:
        raise Error(str(problem)) from None
    values = {address.name: machine.global_value(address) for address in compiled.code.globals}
    return Outcome(error, Globals(values))


def _call_stack(compiled: Compiled, trap: Trap) -> list[StackFrame]:
    code, source = compiled.code, compiled.source

    def frame(number: int, offset: int) -> StackFrame:
        return StackFrame(code.function_at(number).name, *source.position(offset))

    sites = trap.call_sites
    omitted = len(sites) + 1 - _INNER_FRAMES - _OUTER_FRAMES
    if omitted > 1:
        sites = [*sites[:_OUTER_FRAMES], *sites[1 - _INNER_FRAMES :]]
    stack = [frame(trap.quad, trap.span[0])]
    stack += [frame(site, code.quads[site].span[0]) for site in reversed(sites)]
    if omitted > 1:
        stack[_INNER_FRAMES - 1].omitted = omitted
    return stack
