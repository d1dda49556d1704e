"""The LLVM instructions of each form in `ir/native_forms.py`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ....ir.addresses import INT_MIN
from .body import Body
from .semantics import outside, remainder_of

Escape = Callable[[str], None]
"""Hands the call to the Python function if the condition holds."""

Emitter = Callable[..., str]
"""Gets the body, an Escape and the arguments. Gives the value; text is a new reference or null."""

# The processor has these, and rounds them exactly as the C library does.
_INSTRUCTIONS = ("sqrt", "floor", "ceil", "fabs")
_LIBRARY = ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "pow", "atan2", "fmod")
_ADD_DOT_ZERO = 2


def _instruction(name: str, body: Body, escape: Escape, x: str) -> str:
    return body.let(f"call double @llvm.{name}.f64(double {x})")


def _library(name: str, body: Body, escape: Escape, *arguments: str) -> str:
    # Without `nobuiltin`, LLVM would swap in formulas that can round differently.
    types = ", ".join(["double"] * len(arguments))
    promises = "nobuiltin nounwind willreturn memory(none)"
    function = body.module.declare(name, f"declare double @{name}({types}) {promises}")
    return body.let(f"call double {function}({', '.join(f'double {a}' for a in arguments)})")


def _log_base(body: Body, escape: Escape, x: str, base: str) -> str:
    above, below = _library("log", body, escape, x), _library("log", body, escape, base)
    return body.let(f"fdiv double {above}, {below}")


def _isqrt(body: Body, escape: Escape, n: str) -> str:
    escape(body.let(f"icmp slt i64 {n}, 0"))
    root = _instruction("sqrt", body, escape, _to_float(body, escape, n))
    guess = body.let(f"fptosi double {root} to i64")
    # Rounding can make the guess one too large, and never too small.
    too_large = body.let(f"icmp ugt i64 {body.let(f'mul i64 {guess}, {guess}')}, {n}")
    return body.let(f"sub i64 {guess}, {body.let(f'zext i1 {too_large} to i64')}")


def _abs_int(body: Body, escape: Escape, n: str) -> str:
    escape(body.let(f"icmp eq i64 {n}, {INT_MIN}"))
    return body.let(f"call i64 @llvm.abs.i64(i64 {n}, i1 true)")


def _rounded(direction: str, body: Body, escape: Escape, x: str) -> str:
    escape(outside(body, x, -(2.0**63), 2.0**63))
    return body.let(f"fptosi double {_instruction(direction, body, escape, x)} to i64")


def _to_float(body: Body, escape: Escape, n: str) -> str:
    return body.let(f"sitofp i64 {n} to double")


def _rem_int(body: Body, escape: Escape, a: str, b: str) -> str:
    escape(body.let(f"icmp eq i64 {b}, 0"))
    return remainder_of(body, a, b)


def _read(routine: str, llvm_type: str, body: Body, escape: Escape) -> str:
    value, unusual = body.halves(body.call(routine), llvm_type)
    escape(unusual)
    return value


def _next_byte(step: int, body: Body, escape: Escape) -> str:
    byte = body.call("next_byte", step, 0xFF)
    escape(body.let(f"icmp slt i64 {byte}, 0"))
    return byte


def _read_char(body: Body, escape: Escape) -> str:
    byte = body.call("next_byte", 1, 0x7F)
    escape(body.let(f"icmp slt i64 {byte}, 0"))
    return body.call("character_text", byte)


def _write(routine: str, body: Body, escape: Escape, value: str) -> str:
    body.fail_if(body.call(routine, value, body.module.object("")))
    return ""


def _append(routine: str, body: Body, escape: Escape, value: str) -> str:
    escape(body.call(routine, value))
    return ""


def _float_repr(body: Body, escape: Escape, x: str) -> str:
    return body.call("float_text", x, _ADD_DOT_ZERO)


def _float_short(body: Body, escape: Escape, x: str) -> str:
    escape(outside(body, _instruction("fabs", body, escape, x), 1e-4, 1e6))
    return body.call("float_text", x, 0)


EMITTERS: dict[str, Emitter] = {
    **{name: partial(_instruction, name) for name in _INSTRUCTIONS},
    **{name: partial(_library, name) for name in _LIBRARY},
    "log_base": _log_base,
    "isqrt": _isqrt,
    "abs_int": _abs_int,
    "floor_int": partial(_rounded, "floor"),
    "ceil_int": partial(_rounded, "ceil"),
    "to_float": _to_float,
    "rem_int": _rem_int,
    "read_int": partial(_read, "read_int", "i64"),
    "read_float": partial(_read, "read_float", "double"),
    "scan_int": partial(_read, "scan_int", "i64"),
    "scan_float": partial(_read, "scan_float", "double"),
    "read_byte": partial(_next_byte, 1),
    "peek_byte": partial(_next_byte, 0),
    "read_char": _read_char,
    "write_int": partial(_write, "write_int"),
    "write_text": partial(_write, "write_text"),
    "write_byte": partial(_append, "append_byte"),
    "write_hex_float": partial(_append, "append_hex_float"),
    "float_repr": _float_repr,
    "float_short": _float_short,
}
