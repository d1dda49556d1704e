"""Compiles regions and hands them to the dispatcher as blocks."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from contextlib import ExitStack, closing
from operator import le
from typing import Any

from ...ir.addresses import Kind
from ...ir.flow import CALL_SITE, CALLER, DEPTH, RESULT_SLOT, Flow
from ...state.arrays import allocate
from ...state.machine import Machine
from ...state.memory import Frame
from ..dispatch import Block
from ..effort import effort
from ..reach import reachable
from .analysis.aliases import Aliases
from .analysis.call_graph import CallGraph
from .emit.functions import define_function
from .emit.module import Module, Shared
from .emit.regions import FAILED, REGION, RETURNED, define_region
from .runtime.collector import CompiledArena
from .runtime.jit import Linker, machine_code, texts
from .runtime.state import State, Ticker

# LLVM cannot be interrupted, so modules are kept small. Only a single huge function or loop makes
# a larger one, and that is optimised less.
_MODULE_QUADS = 1_500
_ON_DEMAND_QUADS = 200
# For each level of optimisation: the most effort in a module, and the most branches and loops in
# one function. LLVM's time grows with the square of the last two.
_MOST_AT_LEVEL = {2: (15_000, 1_300, 50), 1: (50_000, 3_500, 250)}

# This kind of call keeps Python's lock, and raises the exception that native code left pending.
_ENTER = ctypes.PYFUNCTYPE(
    ctypes.c_int64, *[ctypes.c_void_p] * 2, *[ctypes.py_object] * 2, ctypes.c_int64
)


class NativeEngine:
    """Makes the native blocks of one run."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        graph = CallGraph(machine.program)
        compiled = allocate(Kind.INT, len(machine.program.functions))
        self._state = State(machine, graph)
        facts = graph, Aliases(machine.program), self._state
        self._shared = Shared(machine, *facts, {}, [], compiled, self._compile_function)
        with ExitStack() as cleanup:
            cleanup.callback(self._state.close)
            self._linker = cleanup.enter_context(closing(Linker(self._state.symbols)))
            cleanup.enter_context(closing(Ticker(self._linker.routine("tick"))))
            self._enter = _ENTER(self._linker.routine("enter"))
            if graph.collecting:
                heap = machine.memory.heap
                cleanup.callback(setattr, heap, "algorithms", heap.arena)
                heap.algorithms = CompiledArena(self._linker)
            self._cleanup = cleanup.pop_all()

    def block(self, start: int) -> Block:
        """The entry function, with everything that it can call."""
        machine = self._machine
        flows = [machine.flow(function) for function in machine.program.functions]
        repeats = bool(self._shared.graph.recursive) or any(flow.loops for flow in flows)
        return self.region(start, machine.program.function_at(start).end, lambda _: True, repeats)

    def region(
        self, start: int, end: int, include: Callable[[int], bool], repeats: bool = True
    ) -> Block:
        """A block for a loop or a function. Callees not included are compiled when called.

        Optimising is a loss for code that runs only once, which `repeats` can say.
        """
        flow = self._machine.flow(self._machine.program.function_at(start))
        module = Module(self._shared, self._callees(start, end, include, _MODULE_QUADS))
        define_region(module, flow, start, end)
        for index in module.functions:
            define_function(module, index)
        return self._as_block(self._load(module, REGION, range(start, end), repeats), flow)

    def listing(self) -> tuple[str, str]:
        from .readable import readable

        module = Module(self._shared, range(len(self._machine.program.functions)))
        for index in module.functions:
            define_function(module, index, exported=True)
        llvm, assembly = texts(module.source(), self._level(module, range(0)))
        return readable(llvm, module), readable(assembly, module)

    def close(self) -> None:
        self._cleanup.close()
        # The engine and these refer to each other; this frees the stack and the arrays at once.
        self._shared.objects.clear()
        del self._shared, self._state

    def _compile_function(self, index: int) -> None:
        function = self._machine.program.functions[index]
        callees = self._callees(function.start, function.end, lambda _: True, _ON_DEMAND_QUADS)
        module = Module(self._shared, dict.fromkeys([index, *callees]))
        for member in module.functions:
            define_function(module, member, exported=member == index)
        self._shared.compiled[index] = self._load(module, f"f{index}")

    def _callees(
        self, start: int, end: int, include: Callable[[int], bool], room: float
    ) -> list[int]:
        """The nearest callees that fit, with those quads, in a module of that size."""
        program = self._machine.program
        room -= effort(program, start, end)

        def fits(index: int) -> bool:
            nonlocal room
            function = program.functions[index]
            if not include(index) or (size := effort(program, function.start, function.end)) > room:
                return False
            room -= size
            return True

        return reachable(self._machine, start, end, fits)

    def _load(
        self, module: Module, export: str, region: range = range(0), repeats: bool = True
    ) -> int:
        used = {name: self._linker.routine(name) for name, r in module.routines.items() if r.part}
        code = machine_code(module.source(), self._level(module, region) if repeats else 0)
        return self._linker.link(code, module.symbols | used, [export])[export]

    def _level(self, module: Module, region: range) -> int:
        """The highest level at which the module compiles in about a second."""
        program = self._machine.program
        functions = [program.functions[index] for index in module.functions]
        parts = [region, *(range(function.start, function.end) for function in functions)]
        sizes = (
            sum(effort(program, part.start, part.stop) for part in parts),
            max(definition.count("br i1") for definition in module.definitions),
            max(program.loop_count(part) for part in parts),
        )
        levels = (level for level, most in _MOST_AT_LEVEL.items() if all(map(le, sizes, most)))
        return max(levels, default=0)

    def _as_block(self, code: int, flow: Flow) -> Block:
        enter, stack, memory = self._enter, self._state.stack_top, self._machine.memory
        outbox: list[Any] = [None]

        def block(frame: Frame) -> tuple[int, Frame]:
            self._state.running = flow, frame
            try:
                following = enter(stack, code, frame, outbox, frame[DEPTH])
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                raise self._state.failed(error, frame) from None
            if following == FAILED:
                raise self._state.failed(None, frame)
            if following != RETURNED:
                return following, frame
            if flow.function.result is not Kind.VOID:
                frame[CALLER][frame[RESULT_SLOT]], outbox[0] = outbox[0], None
            memory.leave(flow)
            return frame[CALL_SITE] + 1, frame[CALLER]

        return block
