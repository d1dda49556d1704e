"""Run-time errors. Both engines word theirs here, so that they cannot differ."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import TYPE_CHECKING

from ..ir.addresses import Address, Kind, Span
from ..ir.opcodes import Op
from ..limits import MAX_CALL_DEPTH, MAX_ELEMENTS

if TYPE_CHECKING:
    from ..ir.program import Program, Quad

RUN_TIME_CODES = (
    "division-by-zero", "integer-overflow", "index-out-of-range", "stack-overflow",
    "missing-return", "bad-input", "end-of-input", "unset-variable", "bad-value", "limit-exceeded",
    "nil-reference",
)  # fmt: skip


class Fault(Exception):
    """Stops the program with a run-time error. The engine adds the place and the call stack."""

    def __init__(self, message: str, code: str = "bad-value", notes: Sequence[str] = ()) -> None:
        if code not in RUN_TIME_CODES:
            raise ValueError(f"{code!r} is not a run-time error code")
        super().__init__(message)
        self.message = message
        self.code = code
        self.notes = tuple(notes)


class Trap(Exception):
    """A fault with its place, and the calls that led there, outermost first."""

    def __init__(self, fault: Fault, quad: int, span: Span, call_sites: Sequence[int]) -> None:
        super().__init__(fault.message)
        self.fault = fault
        self.quad = quad
        self.span = span
        self.call_sites = call_sites


class StreamError(Exception):
    """Input or output broke down, which is no fault of the program. The cause is an OSError."""


class Reason(IntEnum):
    """Why a quad failed."""

    RAISED = 0
    """Python code that the quad called has raised an exception."""
    OVERFLOW = 1
    ZERO_DIVISOR = 2
    INDEX = 3
    NOT_AN_INT = 4
    UNSET = 5
    DEPTH = 6
    NO_RETURN = 7
    STEPS = 8
    NO_MEMORY = 9
    NIL = 10
    CAST = 11
    BAD_LENGTH = 12
    NOT_A_CHARACTER = 13


NIL_SIZE = -1
"""In place of an array's size: there is no array."""


def integer_overflow(kind: Kind = Kind.INT) -> Fault:
    note = f"an int holds {kind.lowest} to {kind.highest}"
    return Fault("the result does not fit in an int", "integer-overflow", [note])


def bad_length(length: int) -> Fault:
    if length < 0:
        return Fault(f"an array cannot have {length} elements")
    message = f"{length:,} elements are too many for one value"
    return Fault(message, "limit-exceeded", [f"the most is {MAX_ELEMENTS:,}"])


def over_limit(limit: int) -> Fault:
    return Fault(f"the program needs more than {limit:,} bytes of memory", "limit-exceeded")


def out_of_memory() -> Fault:
    return Fault("the program needs more memory than the system gives it", "limit-exceeded")


def explain(program: Program, number: int, reason: int, value: float = 0, size: int = 0) -> Fault:
    """The fault of quad `number`. `value` is the offending index, offset, length or float."""
    quad = program.quads[number]
    match reason:
        case Reason.OVERFLOW:
            return integer_overflow(quad.result.kind)
        case Reason.ZERO_DIVISOR:
            return Fault("division by zero", "division-by-zero")
        case Reason.INDEX:
            return _nil(program, quad) if size == NIL_SIZE else _bad_index(quad, value, size)
        case Reason.NIL:
            return _nil(program, quad)
        case Reason.CAST:
            assert quad.result.heap_type
            return Fault(f"the value is not of type `{quad.result.heap_type.name}`")
        case Reason.BAD_LENGTH:
            return bad_length(int(value))
        case Reason.NOT_A_CHARACTER:
            return Fault(f"no character has the code {value}")
        case Reason.NOT_AN_INT:
            return Fault(f"{_plain(value)} does not fit in an int")
        case Reason.UNSET:
            name = _element_name(quad.left, int(value))
            return Fault(f"`{name}` is read before it has a value", "unset-variable")
        case Reason.DEPTH:
            note = "a recursive function needs a case in which it does not call itself"
            return Fault(f"calls nest more than {MAX_CALL_DEPTH:,} deep", "stack-overflow", [note])
        case Reason.NO_RETURN:
            name = program.function_at(number).name
            return Fault(f"`{name}` reached its end without returning a value", "missing-return")
        case Reason.STEPS:
            return Fault("the program has used all its steps", "limit-exceeded")
    return out_of_memory()


def _bad_index(quad: Quad, index: float, size: int) -> Fault:
    lowest = 0 if quad.op is Op.REF else quad.target
    indexed = quad.result if quad.op is Op.SET else quad.left
    message = f"index {_plain(index)} is out of range"
    if quad.op is Op.VERIFY:
        note = f"this dimension has size {size}"
    elif indexed.kind.letter == "t" and not indexed.shape:
        note = f"the text has length {size}"
    elif len(indexed.shape) > 1:
        message = f"element {_plain(index)}, counted row by row, is out of range"
        note = f"the array has size {size} in all"
    else:
        note = f"the array has size {size}"
    if size > 0:
        note += f", so its indexes run from {lowest} to {lowest + size - 1}"
    return Fault(message, "index-out-of-range", [note])


def _nil(program: Program, quad: Quad) -> Fault:
    if quad.op is Op.DISPATCH:
        lacking = f"method `{program.functions[quad.target].name.rpartition('.')[2]}`"
    elif quad.op in (Op.FIELD, Op.SET_FIELD, Op.REF_FIELD):
        lacking = f"field `{quad.field.name}`"
    else:
        lacking = "elements"
    return Fault(f"this refers to no object, so it has no {lacking}", "nil-reference")


def _plain(value: float) -> str:
    return repr(value).removesuffix(".0")


def _element_name(array: Address, offset: int) -> str:
    indexes = ""
    for size in reversed(array.shape):
        offset, index = divmod(offset, size)
        indexes = f"[{index}]{indexes}"
    return array.name + indexes
