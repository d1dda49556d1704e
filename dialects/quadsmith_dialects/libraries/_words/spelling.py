"""Which differences between two spellings a reader does not see, or does not count."""

from __future__ import annotations

from unicodedata import normalize

# The soft hyphen, the word joiner, the byte-order mark, and the marks of writing direction.
_INVISIBLE = "\xad\u2060\ufeff\u200e\u200f"
_APOSTROPHES = "’ʼ＇"


def visible(text: str) -> str:
    """With its accents composed, and without the marks that only guide a typesetter."""
    if text.isascii():
        return text
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    return normalize("NFC", text)


def comparable(text: str) -> str:
    """The same for `Ann's` and `Ann’s`."""
    text = visible(text)
    for mark in _APOSTROPHES:
        text = text.replace(mark, "'")
    return text


def lowered(text: str) -> str:
    # Python would make two characters of `İ`.
    return normalize("NFC", normalize("NFC", text).replace("İ", "i").lower())


def folded(word: str, language: str) -> str:
    """Comparable and in lower case. In Turkish, that of `I` is `ı`."""
    word = comparable(word)
    return lowered(word.replace("I", "ı") if language == "turkish" else word)
