"""Runs a program one quad at a time and reports each step."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..ir.addresses import NOTHING, Address
from ..ir.flow import DEPTH
from ..ir.opcodes import Op
from .dispatch import Dispatcher


class Step(NamedTuple):
    """A quad that has just been executed.

    The values are scalars, views of arrays, or None for what is absent or unset. A GOSUB has no
    result yet; the RETURN that ends the call carries the value.
    """

    number: int
    depth: int
    left: Any
    right: Any
    result: Any
    read: Callable[[Address], Any]
    """Gives the value of a global, or of a variable of the function that runs next."""


def trace(dispatcher: Dispatcher, observe: Callable[[Step], None]) -> None:
    """Run to the end. The machine must have been made for stepping."""
    machine = dispatcher.machine
    program = machine.program

    def read(address: Address) -> Any:
        if address is NOTHING:
            return None
        flow = machine.flow(program.function_at(min(dispatcher.pc, len(program.quads) - 1)))
        return machine.memory.value(address, flow, dispatcher.frame)

    while dispatcher.pc < len(program.quads):
        number, frame = dispatcher.pc, dispatcher.frame
        quad = program.quads[number]
        left, right = read(quad.left), read(quad.right)
        dispatcher.run(1)
        result = None if quad.op is Op.GOSUB else read(quad.result)
        if result is None and quad.result.flags:
            # The value is stored, though the MARK that says so is yet to come.
            flow = machine.flow(program.function_at(number))
            result = machine.memory.cells(quad.result, flow, frame)
        machine.output.flush()
        observe(Step(number, frame[DEPTH], left, right, result, read))
