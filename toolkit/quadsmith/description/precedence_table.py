"""The precedence table, from which the parser makes the rule `expr`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..record import Record


class Level(Record):
    """Operators that bind equally tightly. A table lists its levels from loosest to tightest."""

    form: str
    symbols: tuple[str, ...]


def spellings(symbols: str | Sequence[str]) -> tuple[str, ...]:
    """Operators from a string with spaces between them, or from a list: `["and then", "or"]`.

    Only a list can hold any operator of several words. A string can hold `not in` and `is not`.
    """
    if isinstance(symbols, str):
        symbols = re.findall(r"(?:is not|not in)(?!\S)|\S+", symbols)
    return tuple(" ".join(symbol.split()) for symbol in symbols)


def left(symbols: str | Sequence[str]) -> Level:
    """Binary operators that group to the left: `(a - b) - c`."""
    return Level("left", spellings(symbols))


def right(symbols: str | Sequence[str]) -> Level:
    """Binary operators that group to the right: `a ^ (b ^ c)`."""
    return Level("right", spellings(symbols))


def nonassoc(symbols: str | Sequence[str]) -> Level:
    """Binary operators that do not chain: `a < b < c` is a syntax error."""
    return Level("nonassoc", spellings(symbols))


def prefix(symbols: str | Sequence[str]) -> Level:
    """Operators before their operand: `-a`."""
    return Level("prefix", spellings(symbols))


def postfix(symbols: str | Sequence[str]) -> Level:
    """Operators after their operand: `a!`."""
    return Level("postfix", spellings(symbols))
