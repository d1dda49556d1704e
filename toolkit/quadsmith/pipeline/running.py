"""Runs a compiled program on streams, and words its outcome in the terms of the source."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, BinaryIO

from quadsmith_vm.engines.execution import ENGINES, EngineUnavailable, execute
from quadsmith_vm.limits import Limits
from quadsmith_vm.state.console import exit_status_of, gallery_of
from quadsmith_vm.state.faults import Trap
from quadsmith_vm.state.machine import Machine

from ..checking.symbols import START
from ..diagnostics.diagnostic import Diagnostic
from ..diagnostics.errors import Error
from ..diagnostics.places import StackFrame
from ..record import Record
from .compiled import Compiled
from .globals import Globals, globals_of
from .pictures import Picture

if TYPE_CHECKING:
    from quadsmith_vm.engines.tracing import Step

# A deeper call stack keeps only its two ends.
_INNER_FRAMES, _OUTER_FRAMES = 7, 3


class Outcome(Record):
    error: Diagnostic | None
    globals: Globals
    exit_status: int = 0
    """What the program has set. It says nothing of `error`."""
    pictures: Sequence[Picture] = ()
    pictures_left_out: int = 0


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
    machine.output.is_exact = compiled.dialect.exact_output
    error = None
    try:
        execute(machine, "interp" if observe else engine, observe)
    except Trap as trap:
        if exit_status_of(machine.console) is None:
            error = _diagnostic(compiled, machine, trap)
    except EngineUnavailable as problem:
        raise Error(str(problem)) from None
    gallery, status = gallery_of(machine.console), exit_status_of(machine.console) or 0
    pictures = [Picture(*drawing) for drawing in gallery.drawings]
    return Outcome(error, globals_of(compiled, machine), status, pictures, gallery.left_out)


def _diagnostic(compiled: Compiled, machine: Machine, trap: Trap) -> Diagnostic:
    fault, notes = trap.fault, trap.fault.notes
    if fault.code == "bad-input" and (line := machine.input.line_number()):
        notes += (f"this is on line {line} of the input",)
    stack = _call_stack(compiled, trap)
    return Diagnostic(compiled.source, fault.code, fault.message, trap.span, notes, (), stack)


def _call_stack(compiled: Compiled, trap: Trap) -> list[StackFrame]:
    code, source = compiled.code, compiled.source

    def frame(number: int, offset: int) -> StackFrame:
        return StackFrame(code.function_at(number).name, *source.position(offset))

    sites = trap.call_sites
    # That the program's start has called `main` goes without saying.
    if [code.function_at(quad).name for quad in [*sites[:2], trap.quad][:2]] == [START, "main"]:
        sites = sites[1:]
    omitted = len(sites) + 1 - _INNER_FRAMES - _OUTER_FRAMES
    if omitted > 1:
        sites = [*sites[:_OUTER_FRAMES], *sites[1 - _INNER_FRAMES :]]
    stack = [frame(trap.quad, trap.span[0])]
    stack += [frame(site, code.quads[site].span[0]) for site in reversed(sites)]
    if omitted > 1:
        stack[_INNER_FRAMES - 1].omitted = omitted
    return stack
