"""What native code has besides the machine: a stack, a ticker and a record of its failure."""

from __future__ import annotations

import ctypes
import os
import select
import struct
from typing import Any

from ....ir.addresses import Kind
from ....limits import MAX_CALL_DEPTH
from ....state.arrays import allocate, zeroed
from ....state.faults import Reason, explain
from ....state.machine import Machine
from ....state.memory import LIMIT, Frame
from ...dispatch import Failed
from ..analysis.call_graph import CallGraph

# Generous guesses at what LLVM makes of a frame. Pages that are never touched cost nothing.
_SPILL_BYTES = 1024
_STACK_BYTES_PER_QUAD = 128
_ROOM_FOR_ROUTINES = 1 << 18


def address_of(cells: Any) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(cells))


class State:
    """`symbols` has the address of everything that `runtime/externals.ll` names."""

    def __init__(self, machine: Machine, graph: CallGraph) -> None:
        self._machine = machine
        margin = _ROOM_FOR_ROUTINES + _STACK_BYTES_PER_QUAD * len(machine.program.quads)
        self._stack = _reserve(3 * margin + _recursion_bytes(machine, graph), 3 * margin)
        self.stack_top = (address_of(self._stack) + len(self._stack)) & -64
        self._failure = allocate(Kind.INT, 4)
        self._call_sites = zeroed(4 * (MAX_CALL_DEPTH + 1)).cast("i")
        limit, floor = allocate(Kind.INT, 1), allocate(Kind.INT, 1)
        limit[0] = floor[0] = address_of(self._stack) + margin
        self._cells = {
            "stack_limit": limit,
            "stack_floor": floor,
            "failure": self._failure,
            "call_sites": self._call_sites,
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
            "write": machine.output.write,
            "true": True,
            **{kind.__name__: kind for kind in (bool, float, int, str)},
        }
        self.symbols = {name: address_of(cells) for name, cells in self._cells.items()}
        self.symbols |= {f"py.{name}": id(thing) for name, thing in self._objects.items()}

    def failed(self, raised: BaseException | None, frame: Frame) -> Failed:
        """The failure that native code has noted, with the exception if Python raised one."""
        number, reason, value, depth = self._failure
        program = self._machine.program
        is_operand = reason in (Reason.INDEX, Reason.NOT_AN_INT)
        if is_operand and program.quads[number].left.kind is Kind.FLOAT:
            (value,) = struct.unpack("d", struct.pack("q", value))
        error = raised or explain(program, number, reason, value)
        return Failed(error, number, frame, self._call_sites[:depth].tolist()[::-1])


def _recursion_bytes(machine: Machine, graph: CallGraph) -> int:
    flows = [machine.flow(machine.program.functions[index]) for index in graph.recursive]
    if not flows:
        return 0
    variables = MAX_CALL_DEPTH * max(8 * len(flow.slots) for flow in flows)
    limit: int = machine.memory.usage[LIMIT]
    return MAX_CALL_DEPTH * _SPILL_BYTES + 2 * min(variables, limit)


def _reserve(wanted: int, least: int) -> memoryview:
    """Where address space is short, take less, and leave the program as much again."""
    while wanted > least:
        try:
            zeroed(2 * wanted)
            break
        except MemoryError:
            wanted -= wanted // 4
    return zeroed(max(wanted, least))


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
