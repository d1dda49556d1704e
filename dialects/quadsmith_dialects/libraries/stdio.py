"""Input and output as C's `stdio.h` has them: bytes, numbers that leave what follows, and `exit`.

These suit a dialect with `exact_output`. Native code calls Python only for lines and arrays.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from quadsmith.plugin import Array, Console, Fault, bad_input, builtin, parse_int

__all__ = [
    "exit", "flush", "get_byte", "get_char", "get_float", "get_floats", "get_int", "get_ints",
    "get_line", "peek_byte", "put_byte", "put_hex_float", "put_hex_floats", "put_int", "put_ints",
    "put_text",
]  # fmt: skip

_INT = re.compile(rb"[+-]?[0-9]+")
_FLOAT = re.compile(
    rb"""[+-]? (?: 0x (?:[0-9a-f]+\.?[0-9a-f]* | \.[0-9a-f]+) (?:p[+-]?[0-9]+)?
                 | (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:e[+-]?[0-9]+)?
                 | inf(?:inity)? | nan )""",
    re.IGNORECASE | re.VERBOSE,
)
_DIGITS_THAT_FIT = 18
_AT_ONCE = 1 << 14


@builtin(native="scan_int")
def get_int(console: Console) -> int:
    """Reads an int after any white space, and leaves the character that follows it."""
    return _to_int(_scan(console, _INT, 1, "an int")[0])


@builtin(native="scan_float")
def get_float(console: Console) -> float:
    """Reads a float, decimal or as `0x1.8p+1`, and leaves the character that follows it."""
    return _to_float(_scan(console, _FLOAT, 1, "a number")[0])


@builtin(native="read_byte")
def get_byte(console: Console) -> int:
    """Reads one byte; -1 at the end of the input."""
    return console.read_byte()


@builtin(native="peek_byte")
def peek_byte(console: Console) -> int:
    """The next byte, which stays unread; -1 at the end of the input."""
    return console.peek_byte()


@builtin(native="read_char")
def get_char(console: Console) -> str:
    """Reads one character; empty at the end of the input."""
    return console.read_char()


@builtin
def get_line(console: Console) -> str:
    """Reads a line with its line end; empty at the end of the input."""
    return console.read_line(keep_end=True)


@builtin(writes=["a"])
def get_ints(console: Console, a: Array[int]) -> int:
    """Reads a count and that many ints into the array, and gives the count."""
    return _get_array(console, a, _INT, _to_ints, "an int")


@builtin(writes=["a"])
def get_floats(console: Console, a: Array[float]) -> int:
    """Reads a count and that many floats into the array, and gives the count."""
    return _get_array(console, a, _FLOAT, lambda words: map(_to_float, words), "a number")


@builtin(native="write_int")
def put_int(console: Console, n: int) -> None:
    """Prints an int, and nothing after it."""
    console.write(str(n))


@builtin(native="write_byte")
def put_byte(console: Console, code: int) -> None:
    """Prints the byte with that code, modulo 256."""
    console.write_bytes(bytes((code & 0xFF,)))


@builtin(native="write_text")
def put_text(console: Console, text: str) -> None:
    """Prints text, and nothing after it."""
    console.write(text)


@builtin(native="write_hex_float")
def put_hex_float(console: Console, x: float) -> None:
    """Prints a float as C's `%a` does: 3 is `0x1.8p+1`."""
    console.write(_hexadecimal(x))


@builtin
def put_ints(console: Console, n: int, a: Array[int]) -> None:
    """Prints a line with the count and the first `n` ints, as `2: 7 8`."""
    _put_array(console, n, a, lambda values: " %d" * len(values) % tuple(values))


@builtin
def put_hex_floats(console: Console, n: int, a: Array[float]) -> None:
    """Prints a line with the count and the first `n` floats, as `2: 0x1p+0 0x1.8p+1`."""
    _put_array(console, n, a, lambda values: "".join(f" {_hexadecimal(x)}" for x in values))


@builtin
def flush(console: Console) -> None:
    """Sends what has been printed."""
    console.flush()


@builtin
def exit(console: Console, status: int) -> None:
    """Ends the program, with that exit status modulo 256."""
    console.exit(status)


def _scan(console: Console, pattern: re.Pattern[bytes], count: int, expected: str) -> list[bytes]:
    words = console.scan(pattern, count)
    if len(words) < count:
        raise bad_input(console.read_token(), expected)
    return words


def _to_int(word: bytes) -> int:
    return int(word) if len(word) <= _DIGITS_THAT_FIT else parse_int(word.decode())


def _to_ints(words: list[bytes]) -> Iterable[int]:
    return map(int if max(map(len, words)) <= _DIGITS_THAT_FIT else _to_int, words)


def _to_float(word: bytes) -> float:
    if b"x" not in word and b"X" not in word:
        return float(word)
    try:
        return float.fromhex(word.decode())
    except OverflowError:
        return -math.inf if word.startswith(b"-") else math.inf


def _hexadecimal(x: float) -> str:
    digits, p, exponent = x.hex().partition("p")
    return f"{digits.rstrip('0').removesuffix('.')}{p}{exponent}"


def _get_array(
    console: Console,
    array: Array[Any],
    pattern: re.Pattern[bytes],
    convert: Callable[[list[bytes]], Iterable[Any]],
    expected: str,
) -> int:
    """As with `scanf`, elements stay as they are if the input ends before them."""
    count: int = get_int(console)
    _require_room(count, array)
    values: list[Any] = []
    while (missing := count - len(values)) > 0:
        words = console.scan(pattern, min(missing, _AT_ONCE))
        if not words and not console.has_token():
            break
        values += convert(words or _scan(console, pattern, 1, expected))
    array.fill(values, keep_rest=True)
    return count


def _put_array(
    console: Console, count: int, array: Array[Any], show: Callable[[list[Any]], str]
) -> None:
    _require_room(count, array)
    values = array.elements(count)
    if None in values:
        raise Fault("an element is read before it has a value", "unset-variable")
    console.write(f"{count}:")
    for start in range(0, count, _AT_ONCE):
        console.write(show(values[start : start + _AT_ONCE]))
    console.end_line()


def _require_room(count: int, array: Array[Any]) -> None:
    if count > array.size:
        message = f"the count is {count:,}, but the array holds {array.size:,}"
        raise Fault(message, "index-out-of-range")
