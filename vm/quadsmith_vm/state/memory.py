"""The memory of one run: the globals, the call frames, the heap, and their account."""

from __future__ import annotations

import math
from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING, Any

from ..ir.addresses import Address, Kind, Segment, with_flags
from ..ir.flow import DEPTH, Flow
from ..ir.program import Program
from ..limits import DEFAULT_MEMORY
from .arrays import Array, Cells, allocate
from .faults import over_limit
from .live_text import LiveText

if TYPE_CHECKING:
    from .heap.heap import Heap

Frame = list[Any]

# The cells of `Memory.usage`; native/runtime/ uses the same numbers.
VARIABLE_BYTES, TEXT_BYTES, LIMIT = range(3)

# A million frames of this size are a small part of the default limit.
_SMALL_FRAME = 256


def blank_slots(flow: Flow) -> list[object]:
    """The slots of a new frame. `Memory.enter` replaces each None with an array."""
    return [None if address.shape else address.kind.blank for address in flow.slots]


def blank_frame(flow: Flow) -> Frame:
    """A frame that nobody has called."""
    return [None, 0, 0, 0, *[None] * bool(flow.function.parent), *blank_slots(flow)]


class Memory:
    """Both engines use this one store, so a run can move between them at any block."""

    def __init__(self, program: Program, limit: int | None) -> None:
        self._program = program
        self.usage = allocate(Kind.INT, 3)
        self.usage[LIMIT] = DEFAULT_MEMORY if limit is None else min(limit, 1 << 60)
        self._count_every_frame = limit is not None

        scalars: dict[Kind, list[Address]] = defaultdict(list)
        for address in with_flags(program.globals):
            if not address.shape:
                scalars[address.kind].append(address)
        kinds = {Kind.TEXT, *scalars}
        self.scalars = {kind: allocate(kind, len(scalars[kind]) + 1) for kind in kinds}
        self.slots = {a: slot for group in scalars.values() for slot, a in enumerate(group)}
        self.arrays: dict[Address, Cells] = {}

        self.text_holders: list[list[Any]] = [self.scalars[Kind.TEXT]]
        """Every list in which a variable may keep text alive, besides the frames."""
        self.text_frames: list[Frame] = []
        self._live = LiveText()
        self.has_heap = program.has_heap()
        self.heap: Heap
        """Made by `add_heap`, for a program that has one."""

    def add_heap(self) -> None:
        from .heap.heap import Heap

        variable_bytes = partial(self.usage.__getitem__, VARIABLE_BYTES)
        self.heap = Heap(self._program, self.usage[LIMIT], variable_bytes)

    def global_roots(self) -> list[Cells]:
        scalars = [cells for kind, cells in self.scalars.items() if kind.is_traced]
        return scalars + [cells for a, cells in self.arrays.items() if a.kind.is_traced]

    def add_global(self, variable: Address) -> None:
        for address in with_flags([variable]):
            self.charge(address.bytes)
            if address.shape:
                self.arrays[address] = allocate(address.kind, address.size, dense=True)
                if address.kind is Kind.TEXT:
                    self.text_holders.append(self.arrays[address])

    def frame_cost(self, flow: Flow) -> int:
        """The bytes that a call is charged. Small frames are free under the default limit."""
        small = flow.frame_bytes <= _SMALL_FRAME and not flow.arrays and not flow.has_text
        return 0 if small and not self._count_every_frame else flow.frame_bytes

    def enter(self, flow: Flow, frame: Frame) -> Frame:
        """Charge for a new frame and give it its cells. An array argument is copied."""
        self.charge(self.frame_cost(flow))
        for address in flow.arrays:
            slot = flow.slots[address]
            cells = allocate(address.kind, address.size, dense=frame[DEPTH] == 0)
            if frame[slot] is not None:
                cells[:] = frame[slot]
            frame[slot] = cells
        for address in flow.escaping:
            slot, cell = flow.slots[address], allocate(address.kind, 1)
            cell[0], frame[slot] = frame[slot], cell
        if flow.has_text:
            self.text_frames.append(frame)
        return frame

    def leave(self, flow: Flow) -> None:
        self.usage[VARIABLE_BYTES] -= self.frame_cost(flow)
        if flow.has_text:
            self.text_frames.pop()

    def charge(self, variable_bytes: int) -> None:
        if variable_bytes > self.usage[LIMIT]:
            raise over_limit(self.usage[LIMIT])
        self.usage[VARIABLE_BYTES] += variable_bytes
        self.charge_text(0)

    def charge_text(self, characters: int) -> None:
        """Count new text, a byte a character.

        Text that has been dropped stays on the account until that reaches the limit. Only then
        is the text counted that variables still hold. A program may then pass the limit by a
        sixteenth before the next count, or one that stays close to it would do little but count.
        """
        usage = self.usage
        usage[TEXT_BYTES] = text = usage[TEXT_BYTES] + characters
        if usage[VARIABLE_BYTES] + text > usage[LIMIT]:
            room = usage[LIMIT] - usage[VARIABLE_BYTES]
            text = self._live.count(self.text_holders, self.text_frames) + characters
            if text > room:
                raise over_limit(usage[LIMIT])
            usage[TEXT_BYTES] = min(text, room - usage[LIMIT] // 16)

    def cells(self, address: Address, flow: Flow, frame: Frame) -> Any:
        """What a scalar's cell holds, or the cells of an array. `frame` is that of its owner."""
        if address.segment is Segment.CONSTANT:
            return self.constant(address)
        if address.segment is not Segment.GLOBAL:
            held = frame[flow.slots[address]]
            return held[0] if address.in_cells and not address.shape else held
        if address.shape:
            return self.arrays[address]
        return self.scalars[address.kind][self.slots[address]]

    def storage(self, address: Address, flow: Flow, frame: Frame) -> Cells:
        """The cells of an array, or the one cell of a scalar that escapes."""
        is_global = address.segment is Segment.GLOBAL
        return self.global_storage(address) if is_global else frame[flow.slots[address]]

    def global_storage(self, address: Address) -> Cells:
        if address.shape:
            return self.arrays[address]
        return self.scalars[address.kind][self.slots[address] :][:1]

    def constant(self, address: Address) -> Any:
        if address.kind is Kind.HEAP_TEXT:
            return self.heap.constants[str(address.value)]
        return address.value

    def value(self, address: Address, flow: Flow, frame: Frame) -> Any:
        """A scalar, None if it is unset or nil, or a view of an array or an object."""
        cells = self.cells(address, flow, frame)
        flags = self.cells(address.flags, flow, frame) if address.flags else None
        return None if flags is False else self.shown(address, cells, flags)

    def shown(self, address: Address, cells: Any, flags: Cells = None) -> Any:
        """What `value` makes of the cells."""
        shape, kind = address.shape, address.kind
        if address.is_open:
            shape = (len(cells) // math.prod(shape[1:]), *shape[1:])
        if not kind.is_traced and kind is not Kind.CHAR:
            return Array(kind, shape, cells, flags) if shape else cells
        from .heap.views import Codec, CodedArray

        codec = Codec(self.heap)
        return CodedArray(codec, address, shape, cells, flags) if shape else codec.read(kind, cells)
