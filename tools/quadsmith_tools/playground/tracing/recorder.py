"""Records what each quad of a run does, for the page to replay forwards and backwards."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from quadsmith.pipeline.listing import spell_value
from quadsmith_vm.engines.tracing import Step
from quadsmith_vm.ir.addresses import NOTHING, Address, Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Program, Quad

from .values import Data, text_of, texts_of

MAX_STEPS = 20_000
MAX_WRITES = 100_000
ELEMENTS = 100
"""Of an array that is written as a whole, this many elements are recorded."""

Write = tuple[Address, int, str | None]
"""A variable, the offset in it, and its new value."""


class TraceFull(Exception):
    """Ends a run whose trace has reached its bounds."""


class Recorder:
    """`observe` takes the steps. `numbers` gives the number by which a trace names a variable."""

    def __init__(self, program: Program, numbers: dict[Address, int]) -> None:
        self.steps: list[Data] = []
        self._program = program
        self._numbers = numbers
        self._writes = 0
        self._printed = b""
        self._call_sites: list[int] = []
        self._passed: dict[Address, list[str | None]] = {}
        self._next = program.functions[program.entry].start
        self._effects: dict[Op, Callable[[Quad, Step, Data], Iterable[Write]]] = {
            Op.STORE: self._store,
            Op.PASTE: self._paste,
            Op.PARAM: self._param,
            Op.CALL: self._call,
            Op.GOSUB: self._enter,
            Op.RETURN: self._leave,
            Op.ENDFUNC: self._leave,
        }

    def note_output(self, data: bytes) -> None:
        self._printed += data

    def observe(self, step: Step) -> None:
        if len(self.steps) >= MAX_STEPS or self._writes >= MAX_WRITES:
            raise TraceFull
        quad = self._program.quads[step.number]
        record = self._begin(step.number)
        is_taken = quad.op.jumps and (quad.op is Op.GOTO or step.left == (quad.op is Op.GOTOT))
        self._next = quad.target if is_taken else step.number + 1
        operands = (quad.left, step.left), (quad.right, step.right), (quad.result, step.result)
        record["values"] = [_operand(address, value) for address, value in operands]
        effect = self._effects.get(quad.op, self._result)
        if writes := [[self._numbers[at], *rest] for at, *rest in effect(quad, step, record)]:
            record["writes"] = writes
            self._writes += len(writes)

    def note_failure(self) -> None:
        """Add the quad that failed, which the VM does not report as a step."""
        self._begin(self._next)

    def _begin(self, number: int) -> Data:
        record: Data = {"quad": number}
        if self._printed:
            record["output"], self._printed = self._printed.decode(), b""
        self.steps.append(record)
        return record

    def _result(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        return [] if quad.result is NOTHING else _whole(quad.result, step.result)

    def _store(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        return [(quad.result, step.right, text_of(step.left))]

    def _paste(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        pasted = enumerate(texts_of(step.left, ELEMENTS), step.right)
        return [(quad.result, offset, text) for offset, text in pasted]

    def _param(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        if quad.left.shape:
            self._passed[quad.left] = texts_of(step.left, ELEMENTS)
        return []

    def _call(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        """A built-in may also change the arrays that it is passed."""
        changed = [
            (array, offset, text)
            for array, before in self._passed.items()
            for offset, text in enumerate(texts_of(step.read(array), ELEMENTS))
            if text != before[offset]
        ]
        self._passed.clear()
        return [*changed, *self._result(quad, step, record)]

    def _enter(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        record["enters"] = quad.target
        self._call_sites.append(step.number)
        self._passed.clear()
        callee = self._program.functions[quad.target]
        self._next = callee.start
        return [write for at in callee.parameters for write in _whole(at, step.read(at))]

    def _leave(self, quad: Quad, step: Step, record: Data) -> Iterable[Write]:
        if not self._call_sites:
            return []
        record["leaves"] = True
        call_site = self._call_sites.pop()
        self._next = call_site + 1
        target = self._program.quads[call_site].result
        return [] if target is NOTHING else _whole(target, step.left)


def _operand(address: Address, value: Any) -> str | None:
    """A variable's value, spelled as a listing spells a constant."""
    if address.shape or address.segment is Segment.CONSTANT or value is None:
        return None
    return spell_value(text_of(value) if isinstance(value, str) else value)


def _whole(address: Address, value: Any) -> list[Write]:
    return [(address, offset, text) for offset, text in enumerate(texts_of(value, ELEMENTS))]
