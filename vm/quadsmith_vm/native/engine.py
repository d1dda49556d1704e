"""Compiles regions and hands them to the dispatcher as blocks."""

from __future__ import annotations

import ctypes
from collections.abc import Callable
from contextlib import ExitStack, closing
from typing import Any

from ..addresses import Kind
from ..arrays import allocate
from ..dispatch import Block
from ..flow import CALL_SITE, CALLER, DEPTH, RESULT_SLOT, Flow
from ..machine import Machine
from ..memory import Frame
from ..reach import reachable
from .call_graph import CallGraph
from .functions import define_function
from .jit import Linker, machine_code
from .module import Module, Shared
from .regions import FAILED, REGION, RETURNED, define_region
from .state import State, Ticker

# The time that LLVM takes grows faster than the code, so large modules are optimised less.
_MOST_QUADS_AT_LEVEL = {2: 6_000, 1: 20_000}
# A function that is compiled on demand brings along callees up to this size in all.
_ON_DEMAND_QUADS = 1_000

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
        self._shared = Shared(machine, graph, {}, [], compiled, self._compile_function)
        with ExitStack() as cleanup:
            self._state = State(machine, graph)
            self._linker = cleanup.enter_context(closing(Linker(self._state.symbols)))
            cleanup.enter_context(closing(Ticker(self._linker.routine("tick"))))
            self._enter = _ENTER(self._linker.routine("enter"))
            self._cleanup = cleanup.pop_all()

    def block(self, start: int) -> Block:
        """The function that begins at that quad, with everything that it can call."""
        return self.region(start, self._machine.program.function_at(start).end, lambda _: True)

    def region(self, start: int, end: int, include: Callable[[int], bool]) -> Block:
        """A block for a loop or a function. Callees not included are compiled when called."""
        machine = self._machine
        flow = machine.flow(machine.program.function_at(start))
        module = Module(self._shared, dict.fromkeys(reachable(machine, start, end, include)))
        define_region(module, flow, start, end)
        for index in module.functions:
            define_function(module, index)
        return self._as_block(self._load(module, REGION, end - start), flow)

    def close(self) -> None:
        self._cleanup.close()
        # The engine and these refer to each other; this frees the stack and the arrays at once.
        self._shared.objects.clear()
        del self._shared, self._state

    def _compile_function(self, index: int) -> None:
        functions = self._machine.program.functions
        room = _ON_DEMAND_QUADS

        def fits(callee: int) -> bool:
            nonlocal room
            room -= functions[callee].end - functions[callee].start
            return room >= 0

        callees = reachable(self._machine, functions[index].start, functions[index].end, fits)
        module = Module(self._shared, dict.fromkeys([index, *callees]))
        for member in module.functions:
            define_function(module, member, exported=member == index)
        self._shared.compiled[index] = self._load(module, f"f{index}")

    def _load(self, module: Module, export: str, region_quads: int = 0) -> int:
        functions = [self._machine.program.functions[index] for index in module.functions]
        quads = region_quads + sum(function.end - function.start for function in functions)
        level = max((n for n, most in _MOST_QUADS_AT_LEVEL.items() if quads <= most), default=0)
        used = {name: self._linker.routine(name) for name, r in module.routines.items() if r.part}
        code = machine_code(module.source(), level)
        return self._linker.link(code, module.symbols | used, [export])[export]

    def _as_block(self, code: int, flow: Flow) -> Block:
        enter, stack, memory = self._enter, self._state.stack_top, self._machine.memory
        outbox: list[Any] = [None]

        def block(frame: Frame) -> tuple[int, Frame]:
            try:
                following = enter(stack, code, frame, outbox, frame[DEPTH])
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                raise self._state.failed(error) from None
            if following == FAILED:
                raise self._state.failed(None)
            if following != RETURNED:
                return following, frame
            if flow.function.result is not Kind.VOID:
                frame[CALLER][frame[RESULT_SLOT]], outbox[0] = outbox[0], None
            memory.leave(flow)
            return frame[CALL_SITE] + 1, frame[CALLER]

        return block
