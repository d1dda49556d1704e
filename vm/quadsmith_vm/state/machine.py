"""The state of one run, which both engines share. Two runs share nothing."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, BinaryIO

from ..ir.addresses import INT_MAX, Address, Kind, Scalar
from ..ir.flow import CALL_SITE, CALLER, DEPTH, STATIC_LINK, Flow
from ..ir.program import Function, Program
from ..ir.verifier import Bounds
from ..limits import Limits
from .arrays import Cells, allocate, pack
from .builtin_results import scalar_result, storing
from .console import Console, streams_of
from .faults import Fault
from .memory import LIMIT, Frame, Memory

_FLUSH_SECONDS = 0.05


class _Clock:
    """Knows nothing of the machine, so no cycle of references keeps a finished run's arrays."""

    def __init__(self, timeout: float | None, source: BinaryIO) -> None:
        self._source = source
        self.flush: Callable[[], None] = lambda: None
        self._timeout = timeout
        self._started = self._flushed = time.monotonic()

    def poll(self) -> None:
        """Engines call this every few milliseconds: it keeps the time limit and shows output."""
        now, timeout = time.monotonic(), self._timeout
        # A source that stands in for a terminal may say how long its user took to type.
        waited = getattr(self._source, "waited_seconds", 0.0)
        if timeout is not None and now - self._started - waited > timeout:
            raise Fault(f"the program runs for more than {timeout:g} s", "limit-exceeded")
        if now - self._flushed > _FLUSH_SECONDS:
            self._flushed = now
            self.flush()


class Machine:
    def __init__(
        self,
        program: Program,
        bounds: Bounds,
        limits: Limits,
        source: BinaryIO,
        sink: BinaryIO,
        stepping: bool = False,
    ) -> None:
        self.program = program
        self.bounds = bounds
        self.limits = limits
        self.memory = Memory(program, limits.max_memory)
        clock = _Clock(limits.timeout, source)
        self.poll = clock.poll
        self.console = Console(source, sink, limits.max_output, self.memory.usage[LIMIT], self.poll)
        self.input, self.output = streams_of(self.console)
        clock.flush = self.output.flush
        self.steps_left = allocate(Kind.INT, 1)
        self.steps_left[0] = min(limits.max_steps or 0, INT_MAX)
        self._stepping = stepping
        self._flows: dict[Function, Flow] = {}
        self._root_slots: dict[int, tuple[Flow, list[int]]] = {}
        self._context: dict[type, object] = {Console: self.console}

    def flow(self, function: Function) -> Flow:
        if function not in self._flows:
            self._flows[function] = Flow(self.program, function, self._stepping)
        return self._flows[function]

    def owner(self, variable: Address, function: Function, frame: Frame) -> tuple[Flow, Frame]:
        """Follow static links from a function's frame to the frame that holds the variable."""
        while function.parent and variable not in self.flow(function).slots:
            function, frame = function.parent, frame[STATIC_LINK]
        return self.flow(function), frame

    def roots(self, flow: Flow, frame: Frame, live: Iterable[int]) -> tuple[list[Cells], int]:
        """Cells with all that the globals, the running call and its callers refer to.

        `live` has the values of the running call's variables. The depth comes second.
        """
        groups, references, depth = self.memory.global_roots(), list(live), frame[DEPTH]
        while True:
            for variable in flow.traced_cells:
                cells = frame[flow.slots[variable]]
                groups.append(cells) if variable.shape else references.append(cells[0])
            if not frame[DEPTH]:
                return [*groups, pack(Kind.INT, references)], depth
            frame, site = frame[CALLER], frame[CALL_SITE]
            if site not in self._root_slots:
                flow = self.flow(self.program.function_at(site))
                self._root_slots[site] = flow, [flow.slots[root] for root in flow.roots[site]]
            flow, slots = self._root_slots[site]
            references += [frame[slot] for slot in slots]

    def builtin(self, index: int) -> Callable[..., Any]:
        """The built-in with its context bound. An array result's target comes first."""
        host = self.program.builtins[index]
        function = host.function
        if all(needed is Console for needed in host.context):
            context = [self.console] * len(host.context)
            function = partial(function, *context) if context else function
        else:
            function = partial(self._call_with_state, function, host.context)
        gives_array = host.signature[-1].isupper()
        return storing(host, function, self.memory.charge_text) if gives_array else function

    def accept(self, index: int, kind: Kind, value: object) -> Scalar:
        """Check a built-in's scalar result, and charge for it if it is text."""
        result = scalar_result(self.program.builtins[index], kind, value)
        if isinstance(result, str):
            self.memory.charge_text(len(result))
        return result

    def global_value(self, address: Address) -> Any:
        """A global's value, as `Memory.value` gives it. An array never allocated is None."""
        if address.shape and (address.flags or address) not in self.memory.arrays:
            return None
        if self.memory.has_heap and not hasattr(self.memory, "heap"):
            return None
        return self.memory.value(address, self.flow(self.program.functions[self.program.entry]), [])

    def _call_with_state(
        self, function: Callable[..., Any], context: tuple[type, ...], *arguments: Any
    ) -> Any:
        # State is made during the first call, so that an error in making it has a place.
        for needed in context:
            if needed not in self._context:
                self._context[needed] = needed()
        return function(*[self._context[needed] for needed in context], *arguments)
