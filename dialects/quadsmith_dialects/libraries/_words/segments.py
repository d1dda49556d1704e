"""Finds words. Python's `re` will not do: to it, a vowel sign ends a word."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain
from typing import Any

# A word may go on after an apostrophe, or after the joiners that Persian and Indic scripts use.
_WORD = r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*+(?:['’\u200c\u200d][\p{L}\p{M}\p{N}]++)*+"

# Maps each byte of UTF-8 that cannot be in a word to a space.
_BLANKS = bytes(c if c > 127 or chr(c).isalnum() or c == ord("'") else ord(" ") for c in range(256))

# Long text is split a block at a time, so that the pieces stay in the processor's cache.
_BLOCK_BYTES = 1 << 15


class _WordsOfPieces(dict[str, Sequence[str]]):
    """Searches each piece of text only once. Equal words then share one object, too."""

    def __missing__(self, piece: str) -> Sequence[str]:
        found = self[piece] = (piece,) if piece.isalnum() else pattern(_WORD).findall(piece)
        return found


def count_word_runs(text: str) -> int:
    return len(pattern(r"[\p{L}\p{M}\p{N}_]+").findall(text))


def find_words(text: str) -> list[str]:
    """All matches of `_WORD`, found several times faster than by the pattern alone."""
    data = text.encode(errors="replace").translate(_BLANKS) + b" "
    words_of, start = _WordsOfPieces(), 0
    found: list[str] = []
    while start < len(data):
        end = data.index(b" ", min(start + _BLOCK_BYTES, len(data) - 1)) + 1
        found += chain.from_iterable(map(words_of.__getitem__, data[start:end].decode().split()))
        start = end
    return found


def change_words(text: str, change: Callable[[str], str]) -> str:
    changed: str = pattern(_WORD).sub(lambda word: change(word[0]), text)
    return changed


@cache
def pattern(source: str) -> Any:
    import regex

    return regex.compile(source)
