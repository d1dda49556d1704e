"""The standard library of `tiger`."""

from __future__ import annotations

from quadsmith.plugin import INT, STRING, Checker, Fault, builtin, on
from quadsmith.syntax import Binary, Call, Expression, Length, Unary

from ..libraries import stdio


@builtin(name="ord", native="text_code")
def code(s: str) -> int:
    """The code of the first character; -1 for the empty string."""
    return ord(s[0]) if s else -1


@builtin(name="chr", native="text_of_code")
def character(i: int) -> str:
    """The string of the one character with that code, from 0 to 255."""
    if not 0 <= i <= 255:
        raise Fault(f"`chr` takes a code from 0 to 255, but gets {i}")
    return chr(i)


@builtin(native="text_slice")
def substring(s: str, first: int, n: int) -> str:
    """The `n` characters from `first` on, counted from 0."""
    if first < 0 or n < 0 or first + n > len(s):
        raise Fault(f"a string of length {len(s)} has no {n} characters from index {first} on")
    return s[first : first + n]


@builtin
def size(s: str) -> int:
    """The number of characters."""
    return len(s)


@builtin
def concat(a: str, b: str) -> str:
    """One string after the other."""
    return a + b


@builtin(name="not")
def is_zero(i: int) -> int:
    """1 for 0, and 0 for anything else."""
    return int(i == 0)


@on(Call)
def as_quads(node: Call, checker: Checker) -> Expression | None:
    """Three of the functions are single quads, unless the program has its own of that name."""
    if node.name not in ("size", "concat", "not") or checker.lookup(node.name):
        return None
    arguments, types = node.arguments, list(map(checker.type_of, node.arguments))
    if node.name == "size" and types == [STRING]:
        return Length(arguments[0])
    if node.name == "concat" and types == [STRING, STRING]:
        return Binary(arguments[0], node.name, arguments[1])
    return Unary(node.name, arguments[0]) if node.name == "not" and types == [INT] else None


LIBRARY = [
    stdio.put_text.using(name="print"),
    stdio.put_int.using(name="printi"),
    stdio.get_char.using(name="getchar"),
    stdio.flush,
    stdio.exit,
    code,
    character,
    substring,
    size,
    concat,
    is_zero,
]
