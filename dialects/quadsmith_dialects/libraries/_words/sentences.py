"""Cuts text into sentences.

Each closing mark before white space is a candidate. `!` and `?` end a sentence, but a point may
belong to an abbreviation, so the words on both sides decide. As in Unicode's rules (UAX #29), a
small letter goes on with the sentence: "at 5 p.m. in town". After an initial, a capital proves
nothing: "J. R. Smith" goes on, and "plan B. It failed" ends, since `it` is no name.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .languages import stop_words
from .segments import pattern

_CANDIDATE = r"""(?x)
      (?<![\p{STerm}…]) (?: [。！？]++ [\p{Pe}\p{Pf}]*+        # These need no space after them.
    | (?P<mark> [\p{STerm}…]++ ) (?P<quote> [\p{Pe}\p{Pf}"']*+ )
      (?: \[ [^\]\n]{1,20} \] | [⁰¹²³⁴-⁹] )*+                  # Footnotes.
      (?= \s++ [\p{Ps}\p{Pi}"'¿¡]*+ (?P<next> [\p{L}\p{N}]{0,20}+ \.?) ) )
    | \n [^\S\n]*+ \n
"""
_LAST_WORD = r"(?r)[\p{L}\p{N}.]*"
_INITIALS = r"\p{Lu}|(?:\p{L}{1,2}\.)+\p{L}"
_LONGEST_ABBREVIATION = 12

# These never end a sentence. A title has a capital, unlike the `ms` of "20 ms."
_TITLES = {"Mr", "Mrs", "Ms", "Dr", "Dra", "Prof", "Sr", "Sra", "Srta", "Mme", "Mlle", "Rev"}
_LINKS = {"mr", "mrs", "dr", "dra", "prof", "sra", "srta", "vs", "cf", "e.g", "i.e", "z.b", "bzw"}
# These may, but not before a number or a small letter.
_ABBREVIATIONS = {
    "al", "approx", "aug", "ca", "ch", "dec", "eq", "etc", "feb", "fig", "inc", "jan", "jr", "ltd",
    "nov", "nr", "oct", "p", "pp", "sec", "sept", "vol",
}  # fmt: skip
_BEFORE_NAMES = {"St", "Mt", "Gen", "Capt", "Lt", "Sgt"}


def find_sentences(text: str) -> Iterator[str]:
    """Each on one line, with single spaces."""
    start = 0
    for candidate in pattern(_CANDIDATE).finditer(text):
        if candidate["mark"] and _goes_on(text, start, candidate):
            continue
        if pieces := text[start : candidate.end()].split():
            yield " ".join(pieces)
        start = candidate.end()
    if pieces := text[start:].split():
        yield " ".join(pieces)


def _goes_on(text: str, start: int, candidate: Any) -> bool:
    following: str = candidate["next"]
    at = candidate.start()
    is_small = following[:1].islower()
    if candidate["quote"] and is_small:
        return True
    if candidate["mark"] != "." or candidate[0] != ".":
        return False
    word = pattern(_LAST_WORD).match(text, max(start, at - _LONGEST_ABBREVIATION), at)[0]
    if word in _TITLES or word.lower() in _LINKS:
        return True
    if word in _BEFORE_NAMES or pattern(_INITIALS).fullmatch(word):
        is_initial = len(following) == 2 and following.endswith(".")
        return is_small or is_initial or following.lower() not in stop_words("english")
    if word.lower() in _ABBREVIATIONS or word == "No":
        return is_small or following[:1].isdigit()
    # Text without capitals would otherwise be one sentence.
    return is_small and text[start : start + 80].lstrip()[:1].isupper()
