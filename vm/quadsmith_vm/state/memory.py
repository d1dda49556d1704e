"""The memory of one run: the globals, the call frames, and the account of both."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from ..ir.addresses import Address, Kind, Segment, with_flags
from ..ir.flow import DEPTH, Flow
from ..limits import DEFAULT_MEMORY
from .arrays import Array, Cells, allocate
from .faults import Fault

Frame = list[Any]

# The cells of `Memory.usage`; native/runtime/ uses the same numbers.
VARIABLE_BYTES, TEXT_BYTES, LIMIT = range(3)

# A million frames of this size are a small part of the default limit.
_SMALL_FRAME = 256


class Memory:
    """Both engines use this one store, so a run can move between them at any block."""

    def __init__(self, variables: list[Address], limit: int | None) -> None:
        self.usage = allocate(Kind.INT, 3)
        self.usage[LIMIT] = DEFAULT_MEMORY if limit is None else min(limit, 1 << 60)
        self._count_every_frame = limit is not None

        scalars: dict[Kind, list[Address]] = defaultdict(list)
        for address in with_flags(variables):
            if not address.shape:
                scalars[address.kind].append(address)
        kinds = (Kind.INT, Kind.FLOAT, Kind.BOOL, Kind.TEXT)
        self.scalars = {kind: allocate(kind, len(scalars[kind]) + 1) for kind in kinds}
        self.slots = {a: slot for group in scalars.values() for slot, a in enumerate(group)}
        self.arrays: dict[Address, Cells] = {}

        self.text_holders: list[list[Any]] = [self.scalars[Kind.TEXT]]
        """Every list in which a variable may keep text alive, besides the frames."""
        self.text_frames: list[Frame] = []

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
        """Charge for a new frame and give it its arrays. An array argument is copied."""
        self.charge(self.frame_cost(flow))
        for address in flow.arrays:
            slot = flow.slots[address]
            cells = allocate(address.kind, address.size, dense=frame[DEPTH] == 0)
            if frame[slot] is not None:
                cells[:] = frame[slot]
            frame[slot] = cells
        if flow.has_text:
            self.text_frames.append(frame)
        return frame

    def leave(self, flow: Flow) -> None:
        self.usage[VARIABLE_BYTES] -= self.frame_cost(flow)
        if flow.has_text:
            self.text_frames.pop()

    def charge(self, variable_bytes: int) -> None:
        if variable_bytes > self.usage[LIMIT]:
            raise self._over_limit()
        self.usage[VARIABLE_BYTES] += variable_bytes
        self.charge_text(0)

    def charge_text(self, characters: int) -> None:
        """Count new text, a byte a character.

        Text that has been dropped stays on the account until that reaches the limit. Only then
        is the text counted that variables still hold.
        """
        usage = self.usage
        usage[TEXT_BYTES] = text = usage[TEXT_BYTES] + characters
        if usage[VARIABLE_BYTES] + text > usage[LIMIT]:
            usage[TEXT_BYTES] = self._live_text() + characters
            if usage[VARIABLE_BYTES] + usage[TEXT_BYTES] > usage[LIMIT]:
                raise self._over_limit()

    def cells(self, address: Address, flow: Flow, frame: Frame) -> Any:
        """The value of a scalar or the cells of an array."""
        if address.segment is Segment.CONSTANT:
            return address.value
        if address.segment is not Segment.GLOBAL:
            return frame[flow.slots[address]]
        if address.shape:
            return self.arrays[address]
        return self.scalars[address.kind][self.slots[address]]

    def value(self, address: Address, flow: Flow, frame: Frame) -> Any:
        """A scalar, None if it is unset, or a view of an array."""
        cells = self.cells(address, flow, frame)
        flags = self.cells(address.flags, flow, frame) if address.flags else None
        if address.shape:
            return Array(address.kind, address.shape, cells, flags)
        return None if flags is False else cells

    def _live_text(self) -> int:
        holders = self.text_holders + self.text_frames
        for frame in self.text_frames:
            holders += [item for item in frame[1:] if type(item) is list]
        texts = {id(item): item for held in holders for item in held if isinstance(item, str)}
        return sum(map(len, texts.values()))

    def _over_limit(self) -> Fault:
        message = f"the program needs more than {self.usage[LIMIT]:,} bytes of memory"
        return Fault(message, "limit-exceeded")
