"""The default engine: interprets, and compiles the places where the time goes.

Compiled code is one more block in the dispatcher's table, and works on the same memory and
console. So nothing is restarted or repeated when a run changes over.
"""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, NamedTuple

from .dispatch import Dispatcher
from .flow import DEPTH, Flow
from .reach import reachable

if TYPE_CHECKING:
    from .native import NativeEngine

# Compiling pays once the interpreter has spent about as long as compiling will take.
_LOAD_SECONDS = 0.030
_REGION_SECONDS = 0.004
_QUAD_SECONDS = 0.00004

# A slice that took longer was waiting, in a built-in or in native code: compiling is no help.
_LONGEST_SLICE = 0.002
_PROBE_BLOCKS = 2500


class _Region(NamedTuple):
    """A loop or a whole function."""

    depth: int
    start: int
    end: int
    flow: Flow


class Tiering:
    def __init__(self, dispatcher: Dispatcher, native: NativeEngine | None = None) -> None:
        """A native engine that is passed in remains the caller's to close."""
        self._dispatcher = dispatcher
        self._machine = dispatcher.machine
        self._native = native
        self._owns_native = native is None
        self._compiled: set[tuple[int, int]] = set()

    def run(self) -> None:
        """Run the program. Returns only if LLVM cannot be loaded."""
        spent, next_look = 0.0, _REGION_SECONDS if self._native else _LOAD_SECONDS
        while True:
            started = time.perf_counter()
            self._dispatcher.run()
            spent += min(time.perf_counter() - started, _LONGEST_SLICE)
            if spent < next_look:
                continue
            region = next((r for r in self._probe() if self._cost(r) <= spent), None)
            if region is None:
                next_look = spent * 1.5
            elif self._compile(region):
                spent, next_look = 0.0, 2 * _REGION_SECONDS
            else:
                return

    def close(self) -> None:
        if self._native is not None and self._owns_native:
            self._native.close()

    def _probe(self) -> list[_Region]:
        """Watch the run for a moment and list the regions that it enters, outermost first.

        A loop whose head is not reached in that time is left out, though it may enclose the
        others: it goes round too seldom to matter, and native code could not be entered there.
        """
        dispatcher, program = self._dispatcher, self._machine.program
        depths: dict[int, int] = {}
        for _ in range(_PROBE_BLOCKS):
            pc = dispatcher.pc
            if pc < len(program.quads):
                depth: int = dispatcher.frame[DEPTH]
                depths[pc] = min(depths.get(pc, depth), depth)
            dispatcher.run(1)

        regions = []
        for pc, depth in depths.items():
            flow = self._machine.flow(program.function_at(pc))
            start = flow.function.start
            if pc in flow.loops:
                regions.append(_Region(depth, pc, flow.loops[pc], flow))
            if pc == start and depth > 0:
                # One level out, so that a function goes before its own loops.
                regions.append(_Region(depth - 1, start, flow.function.end, flow))
        regions = [r for r in regions if (r.start, r.end) not in self._compiled]
        return sorted(regions, key=lambda r: (r.depth, r.start not in r.flow.loops, r.start))

    def _has_run(self, index: int) -> bool:
        return self._dispatcher.blocks[self._machine.program.functions[index].start] is not None

    def _cost(self, region: _Region) -> float:
        callees = reachable(self._machine, region.start, region.end, self._has_run)
        functions = [self._machine.program.functions[index] for index in callees]
        quads = region.end - region.start + sum(f.end - f.start for f in functions)
        return _REGION_SECONDS + quads * _QUAD_SECONDS

    def _compile(self, region: _Region) -> bool:
        try:
            if self._native is None:
                from .native import NativeEngine

                self._native = NativeEngine(self._machine)
            block = self._native.region(region.start, region.end, self._has_run)
        except (ImportError, OSError, MemoryError):
            return False
        self._compiled.add((region.start, region.end))
        self._dispatcher.blocks[region.start] = block
        return True
