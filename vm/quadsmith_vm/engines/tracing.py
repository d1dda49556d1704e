"""Runs a program one quad at a time and reports each step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..ir.addresses import NOTHING, Address
from ..ir.flow import CALL_SITE, CALLER, DEPTH, STATIC_LINK
from ..ir.program import Function
from ..state.memory import Frame
from .dispatch import Dispatcher


class Call(NamedTuple):
    """A frame on the stack."""

    function: Function
    depth: int
    number: int
    """The quad that it runs next, or the call at which it waits."""
    static_link: int | None
    """For a nested function, the depth of the frame of the function around it."""
    read: Callable[[Address], Any]
    """Gives the value of a global, or of a variable that the function can see."""
    cells: Callable[[Address], Any]
    """Gives the memory of an array or of a scalar that escapes: where references lead."""


class Step(NamedTuple):
    """A quad that has just been executed.

    The values are scalars, views of arrays and objects, or None for what is absent, unset or nil.
    A call has no result yet; the RETURN that ends it carries the value.
    """

    number: int
    depth: int
    left: Any
    right: Any
    result: Any
    read: Callable[[Address], Any]
    """Gives the value of a global, or of a variable of the function that runs next."""
    calls: Callable[[], Iterator[Call]]
    """Gives the stack as it is after the quad, innermost frame first."""


def trace(dispatcher: Dispatcher, observe: Callable[[Step], None]) -> None:
    """Run to the end. The machine must have been made for stepping."""
    machine = dispatcher.machine
    program, memory = machine.program, machine.memory

    def call(number: int, frame: Frame) -> Call:
        function = program.function_at(number)

        def read(address: Address) -> Any:
            if address is NOTHING:
                return None
            return memory.value(address, *machine.owner(address, function, frame))

        def cells(address: Address) -> Any:
            return memory.storage(address, *machine.owner(address, function, frame))

        link = frame[STATIC_LINK][DEPTH] if function.parent else None
        return Call(function, frame[DEPTH], number, link, read, cells)

    def calls() -> Iterator[Call]:
        number, frame = dispatcher.pc, dispatcher.frame
        while number < len(program.quads):
            yield call(number, frame)
            if not frame[DEPTH]:
                return
            number, frame = frame[CALL_SITE], frame[CALLER]

    def read_next(address: Address) -> Any:
        return call(min(dispatcher.pc, len(program.quads) - 1), dispatcher.frame).read(address)

    while dispatcher.pc < len(program.quads):
        number, frame = dispatcher.pc, dispatcher.frame
        quad, read = program.quads[number], call(number, frame).read
        left, right = read(quad.left), read(quad.right)
        dispatcher.run(1)
        result = None if quad.op.invokes else read(quad.result)
        if result is None and quad.result.flags:
            # The value is stored, though the MARK that says so is yet to come.
            flow = machine.flow(program.function_at(number))
            result = memory.shown(quad.result, memory.cells(quad.result, flow, frame))
        machine.output.flush()
        observe(Step(number, frame[DEPTH], left, right, result, read_next, calls))
