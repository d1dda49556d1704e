"""The types and operators of `text`. A word may stand wherever a sentence is due."""

from __future__ import annotations

from quadsmith.plugin import (
    BOOL,
    Cube,
    Op,
    Type,
    builtin,
    convert,
    left,
    nonassoc,
    prefix,
    rule,
    widen,
)

NUMBER = Type("number", float)
WORD = Type("word", str)
SENTENCE = Type("sentence", str)

# Sentence comes first, so that `str` in a built-in's signature takes either kind of text.
TYPES = (NUMBER, BOOL, SENTENCE, WORD)

OPERATORS = [
    left("|"),
    left("&"),
    prefix("!"),
    nonassoc("< > == !="),
    left("+ -"),
    left("* /"),
    prefix("-"),
]


@builtin
def join(first: str, second: str) -> str:
    """Both texts with a space between them, or with none if either is empty."""
    return f"{first} {second}" if first and second else str(first or second)


CUBE = Cube(
    rule("+ - *", NUMBER, NUMBER, gives=NUMBER),
    rule("/", NUMBER, NUMBER, gives=NUMBER, op=Op.CHECKED_DIV),
    rule("-", NUMBER, gives=NUMBER),
    rule("< > == !=", NUMBER, NUMBER, gives=BOOL),
    rule("+", SENTENCE, SENTENCE, gives=SENTENCE, op=join),
    rule("== !=", SENTENCE, SENTENCE, gives=BOOL),
    rule("&", BOOL, BOOL, gives=BOOL, op=Op.AND),
    rule("|", BOOL, BOOL, gives=BOOL, op=Op.OR),
    rule("!", BOOL, gives=BOOL),
    widen(WORD, SENTENCE),
    convert(WORD, SENTENCE),
    indexes=[NUMBER],
)
