"""Proves that a program is safe to run. The engines rely on this and check none of it again.

In goes a program, perhaps from an edited file. After `verify`, every operand has the kind and
the type that its opcode expects and is within reach of the running function, control stays inside
each function, calls match their callee, and no unchecked access can leave its array.

No quad turns a number into a reference, so none can be forged. A reference to a variable can only
be passed down to a parameter, so none outlives its frame.
"""

from __future__ import annotations

from ..addresses import NOTHING, Address, Segment
from ..opcodes import Op
from ..program import Function, Program, Quad
from .calls import referent, verify_control
from .offsets import Bounds, Offsets
from .operands import letter, verify_operands
from .rules import InvalidProgram, require
from .tables import verify_tables

__all__ = ["Bounds", "InvalidProgram", "letter", "referent", "verify"]


def verify(program: Program) -> Bounds:
    """Raise InvalidProgram, or return the bounds that the proof found.

    It also notes on each variable whether it is `captured` and whether it `escapes`.
    """
    verify_tables(program)
    shared = {NOTHING, *program.globals, *program.constants}
    owners = {v: f for f in program.functions for v in f.parameters + f.locals}
    bounds: Bounds = {}
    for function in program.functions:
        quads = program.quads[function.start : function.end]
        require(quads[-1].op is Op.ENDFUNC, "a function does not end with ENDFUNC")
        owned, offsets = set(function.variables), Offsets(quads, bounds)
        for number, quad in enumerate(quads, function.start):
            try:
                for operand in (quad.left, quad.right, quad.result):
                    if operand not in owned and operand not in shared:
                        _capture(function, owners.get(operand), operand, quad)
                verify_operands(program, quad)
                verify_control(program, function, number, quad)
                offsets.verify(quad)
                if quad.op is Op.REF:
                    _escape(quad)
            except InvalidProgram as error:
                raise InvalidProgram(f"quad {number} ({quad.op.name}): {error}") from None
    return bounds


def _capture(function: Function, owner: Function | None, variable: Address, quad: Quad) -> None:
    require(owner and owner in function.enclosing(), "an operand is out of reach")
    require(not variable.flags, "a variable of an outer function has flags")
    variable.captured = True
    variable.escapes |= variable is quad.result and not quad.op.writes_part


def _escape(quad: Quad) -> None:
    variable = quad.left
    if variable.shape or quad.right is NOTHING:
        require(
            variable.shape or variable.segment in (Segment.GLOBAL, Segment.LOCAL), "no variable"
        )
        require(not variable.flags, "the variable has flags")
        variable.escapes = True
