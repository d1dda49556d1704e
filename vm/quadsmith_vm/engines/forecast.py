"""Guesses how much longer a run will take, by looking at its call stack from time to time.

A guess only decides when to compile, so a wrong one costs a moment and changes no result.
"""

from __future__ import annotations

from typing import NamedTuple

from ..ir.addresses import Address, Segment
from ..ir.flow import CALL_SITE, CALLER, DEPTH, Flow
from ..ir.opcodes import Op
from ..state.memory import Frame
from .dispatch import Dispatcher

_DEEPEST_STACK = 500
_COMPARISONS = (Op.LT, Op.LE, Op.GT, Op.GE)


class Guess(NamedTuple):
    seconds: float
    loop: int | None = None
    """The first quad of the loop that will take that long, if it is one loop."""


class _Call(NamedTuple):
    """A frame that has been seen on the stack."""

    frame: Frame
    since: float
    gaps: dict[int, float]
    """How far each of its running loops was from its end at the last look."""


class Forecast:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._machine = dispatcher.machine
        self._calls: list[_Call] = []
        self._last_look = 0.0

    def look(self, now: float) -> Guess:
        """`now` is the time that the interpreter has spent so far."""
        before, stack = self._calls, self._stack()
        window, self._last_look = now - self._last_look, now
        self._calls, guess, pending, in_step = [], Guess(0), 0.0, True
        for depth, (frame, number) in enumerate(stack):
            known = depth < len(before) and before[depth].frame is frame
            call = _Call(frame, before[depth].since if known else now, self._gaps(frame, number))
            self._calls.append(call)
            if depth and self._will_recur(frame[CALL_SITE]):
                pending += now - call.since
            # A loop's progress means something only while all loops around it stand still.
            for start, gap in call.gaps.items() if known and in_step else ():
                progress = before[depth].gaps.get(start, float("nan")) - gap
                if progress > 0:
                    guess = Guess(window * gap / progress, start)
                if progress != 0:
                    in_step = False
                    break
        return guess if guess.seconds >= pending else Guess(pending)

    def _stack(self) -> list[tuple[Frame, int]]:
        """Each frame with the quad at which it stands, outermost first."""
        frame, number = self._dispatcher.frame, self._dispatcher.pc
        if number == len(self._machine.program.quads) or frame[DEPTH] > _DEEPEST_STACK:
            return []
        stack = [(frame, number)]
        while frame[DEPTH]:
            frame, number = frame[CALLER], frame[CALL_SITE]
            stack.append((frame, number))
        return stack[::-1]

    def _flow_at(self, number: int) -> Flow:
        return self._machine.flow(self._machine.program.function_at(number))

    def _gaps(self, frame: Frame, number: int) -> dict[int, float]:
        """For the loops around the quad, outermost first. NaN stands for "unknown"."""
        flow, gaps = self._flow_at(number), {}
        for start in sorted(s for s, end in flow.loops.items() if s <= number < end):
            gaps[start] = float("nan")
            if sides := self._counting_test(flow, start):
                machine = self._machine
                left, right = (
                    machine.memory.cells(side, *machine.owner(side, flow.function, frame))
                    for side in sides
                )
                gaps[start] = abs(left - right)
        return gaps

    def _counting_test(self, flow: Flow, start: int) -> tuple[Address, Address] | None:
        """The operands of the loop's test, if one moves in even steps and nothing else ends it."""
        end = flow.loops[start]
        test, *rest = self._machine.program.quads[start:end]
        sides = test.left, test.right
        exits = [q for q in rest if q.op is Op.RETURN or (q.op.jumps and q.target >= end)]
        if test.op not in _COMPARISONS or test.left.kind.letter == "t" or exits != rest[:1]:
            return None
        if any(s.segment is Segment.TEMPORARY and s not in flow.slots for s in sides):
            return None
        changes = [n for n, quad in enumerate(rest) if quad.result in sides]
        if len(changes) != 1:
            return None
        step = rest[changes[0] - (rest[changes[0]].op is Op.MOVE)]
        is_even = step.op in (Op.ADD, Op.SUB) and step.right.segment is Segment.CONSTANT
        return sides if is_even and step.left in sides else None

    def _will_recur(self, site: int) -> bool:
        """Whether a function that is calling itself there will do so again afterwards."""
        program, flow = self._machine.program, self._flow_at(site)
        callee = program.quads[site].target
        if program.functions[callee] is not flow.function:
            return False
        if any(start <= site < end for start, end in flow.loops.items()):
            return True
        for quad in program.quads[site + 1 : flow.function.end]:
            if quad.op in (Op.GOSUB, Op.GOTO, Op.RETURN):
                return quad.op is Op.GOSUB and quad.target == callee
        return False
