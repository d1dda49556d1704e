"""What native code has besides the machine: its stacks, a ticker and a record of its failure."""

from __future__ import annotations

import ctypes
import os
import select
import struct
from typing import Any

from ....ir.addresses import Kind
from ....ir.flow import Flow
from ....ir.opcodes import Op
from ....limits import MAX_CALL_DEPTH
from ....state.arrays import allocate, reserve, zeroed
from ....state.faults import Reason, explain
from ....state.machine import Machine
from ....state.memory import LIMIT, Frame
from ...dispatch import Failed
from ..analysis.call_graph import CallGraph

# Generous guesses at what LLVM makes of a frame. Pages that are never touched cost nothing.
_SPILL_BYTES = 1024
_STACK_BYTES_PER_QUAD = 128
_ROOM_FOR_ROUTINES = 1 << 18

STACK_ARRAY_BYTES = 1 << 16
"""A function that cannot recurse has its arrays on the stack if together they are this small."""

REASONS = 16
"""A failure's code is its quad times this, plus its reason."""


def address_of(cells: Any) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(cells))


class State:
    """`symbols` has the address of everything that `runtime/externals.ll` names."""

    def __init__(self, machine: Machine, graph: CallGraph) -> None:
        self._machine = machine
        program = machine.program
        arrays = sum(
            min(sum(v.bytes for v in f.variables if v.shape), STACK_ARRAY_BYTES)
            for f in program.functions
        )
        margin = _ROOM_FOR_ROUTINES + _STACK_BYTES_PER_QUAD * len(program.quads) + 2 * arrays
        self._stack = reserve(3 * margin + _recursion_bytes(machine, graph), 3 * margin)
        self.roots = _stack_of_roots(machine, graph)
        self.running: tuple[Flow, Frame] | None = None
        """The region's function and its frame."""
        self.stack_top = (address_of(self._stack) + len(self._stack)) & -64
        self._failure = allocate(Kind.INT, 4)
        self._call_sites = zeroed(4 * (MAX_CALL_DEPTH + 2)).cast("i")
        limit, floor = allocate(Kind.INT, 1), allocate(Kind.INT, 1)
        limit[0] = floor[0] = address_of(self._stack) + margin
        self._cells = {
            "stack_limit": limit,
            "stack_floor": floor,
            "failure": self._failure,
            "call_sites": self._call_sites,
            "tail_sites": zeroed(4 * (MAX_CALL_DEPTH + 2)),
            "steps_left": machine.steps_left,
            "usage": machine.memory.usage,
            "output_state": machine.output.state,
            "output_buffer": machine.output.buffer,
            "input_position": machine.input.native_position,
        }
        self._objects = {
            "charge": machine.memory.charge,
            "end_line": machine.output.end_line,
            "frames": machine.memory.text_frames,
            "input_buffer": machine.input.native_buffer,
            "poll": machine.poll,
            "refill": self._refill,
            "write": machine.output.write,
            "true": True,
            **{kind.__name__: kind for kind in (bool, float, int, str)},
        }
        if graph.has_heap:
            from .subset import SYMBOLS

            arena = machine.memory.heap.arena
            self._cells |= {symbol: getattr(arena, name) for name, symbol in SYMBOLS.items()}
        self.symbols = {name: address_of(cells) for name, cells in self._cells.items()}
        self.symbols |= {f"py.{name}": id(thing) for name, thing in self._objects.items()}

    def failed(self, raised: BaseException | None, frame: Frame) -> Failed:
        """The failure that native code has noted, with the exception if Python raised one."""
        code, size, value, depth = self._failure
        (number, reason), program = divmod(code, REASONS), self._machine.program
        sites = self._call_sites[:depth].tolist()[::-1]
        if number < 0:
            # It happened on the way into a call, so it belongs to that call.
            number = sites.pop()
        is_operand = reason in (Reason.INDEX, Reason.NOT_AN_INT)
        quad = program.quads[number]
        if is_operand and quad.op in (Op.VERIFY, Op.TO_INT) and quad.left.kind.letter == "f":
            (value,) = struct.unpack("d", struct.pack("q", value))
        return Failed(raised or explain(program, number, reason, value, size), number, frame, sites)

    def close(self) -> None:
        self.running = None
        self._objects.clear()

    def _refill(self, size: int, end_of_roots: int, depth: int) -> int:
        def roots() -> tuple[list[Any], int]:
            assert self.running
            spilled = self.roots[: (end_of_roots - address_of(self.roots)) // 8]
            return [*self._machine.roots(*self.running, ())[0], spilled], depth

        heap = self._machine.memory.heap
        if size:
            return heap.allocate(size, roots)
        heap.collect(roots)
        return 1


def _stack_of_roots(machine: Machine, graph: CallGraph) -> Any:
    """Where compiled functions keep the references that the collector must see."""
    words = 1
    for index in graph.collecting:
        flow = machine.flow(machine.program.functions[index])
        own = sum(variable.size for variable in flow.function.variables if variable.kind.is_traced)
        words += own * (MAX_CALL_DEPTH + 1 if index in graph.recursive else 1)
    least = sum(len(function.variables) for function in machine.program.functions) + 1
    most: int = machine.memory.usage[LIMIT] // 8 + 64 * MAX_CALL_DEPTH
    return reserve(8 * min(words, most), 8 * least).cast("q")


def _recursion_bytes(machine: Machine, graph: CallGraph) -> int:
    flows = [machine.flow(machine.program.functions[index]) for index in graph.recursive]
    if not flows:
        return 0
    variables = MAX_CALL_DEPTH * max(8 * len(flow.slots) for flow in flows)
    limit: int = machine.memory.usage[LIMIT]
    return MAX_CALL_DEPTH * _SPILL_BYTES + 2 * min(variables, limit)


class Ticker:
    """A thread that runs `tick` in `runtime/core.ll`. It never needs Python's lock."""

    def __init__(self, tick: int) -> None:
        self._libc = ctypes.CDLL(None)
        self._pipe = os.pipe()
        self._watched = ctypes.create_string_buffer(
            struct.pack("ihh", self._pipe[0], select.POLLIN, 0)
        )
        self._thread = ctypes.c_void_p()
        thread, body = ctypes.byref(self._thread), ctypes.c_void_p(tick)
        if self._libc.pthread_create(thread, None, body, self._watched):
            self._close_pipe()
            raise MemoryError

    def close(self) -> None:
        os.write(self._pipe[1], b"\0")
        self._libc.pthread_join(self._thread, None)
        self._close_pipe()

    def _close_pipe(self) -> None:
        for end in self._pipe:
            os.close(end)
