"""Records what each quad of a run does: the cells that it writes, and the calls that it begins.

A recording may start in the middle of a run. It then opens with a prelude: made-up steps that build
the frames and the memory as they are at that moment.
"""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from quadsmith.pipeline.listing import spell_value
from quadsmith_vm.engines.tracing import Step
from quadsmith_vm.ir.addresses import NOTHING, Address, Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Program, Quad

from ..values import Data, cells_of, text_of
from .objects import Objects
from .places import Frame, Place, Stack

MAX_STEPS = 20_000
MAX_WRITES = 100_000
ELEMENTS = 100
"""Of an array that is written as a whole, this many elements are recorded."""

# The prelude has the variables of only so many of the innermost calls.
_FILLED_FRAMES = 100

Write = tuple[Place, Any]


class TraceFull(Exception):
    """Ends a run whose trace has reached its bounds."""


class Recorder:
    """`observe` takes the steps. `numbers` gives the number by which a trace names a variable.

    It starts after `skip` steps, and with `stops` only once the next quad is one of those.
    """

    def __init__(
        self, program: Program, numbers: dict[Address, int], skip: int, stops: Container[int] | None
    ) -> None:
        self.prelude: list[Data] = []
        self.steps: list[Data] = []
        self.skipped = 0
        self._program = program
        self._numbers = numbers
        self._skip, self._stops = skip, stops
        self._stack, self._objects = Stack(program), Objects()
        self._writes = 0
        self._printed = bytearray()
        self._passed: dict[Address, list[Any]] = {}
        self._shared: list[Any] = []
        self._next = program.functions[program.entry].start
        self.has_started = self._is_due()

    def note_output(self, data: bytes) -> None:
        self._printed += data

    def observe(self, step: Step) -> None:
        quad, stack = self._program.quads[step.number], self._stack
        if not self.has_started:
            self._next, self.skipped = stack.follow(quad, step), self.skipped + 1
            if self._is_due() and next(step.calls(), None):
                self._write_prelude(step)
            return
        if len(self.steps) >= MAX_STEPS or self._writes >= MAX_WRITES:
            raise TraceFull
        record = self._begin(step.number)
        depth, site = len(stack.frames), stack.frames[-1].call_site
        operands = (quad.left, step.left), (quad.right, step.right), (quad.result, step.result)
        record["values"] = [self._operand(address, value) for address, value in operands]
        self._next = stack.follow(quad, step)
        if len(stack.frames) > depth:
            record |= self._entering(stack.frames[-1])
            own = self._program.functions[record["enters"]].parameters
            writes = [w for p in own if not p.by_reference for w in self._whole(p, step.read(p))]
            self._passed, self._shared = {}, []
        elif len(stack.frames) < depth:
            record["leaves"] = True
            writes = self._whole(self._program.quads[site].result, step.left)
        else:
            writes = self._effects(quad, step)
        self._note(record, writes, quad.op is Op.CALL)

    def note_failure(self) -> None:
        """Add the quad that failed, which the VM does not report as a step."""
        self._begin(self._next)

    def _is_due(self) -> bool:
        return self.skipped >= self._skip and (self._stops is None or self._next in self._stops)

    def _begin(self, number: int) -> Data:
        self.steps.append({"quad": number} | self._output())
        return self.steps[-1]

    def _output(self) -> Data:
        printed, self._printed = self._printed, bytearray()
        return {"output": printed.decode(errors="replace")} if printed else {}

    def _operand(self, address: Address, value: Any) -> str | None:
        """A variable's value, spelled as a listing spells a constant."""
        if address.shape or address.segment is Segment.CONSTANT or value is None:
            return None
        if number := self._objects.number(value):
            return f"{value.type_name}#{number}"
        return spell_value(text_of(value)) if isinstance(value, str) else text_of(value)

    def _entering(self, frame: Frame) -> Data:
        references = [[self._numbers[p], self._named(at)] for p, at in frame.references.items()]
        return {
            "enters": frame.function,
            "static_link": frame.static_link,
            "references": references,
        }

    def _named(self, place: Place) -> Data:
        if number := self._objects.number(place.holder):
            return {"object": number, "offset": place.offset}
        variable = self._numbers[place.holder]
        return {"variable": variable, "depth": place.depth, "offset": place.offset}

    def _at(self, variable: Address, offset: int) -> Place:
        place = self._stack.place_of(variable)
        return place._replace(offset=place.offset + offset)

    def _whole(self, variable: Address, value: Any, start: int = 0) -> list[Write]:
        cells = enumerate(cells_of(value, ELEMENTS), start) if variable is not NOTHING else ()
        return [(self._at(variable, offset), cell) for offset, cell in cells]

    def _effects(self, quad: Quad, step: Step) -> list[Write]:
        op = quad.op
        if op.passes:
            if quad.left.shape or op is Op.REF:
                self._passed[quad.left] = list(
                    map(self._objects.cell, cells_of(step.left, ELEMENTS))
                )
            self._shared.append(step.left)
            return []
        if op is Op.SET_FIELD and not self._objects.number(step.result):
            # A box shows as the scalar in it, so filling one writes the variable that holds it.
            return self._whole(quad.result, step.result)
        if op is Op.SET_FIELD:
            return [(Place(step.result, None, quad.target), step.left)]
        if op is Op.SET and not quad.result.shape:
            return [(Place(step.result, None, step.right - quad.target), step.left)]
        if op.writes_part:
            return self._whole(quad.result, step.left, step.right - quad.target)
        # A built-in may also change what it is passed.
        changed = [
            write
            for variable, before in (self._passed.items() if op is Op.CALL else ())
            for write, old in zip(self._whole(variable, step.read(variable)), before, strict=True)
            if self._objects.cell(write[1]) != old
        ]
        self._passed = {}
        return changed + self._whole(quad.result, step.result)

    def _note(self, record: Data, writes: list[Write], thoroughly: bool) -> None:
        cells, seen = [], [value for _, value in writes]
        for place, value in writes:
            if number := self._objects.number(place.holder):
                record["touches"] = [number, place.offset]
                seen.append(place.holder)
            else:
                cells.append(
                    [
                        self._numbers[place.holder],
                        place.offset,
                        self._objects.cell(value),
                        place.depth,
                    ]
                )
        if thoroughly:
            seen, self._shared = seen + self._shared, []
        if cells:
            record["writes"] = cells
        if news := self._objects.news(seen, thoroughly):
            record["objects"] = news
        self._writes += len(cells) + sum(len(described["cells"]) for described in news.values())

    def _write_prelude(self, step: Step) -> None:
        def cells(variable: Address, value: Any, depth: int | None) -> list[Write]:
            held = enumerate(cells_of(value, ELEMENTS))
            return [(Place(variable, depth, offset), cell) for offset, cell in held]

        self.has_started, frames = True, self._stack.frames
        self.prelude = [{"quad": f.call_site} | self._entering(f) for f in frames[1:]]
        writes = [w for v in self._program.globals for w in cells(v, step.read(v), None)]
        for call, _ in zip(step.calls(), range(_FILLED_FRAMES), strict=False):
            for variable in (v for v in call.function.variables if not v.by_reference):
                value = call.read(variable)
                if variable.segment is not Segment.TEMPORARY or value:
                    writes += cells(variable, value, call.depth)
        self.prelude.append({"quad": self._next} | self._output())
        self._note(self.prelude[-1], writes, thoroughly=True)
        self._writes = 0
