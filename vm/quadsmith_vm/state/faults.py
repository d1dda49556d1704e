"""Run-time errors. Both engines word theirs here, so that they cannot differ."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import TYPE_CHECKING

from ..ir.addresses import INT_MAX, INT_MIN, Address, Span
from ..limits import MAX_CALL_DEPTH

if TYPE_CHECKING:
    from ..ir.program import Program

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
    """A fault with its place, and the GOSUB quads that led there, outermost first."""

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


def integer_overflow() -> Fault:
    note = f"an int holds {INT_MIN} to {INT_MAX}"
    return Fault("the result does not fit in an int", "integer-overflow", [note])


def out_of_memory() -> Fault:
    return Fault("the program needs more memory than the system gives it", "limit-exceeded")


def explain(program: Program, number: int, reason: int, value: float = 0) -> Fault:
    """The fault of quad `number`. `value` is the offending index, offset or float."""
    quad = program.quads[number]
    match reason:
        case Reason.OVERFLOW:
            return integer_overflow()
        case Reason.ZERO_DIVISOR:
            return Fault("division by zero", "division-by-zero")
        case Reason.INDEX:
            size = int(quad.right.value)
            note = f"this dimension has size {size}, so its indexes run from 0 to {size - 1}"
            return Fault(f"index {_plain(value)} is out of range", "index-out-of-range", [note])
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


def _plain(value: float) -> str:
    return repr(value).removesuffix(".0")


def _element_name(array: Address, offset: int) -> str:
    indexes = ""
    for size in reversed(array.shape):
        offset, index = divmod(offset, size)
        indexes = f"[{index}]{indexes}"
    return array.name + indexes
