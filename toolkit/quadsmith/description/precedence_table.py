"""The precedence table, from which the parser makes the rule `expr`."""

from __future__ import annotations

from ..record import Record


class Level(Record):
    """Operators that bind equally tightly. A table lists its levels from loosest to tightest."""

    form: str
    symbols: tuple[str, ...]


def left(symbols: str) -> Level:
    """Binary operators, separated by spaces, that group to the left: `(a - b) - c`."""
    return Level("left", tuple(symbols.split()))


def right(symbols: str) -> Level:
    """Binary operators that group to the right: `a ^ (b ^ c)`."""
    return Level("right", tuple(symbols.split()))


def nonassoc(symbols: str) -> Level:
    """Binary operators that do not chain: `a < b < c` is a syntax error."""
    return Level("nonassoc", tuple(symbols.split()))


def prefix(symbols: str) -> Level:
    """Operators before their operand: `-a`."""
    return Level("prefix", tuple(symbols.split()))


def postfix(symbols: str) -> Level:
    """Operators after their operand: `a!`."""
    return Level("postfix", tuple(symbols.split()))
