"""The LLVM instructions of each form in `ir/native_forms.py`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ....ir.addresses import INT_MIN, Kind
from ....state.heap.arena import NARROW_TEXT
from .body import Body
from .code import ANY_EFFECTS
from .heap_access import array_words, character, is_narrow, length, new_object, single, word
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


def _read_ascii(body: Body, escape: Escape) -> str:
    byte = body.call("next_byte", 1, 0x7F)
    escape(body.let(f"icmp slt i64 {byte}, 0"))
    return byte


def _read_char(body: Body, escape: Escape) -> str:
    return body.call("character_text", _read_ascii(body, escape))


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


def print_heap_text(body: Body, escape: Escape, text: str, separator: str = "null") -> str:
    escape(body.let(f"xor i1 {is_narrow(body, text)}, true"))
    escape(body.call("append_ascii", word(body, text, 1), length(body, text), separator))
    return ""


def _text_code(body: Body, escape: Escape, text: str) -> str:
    escape(body.let(f"icmp eq i64 {text}, 0"))
    return character(body, text, "0")


def _text_of_code(body: Body, escape: Escape, code: str) -> str:
    escape(body.let(f"icmp ugt i64 {code}, 127"))
    return single(body, code)


def _text_slice(body: Body, escape: Escape, text: str, start: str, count: str) -> str:
    def refill(body: Body, size: str) -> str:
        place = body.call("arena.allocate", size, effects=ANY_EFFECTS)
        escape(body.let(f"icmp eq i64 {place}, 0"))
        return place

    size, outcome, done = length(body, text), body.slot("i64"), body.label()
    escape(body.let(f"icmp uge i64 {start}, {size}"))
    beyond_first = body.let(f"sub i64 {count}, 1")
    escape(body.let(f"icmp uge i64 {beyond_first}, {body.let(f'sub i64 {size}, {start}')}"))
    with body.only_if(body.let(f"icmp eq i64 {count}, 1")):
        first = single(body, character(body, text, start))
        body.leave(f"store i64 {first}, ptr {outcome}\nbr label %{done}")
    escape(body.let(f"xor i1 {is_narrow(body, text)}, true"))
    place = new_object(body, str(NARROW_TEXT), array_words(body, count, "1"), count, refill)
    body.move_bytes(word(body, place, 1), body.cell(Kind.BOOL, word(body, text, 1), start), count)
    body.add(f"store i64 {place}, ptr {outcome}")
    body.begin(done)
    return body.let(f"load i64, ptr {outcome}")


HEAP_TEXT_EMITTERS: dict[str, Emitter] = {
    "read_char": lambda body, escape: single(body, _read_ascii(body, escape)),
    "write_text": print_heap_text,
    "text_code": _text_code,
    "text_of_code": _text_of_code,
    "text_slice": _text_slice,
}
"""For a program whose text lies on the heap. Its other forms with text are left to Python."""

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
