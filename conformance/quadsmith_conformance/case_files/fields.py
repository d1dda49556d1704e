"""Checked access to the keys of one TOML table."""

from __future__ import annotations

import difflib
import re
import sys
import unicodedata
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from .cases import ERROR_CODES, ERROR_FAMILIES, CaseFileError


class Kind(NamedTuple):
    """The values that a key takes, and how a message describes them."""

    description: str
    accepts: Callable[[Any], bool]


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= sys.float_info.max


def _is_name(value: object) -> bool:
    """Not `str.isprintable`, which refuses the joiners in emoji and in Persian words."""
    if not isinstance(value, str) or not value.strip():
        return False
    return not any(unicodedata.category(character) in ("Cc", "Zl", "Zp") for character in value)


def _is_pattern(value: object) -> bool:
    try:
        return isinstance(value, str) and bool(re.compile(value))
    except (re.error, OverflowError, RecursionError):
        return False


def one_of(*words: str) -> Kind:
    return Kind("one of " + ", ".join(f'"{word}"' for word in words), lambda value: value in words)


TEXT = Kind("a string", lambda value: isinstance(value, str))
NAME = Kind("a string of one line, not empty", _is_name)
COUNT = Kind("a whole number above 0", lambda value: type(value) is int and value > 0)
AMOUNT = Kind("a number, 0 or more", _is_number)
SECONDS = Kind(
    "a number of seconds, above 0 and up to a day",
    lambda value: _is_number(value) and 0 < value <= 86_400,
)
TABLE = Kind("a table", lambda value: isinstance(value, dict))
FLAG = Kind("true or false", lambda value: isinstance(value, bool))
PATTERN = Kind("a regular expression", _is_pattern)
EXIT_STATUS = Kind("a number from 0 to 255", lambda value: type(value) is int and 0 <= value < 256)
COMPARISONS = ("exact", "lines", "characters", "values")
COMPARISON = one_of(*COMPARISONS)


def list_of(kind: Kind) -> Kind:
    return Kind(
        f"a list in which each item is {kind.description}",
        lambda value: isinstance(value, list) and all(map(kind.accepts, value)),
    )


def table_of(kind: Kind) -> Kind:
    return Kind(
        f"a table in which each value is {kind.description}",
        lambda value: isinstance(value, dict) and all(map(kind.accepts, value.values())),
    )


def either(first: Kind, second: Kind) -> Kind:
    return Kind(
        f"{first.description}, or {second.description}",
        lambda value: first.accepts(value) or second.accepts(value),
    )


def one_or_more(kind: Kind) -> Kind:
    return Kind(f"{kind.description}, or a list of such", either(kind, list_of(kind)).accepts)


def suggestion(word: str, known: Collection[str]) -> str:
    """The end of a message about an unknown word."""
    close = difflib.get_close_matches(word, known, n=1)
    return f"did you mean `{close[0]}`?" if close else "expected one of " + ", ".join(known)


class Fields:
    """A table whose keys and values have been checked. `where` begins its error messages."""

    def __init__(self, table: Mapping[str, Any], kinds: Mapping[str, Kind], where: str) -> None:
        self._table = table
        self.where = where
        for key, value in table.items():
            if key not in kinds:
                raise self.error(f"unknown key `{key}`; {suggestion(key, kinds)}")
            if not kinds[key].accepts(value):
                raise self.error(f"`{key}` must be {kinds[key].description}")

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def __getitem__(self, key: str) -> Any:
        if key not in self._table:
            raise self.error(f"`{key}` is missing")
        return self._table[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self._table.get(key, default)

    def each(self, key: str) -> list[Any]:
        """The values of a key that takes `one_or_more`."""
        value = self._table.get(key, [])
        return value if isinstance(value, list) else [value]

    def error(self, message: str) -> CaseFileError:
        return CaseFileError(f"{self.where}: {message}")


def error_code(fields: Fields, code: str | None) -> str | None:
    known = (*ERROR_CODES, *ERROR_FAMILIES)
    if code is not None and code not in known:
        raise fields.error(f"unknown error code `{code}`; {suggestion(code, known)}")
    return code
