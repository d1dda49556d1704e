"""The default engine: interprets, and compiles the places where the time goes.

Compiled code is one more block in the dispatcher's table, and works on the same memory and
console. So nothing is restarted or repeated when a run changes over.
"""

from __future__ import annotations

import time
from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

from ..ir.flow import DEPTH, Flow
from ..state.memory import Frame
from .dispatch import SLICE, Block, Dispatcher
from .effort import effort
from .forecast import Forecast, Guess
from .reach import reachable

if TYPE_CHECKING:
    from .native import NativeEngine

# Once the interpreter has spent as long as compiling takes, the best bet is to compile. A run that
# is foreseen to get that far compiles at once, which is cheaper than doing so just before its end.
_LOAD_SECONDS = 0.060
_REGION_SECONDS = 0.012
_LOOP_SECONDS = 0.005
_QUAD_SECONDS = 0.0004

# A slice that took longer was waiting for input or for a built-in: compiling is no help.
_LONGEST_SLICE = 0.002
_BETWEEN_LOOKS = 0.003
_INNER_PATIENCE = 3
_FEWEST_BLOCKS = 4
_PROBE_SECONDS = 0.001


class _Region(NamedTuple):
    """A loop or a whole function."""

    start: int
    end: int
    flow: Flow


class Tiering:
    def __init__(self, dispatcher: Dispatcher, native: NativeEngine | None = None) -> None:
        """A native engine that is passed in remains the caller's to close."""
        self._dispatcher = dispatcher
        self._machine = dispatcher.machine
        self._native = native
        self._native_seconds = 0.0
        self._owns_native = native is None
        self._compiled: dict[int, int] = {}
        """The end of each compiled region, by its start."""

    def run(self) -> None:
        """Run the program. Returns only if LLVM cannot be loaded."""
        while self._compile(self._interpret()):
            pass

    def close(self) -> None:
        if self._native is not None and self._owns_native:
            self._native.close()

    def _clock(self) -> float:
        """Seconds that have not been spent in native code."""
        return time.perf_counter() - self._native_seconds

    def _off_the_clock(self, block: Block) -> Block:
        def timed(frame: Frame) -> tuple[int, Frame]:
            started = time.perf_counter()
            following = block(frame)
            self._native_seconds += time.perf_counter() - started
            return following

        return timed

    def _interpret(self) -> _Region:
        """Run until some region is worth compiling."""
        forecast, spent, next_look = Forecast(self._dispatcher), 0.0, _BETWEEN_LOOKS
        blocks = _FEWEST_BLOCKS
        while True:
            started = self._clock()
            self._dispatcher.run(blocks)
            elapsed = self._clock() - started
            spent += min(elapsed, _LONGEST_SLICE)
            # Blocks differ a thousandfold in length, and a slice should be well below the longest.
            blocks = (
                min(2 * blocks, SLICE)
                if elapsed < _LONGEST_SLICE / 8
                else max(blocks // 2, _FEWEST_BLOCKS)
            )
            if spent < next_look:
                continue
            next_look = spent + max(_BETWEEN_LOOKS, spent / 8)
            guess = forecast.look(spent)
            budget = spent + guess.seconds - (0 if self._native else _LOAD_SECONDS)
            if budget > _REGION_SECONDS and (region := self._choose(guess, budget)):
                return region

    def _choose(self, guess: Guess, budget: float) -> _Region | None:
        """The outermost region whose share of the budget covers its cost."""
        if guess.loop is not None and guess.loop not in self._compiled:
            region = self._region_at(guess.loop, True)
            if self._cost([region, *self._callees(region)]) <= min(budget, guess.seconds):
                return region
        regions, visits = self._probe()
        patience = 1
        for region in regions:
            if self._compiled.get(region.start, 0) >= region.end:
                continue
            parts = [region, *self._callees(region)]
            inside = {n for part in parts for n in part.flow.leaders if part.start <= n < part.end}
            share = sum(visits[leader] for leader in inside) / visits.total()
            if patience * self._cost(parts) <= budget * share:
                return region
            # The region around an inner one may soon pay too, and would compile it once more.
            patience = _INNER_PATIENCE
        return None

    def _probe(self) -> tuple[list[_Region], Counter[int]]:
        """Watch the run for a moment: the regions entered, outermost first, and the blocks run.

        A loop whose head is not reached in that time is left out, though it may enclose the
        others: it goes round too seldom to matter, and native code could not be entered there.
        """
        dispatcher, program = self._dispatcher, self._machine.program
        depths: dict[int, int] = {}
        visits: Counter[int] = Counter()
        end = self._clock() + _PROBE_SECONDS
        while not visits or self._clock() < end:
            pc = dispatcher.pc
            if pc < len(program.quads):
                depth: int = dispatcher.frame[DEPTH]
                depths[pc] = min(depths.get(pc, depth), depth)
                visits[pc] += 1
            dispatcher.run(1)

        entered = []
        for pc, depth in depths.items():
            flow = self._machine.flow(program.function_at(pc))
            # A function can call itself without coming back to the dispatcher.
            is_recursive = any(program.functions[i] is flow.function for i in flow.callees)
            if is_recursive or (pc == flow.function.start and depth > 0):
                # One level out, so that a function goes before its own loops.
                entered.append((depth - 1, 1, flow.function.start))
            if pc in flow.loops:
                entered.append((depth, 0, pc))
        return [
            self._region_at(pc, not is_function) for _, is_function, pc in sorted(set(entered))
        ], visits

    def _region_at(self, start: int, is_loop: bool) -> _Region:
        flow = self._machine.flow(self._machine.program.function_at(start))
        return _Region(start, flow.loops[start] if is_loop else flow.function.end, flow)

    def _has_run(self, index: int) -> bool:
        return self._dispatcher.blocks[self._machine.program.functions[index].start] is not None

    def _callees(self, region: _Region) -> list[_Region]:
        functions = self._machine.program.functions
        callees = reachable(self._machine, region.start, region.end, self._has_run)
        return [self._region_at(functions[index].start, False) for index in callees]

    def _cost(self, parts: list[_Region]) -> float:
        quads = sum(effort(self._machine.program, part.start, part.end) for part in parts)
        loops = sum(p.start <= start < p.end for p in parts for start in p.flow.loops)
        return _REGION_SECONDS + quads * _QUAD_SECONDS + loops * _LOOP_SECONDS

    def _compile(self, region: _Region) -> bool:
        try:
            if self._native is None:
                from .native import NativeEngine

                self._native = NativeEngine(self._machine)
            block = self._native.region(region.start, region.end, self._has_run)
        except (ImportError, OSError, MemoryError):
            return False
        self._compiled[region.start] = region.end
        self._dispatcher.replace(region.start, self._off_the_clock(block))
        return True
