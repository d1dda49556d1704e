"""What to colour, and in which order, whatever the editor."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from quadsmith.parsing.spelling import continues_word

Highlighting = dict[str, Any]

_WORD_LISTS = {
    "keywords": "keyword",
    "types": "type",
    "constants": "constant",
    "builtins": "builtin",
}


class Region(NamedTuple):
    """A comment or string. Without `close` it ends with its line."""

    style: str
    open: str
    close: str | None
    multiline: bool
    escapes: bool = False
    nests: bool = False
    ignore_case: bool = False


class Words(NamedTuple):
    """Any of the spellings, but not the start of a longer word."""

    style: str
    spellings: list[str]
    ignore_case: bool


class Symbols(NamedTuple):
    style: str
    spellings: list[str]


class Number(NamedTuple):
    style: str = "number"


class Name(NamedTuple):
    """Takes a whole word, so that no other rule finds a keyword or a number inside it."""

    style: str = "name"


Rule = Region | Words | Symbols | Number | Name


def word_edges(mark: str) -> tuple[bool, bool]:
    """Whether a comment's mark begins and ends like a word. It then counts only as a whole one."""
    return continues_word(mark[0]), continues_word(mark[-1])


def language_id(dialect_name: str) -> str:
    """What editors call the dialect. They have languages of their own with names like `text`."""
    return "quadsmith_" + re.sub(r"[^a-z0-9]", "_", dialect_name.lower())


def rules(data: Highlighting) -> Iterator[Rule]:
    """Of the rules that match at one place, the first counts."""
    for comment in data["comments"]:
        opening, closing, nests = comment["open"], comment["close"], comment.get("nests", False)
        yield Region("comment", opening, closing, bool(closing), False, nests, data["ignore_case"])
    for string in data["strings"]:
        quote = string["quote"]
        yield Region("string", quote, quote, string["multiline"], string["escapes"])
    for key, style in _WORD_LISTS.items():
        if data[key]:
            yield Words(style, sorted(data[key], key=len, reverse=True), data["ignore_case"])
    yield Number()

    # The longest first, so that the punctuation `<-` is not taken for the operator `<`.
    symbols = [(-len(symbol), "operator", symbol) for symbol in data["operators"]]
    symbols += [(-len(symbol), "punctuation", symbol) for symbol in data["punctuation"]]
    for (_, style), group in groupby(sorted(symbols), key=lambda row: row[:2]):
        yield Symbols(style, [symbol for *_, symbol in group])
    yield Name()
