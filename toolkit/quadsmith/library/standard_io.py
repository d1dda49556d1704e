"""How values are read and shown where a dialect does not say otherwise."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, TypeVar

from quadsmith_vm.ir.addresses import INT_MAX, INT_MIN
from quadsmith_vm.ir.kinds import to_binary32
from quadsmith_vm.state.arrays import Array, nested_text
from quadsmith_vm.state.console import Console
from quadsmith_vm.state.faults import Fault

from ..description.builtins import Builtin, builtin
from ..types import Type

T = TypeVar("T")

_FLOAT = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
_LONGEST_SHOWN = 40


def bad_input(token: str, expected: str) -> Fault:
    """The error for a piece of input that is not what the program reads, such as "an int"."""
    shown = token if len(token) <= _LONGEST_SHOWN else token[:_LONGEST_SHOWN] + "..."
    from ..diagnostics.number_advice import number_advice

    notes = number_advice(shown, is_whole=re.search(r"\bint(eger)?\b", expected) is not None)
    return Fault(f"expected {expected}, but the input has `{shown}`", "bad-input", notes)


def parse_int(token: str) -> int:
    """A decimal int with an optional sign. Anything else is `bad-input`."""
    digits = token[1:] if token[0] in "+-" else token
    if not (digits.isascii() and digits.isdigit()):
        raise bad_input(token, "an int")
    # Python refuses to convert thousands of digits, and twenty are too many already.
    value = int(digits.lstrip("0")[:20] or "0") * (-1 if token[0] == "-" else 1)
    if not INT_MIN <= value <= INT_MAX:
        raise bad_input(token, f"an int from {INT_MIN} to {INT_MAX}")
    return value


def parse_float(token: str) -> float:
    """A finite decimal such as `7`, `.5` or `2.5e-3`. Anything else is `bad-input`."""
    if not re.fullmatch(_FLOAT, token):
        raise bad_input(token, "a number")
    if math.isinf(value := float(token)):
        raise bad_input(token, "a number below 1.8e308")
    return value


@builtin(name="read", native="read_int")
def _read_int(console: Console) -> int:
    return parse_int(console.read_token())


@builtin(name="read", native="read_float")
def _read_float(console: Console) -> float:
    return parse_float(console.read_token())


@builtin(name="read")
def _read_bool(console: Console) -> bool:
    token = console.read_token()
    if token not in ("true", "false"):
        raise bad_input(token, "`true` or `false`")
    return token == "true"


@builtin(name="read")
def _read_line(console: Console) -> str:
    return console.read_line()


@builtin(name="show", native="float_repr")
def _show_float(value: float) -> str:
    return repr(value)


@builtin(name="show")
def _show_bool(value: bool) -> str:
    return "true" if value else "false"


@builtin(name="read")
def _read_character(console: Console) -> str:
    if character := console.read_char():
        return character
    raise Fault("the input has ended, but the program reads a character", "end-of-input")


@builtin(name="show")
def _show_binary32(value: float) -> str:
    """With as few digits as tell it from its neighbours."""
    rounded = (float(f"{value:.{digits}g}") for digits in range(1, 10))
    return repr(next((short for short in rounded if to_binary32(short) == value), value))


@builtin(name="show")
def _show_object(value: object) -> str:
    return str(value)


def standard_reader(type_: Type) -> Builtin | None:
    readers = {int: _read_int, float: _read_float, bool: _read_bool, str: _read_line}
    return _read_character if type_.character else readers.get(type_.storage)


def standard_printer(type_: Type) -> Builtin | None:
    """The VM prints ints, characters and text by itself."""
    printers: dict[type, Builtin] = {float: _show_float, bool: _show_bool, object: _show_object}
    is_binary32 = type_.storage is float and type_.bits == 32
    return _show_binary32 if is_binary32 else printers.get(type_.storage)


@builtin(name="<exit>")
def exit_program(console: Console, status: int) -> None:
    console.exit(status)


@builtin(name="<fail>")
def fail_program(message: str, code: str) -> None:
    raise Fault(message, code)


def array_printer(show: Callable[[Any], str], is_long: bool) -> Builtin:
    """Shows an array as `[1 2 3]` and a matrix as `[[1 2] [3 4]]`.

    The text of a long one is never whole in memory, so its printer writes it, after a separator.
    """

    def show_piece(piece: list[Any]) -> str:
        if None in piece:
            raise Fault("an element is read before it has a value", "unset-variable")
        return " ".join(map(show, piece))

    @builtin(name="show")
    def show_array(array: Array[T] | Array[object]) -> str:
        return "".join(nested_text(array, show_piece, " "))

    @builtin(name="show")
    def write_array(console: Console, array: Array[T] | Array[object], separator: str) -> None:
        for text in nested_text(array, show_piece, " "):
            console.write(text, separator)
            separator = ""

    return write_array if is_long else show_array
