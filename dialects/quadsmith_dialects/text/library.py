"""The built-ins of `text`. All are called on a receiver."""

from __future__ import annotations

import math

from quadsmith.plugin import Array, Console, Fault, bad_input, builtin

from ..libraries import aggregates, arrays, strings, text_mining
from .cube import NUMBER, SENTENCE, WORD


@builtin
def median(a: Array[float]) -> float:
    """The middle value in sorted order, or the mean of the middle two."""
    return _unless_nan(a, aggregates.median(a))


@builtin
def mode(a: Array[float]) -> float:
    """The most frequent value; in a tie, the one that comes first."""
    return _unless_nan(a, aggregates.mode(a))


@builtin(name="readAll", first="replaced", takes=[WORD], gives=WORD)
def read_last_word(console: Console, word: str) -> str:
    """Takes the rest of the input, which for a word must have no white space inside."""
    rest = console.read_rest().strip()
    if len(rest.split(maxsplit=1)) != 1:
        raise bad_input(" ".join(rest.split()), "one word")
    return rest


def _unless_nan(a: Array[float], result: float) -> float:
    # The mean of two opposite infinities is NaN too, and that is no error.
    if math.isnan(result) and any(map(math.isnan, a.values())):
        raise Fault("the array holds a NaN")
    return result


# `str` means a sentence, for which a word may stand. These forms are there so that a word's
# result is a word again, or because a word is to be changed.
_ON_WORDS = [
    read_last_word,
    text_mining.lower.using(takes=[WORD], gives=WORD),
    text_mining.upper.using(takes=[WORD], gives=WORD),
    text_mining.replace.using(takes=[WORD, SENTENCE, WORD], gives=WORD),
    text_mining.stem.using(takes=[WORD], gives=WORD),
    text_mining.unique.using(takes=[WORD], gives=WORD),
    text_mining.top.using(takes=[WORD], gives=WORD),
    text_mining.remove_stopwords.using(takes=[WORD]),
]

_FUNCTIONS = [
    strings.length.using(takes=[WORD]),
    strings.word_count,
    strings.tokenize.using(gives=WORD),
    strings.remove,
    arrays.frequency.using(takes=[WORD]),
    arrays.search.using(takes=[WORD]),
    arrays.exists.using(takes=[WORD]),
    arrays.sort_in_place.using(name="sortWords", takes=[WORD]),
    arrays.sort_in_place.using(name="sortNumbers", takes=[NUMBER]),
    aggregates.mean,
    median,
    mode,
    arrays.size,
    arrays.count,
    *(
        function.using(gives=WORD) if function is text_mining.words else function
        for function in text_mining.TEXT_MINING
    ),
    *_ON_WORDS,
]

LIBRARY = [function.using(method=True) for function in _FUNCTIONS]
