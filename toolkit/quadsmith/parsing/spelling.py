"""When two spellings are the same word: accents saved in either way, and letters in any case."""

from __future__ import annotations

# In Turkish the dotted and the dotless i are two letters, each with a capital of its own.
_TURKISH_LOWER = {ord("I"): "ı", ord("İ"): "i"}
_TURKISH_UPPER = {ord("i"): "İ"}


def continues_word(character: str) -> bool:
    """Whether it is a letter, digit, accent or underscore, in any script."""
    return f"a{character}".isidentifier()


def composed(text: str) -> str:
    """An accented letter can be saved as one character, or as two. This gives the one."""
    if text.isascii():
        return text
    from unicodedata import normalize

    return normalize("NFC", text)


def caseless_forms(word: str) -> tuple[str, str]:
    """Two words differ only in case if they share one of these: `SCHLIESSE` and `schließe`."""
    word = composed(word)
    return word.casefold(), word.translate(_TURKISH_LOWER).casefold()


def written_forms(word: str, ignore_case: bool) -> list[str]:
    """Enough ways to write a word to show each length and first character that it can have."""
    forms = [word]
    if ignore_case:
        forms += [*caseless_forms(word), word.upper(), word.translate(_TURKISH_UPPER).upper()]
    if not all(map(str.isascii, forms)):
        from unicodedata import normalize

        forms += [normalize(way, form) for way in ("NFC", "NFD") for form in forms]
    return list(dict.fromkeys(forms))
