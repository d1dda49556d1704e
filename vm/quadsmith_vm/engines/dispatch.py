"""The loop that runs a program one block after another, and turns failures into traps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import repeat
from typing import NoReturn

from ..ir.flow import CALL_SITE, CALLER, DEPTH
from ..ir.opcodes import Op
from ..state.arrays import zeroed
from ..state.builtin_results import raised
from ..state.console import ProgramExit
from ..state.faults import Fault, StreamError, Trap, out_of_memory
from ..state.machine import Machine
from ..state.memory import Frame, blank_slots

Block = Callable[[Frame], tuple[int, Frame]]
"""Runs some quads, and gives the number of the next quad and the frame that it runs in."""

SLICE = 400
"""Blocks run between two polls."""

_SPARE_BYTES = 24 << 20


class Failed(Exception):
    """A block failed at `quad`: in `frame`, or in calls from there that have no frames."""

    def __init__(
        self, error: BaseException, quad: int, frame: Frame, call_sites: Sequence[int] = ()
    ) -> None:
        self.error = error
        self.quad = quad
        self.frame = frame
        self.call_sites = call_sites


class Finished(Exception):
    """The entry function has returned, or the program has called for its exit."""


class Dispatcher:
    """Holds the program counter and the current frame; an engine supplies the blocks.

    Frames link to their callers, so the program's calls use none of Python's stack.
    """

    def __init__(self, machine: Machine, make_block: Callable[[int], Block]) -> None:
        self.machine = machine
        self.make_block = make_block
        program = machine.program
        self.blocks: list[Block | None] = [None] * len(program.quads)
        self.blocks.append(_finish)
        self._entry = program.functions[program.entry]
        self.pc = self._entry.start
        self.frame: Frame = []
        self._spare: memoryview | None = zeroed(_SPARE_BYTES)
        """Given up at a failure, so that one for lack of memory can still be reported."""

    def start(self) -> None:
        """Allocate the globals and the entry function's frame."""
        machine, flow = self.machine, self.machine.flow(self._entry)
        span = self._entry.span
        try:
            if machine.memory.has_heap:
                machine.memory.add_heap()
            for variable in machine.program.globals:
                span = variable.span
                machine.memory.add_global(variable)
            span = max(flow.arrays, key=lambda array: array.bytes, default=self._entry).span
            # The entry function returns to the block after the last quad, which ends the run.
            header = [[None], len(self.blocks) - 2, 0, 0]
            self.frame = machine.memory.enter(flow, header + blank_slots(flow))
        except (Fault, MemoryError) as error:
            raise Trap(self._fault(error, self.pc), self.pc, span, []) from None

    def run(self, count: int = SLICE) -> None:
        """Run that many blocks and poll. Raises Finished or Trap when the program ends."""
        blocks, load, pc, frame = self.blocks, self._load, self.pc, self.frame
        try:
            for _ in repeat(None, count):
                pc, frame = (blocks[pc] or load(pc))(frame)
            if pc < len(blocks) - 1:
                self.machine.poll()
        except Failed as failed:
            self._spare = None
            if isinstance(failed.error, ProgramExit):
                raise Finished from None
            raise self._trap(failed) from None
        except (Fault, MemoryError) as error:
            self._spare = None
            raise self._trap(Failed(error, pc, frame)) from None
        finally:
            self.pc, self.frame = pc, frame

    def replace(self, start: int, block: Block) -> None:
        """Put in compiled code. Blocks that might run past its start are made anew."""
        flow = self.machine.flow(self.machine.program.function_at(start))
        flow.compiled.add(start)
        for leader in flow.leaders - flow.compiled - {flow.function.end}:
            self.blocks[leader] = self.blocks[leader] and partial(self._reload, leader)
        self.blocks[start] = block

    def _reload(self, pc: int, frame: Frame) -> tuple[int, Frame]:
        return self._load(pc)(frame)

    def _load(self, pc: int) -> Block:
        block = self.blocks[pc] = self.make_block(pc)
        return block

    def _trap(self, failed: Failed) -> Trap:
        fault = self._fault(failed.error, failed.quad)
        # Python's own frames would keep the run's memory alive for as long as the fault.
        fault.__traceback__ = fault.__context__ = None
        frame, call_sites = failed.frame, []
        while frame[DEPTH] > 0:
            call_sites.append(frame[CALL_SITE])
            frame = frame[CALLER]
        call_sites.reverse()
        span = self.machine.program.quads[failed.quad].span
        return Trap(fault, failed.quad, span, [*call_sites, *failed.call_sites])

    def _fault(self, error: BaseException, number: int) -> Fault:
        if isinstance(error, Fault):
            return error
        if isinstance(error, MemoryError):
            return out_of_memory()
        quad = self.machine.program.quads[number]
        if quad.op is Op.CALL and not isinstance(error, KeyboardInterrupt | StreamError):
            return raised(self.machine.program.builtins[quad.target], error)
        raise error


def _finish(frame: Frame) -> NoReturn:
    raise Finished
