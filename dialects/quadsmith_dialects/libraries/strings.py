"""Plain operations on text. They compare code points, so case and accents matter."""

from __future__ import annotations

import re
from unicodedata import category

from quadsmith.plugin import builtin

from ._words.segments import count_word_runs
from ._words.spelling import visible

__all__ = ["STRINGS", "length", "remove", "tokenize", "word_count"]

# Maps the word characters of ASCII to a letter, and all others to a space.
_ASCII_WORDS = bytes(ord("w" if chr(c).isalnum() or chr(c) == "_" else " ") for c in range(256))


@builtin
def length(text: str) -> int:
    """The number of characters (code points)."""
    return len(text)


@builtin(name="wordCount")
def word_count(text: str) -> int:
    """The number of runs of letters, digits and `_`, so that `it's` counts as two."""
    if text.isascii():
        return (b" " + text.encode().translate(_ASCII_WORDS)).count(b" w")
    return count_word_runs(visible(text))


@builtin(fills="keep")
def tokenize(text: str) -> list[str]:
    """The pieces between white space, with their punctuation. Later elements keep their values."""
    return text.split()


@builtin(first="changed")
def remove(text: str, part: str) -> str:
    """Deletes `part` wherever that cuts no word in two, and then all surplus spaces."""
    kept, start = [], 0
    at = text.find(part) if part else -1
    while at >= 0:
        end = at + len(part)
        if _is_inside_word(text, at) or _is_inside_word(text, end):
            at = text.find(part, at + 1)
        else:
            kept.append(text[start:at])
            start, at = end, text.find(part, end)
    rest = "".join(kept) + text[start:]
    return (re.sub("  +", " ", rest) if "  " in rest else rest).strip(" ")


def _is_inside_word(text: str, at: int) -> bool:
    return 0 < at < len(text) and _is_word_character(text[at - 1]) and _is_word_character(text[at])


def _is_word_character(character: str) -> bool:
    return character == "_" or category(character)[0] in "LMN"


STRINGS = [length, word_count, tokenize, remove]
