"""The built-ins of `text`. All are called on a receiver."""

from __future__ import annotations

import math

from quadsmith.plugin import Array, Fault, builtin

from ..libraries import aggregates, arrays, strings
from .cube import NUMBER, SENTENCE, WORD


@builtin
def median(a: Array[float]) -> float:
    """The middle value in sorted order, or the mean of the middle two."""
    return _unless_nan(a, aggregates.median(a))


@builtin
def mode(a: Array[float]) -> float:
    """The most frequent value; in a tie, the one that comes first."""
    return _unless_nan(a, aggregates.mode(a))


def _unless_nan(a: Array[float], result: float) -> float:
    # The mean of two opposite infinities is NaN too, and that is no error.
    if math.isnan(result) and any(map(math.isnan, a.values())):
        raise Fault("the array holds a NaN")
    return result


# A word is accepted wherever a sentence is, unless it is to be changed or is in an array.
_OF_THE_LANGUAGE = [
    strings.length.using(takes=[WORD]),
    strings.word_count.using(takes=[SENTENCE]),
    strings.tokenize.using(takes=[SENTENCE], gives=WORD),
    strings.remove.using(takes=[SENTENCE, SENTENCE], gives=SENTENCE),
    arrays.frequency.using(takes=[WORD, SENTENCE]),
    arrays.search.using(takes=[WORD, SENTENCE]),
    arrays.exists.using(takes=[WORD, SENTENCE]),
    arrays.sort_in_place.using(name="sortWords", takes=[WORD]),
    arrays.sort_in_place.using(name="sortNumbers", takes=[NUMBER]),
    aggregates.mean,
    median,
    mode,
    arrays.size,
    arrays.size.using(takes=[SENTENCE]),
]

LIBRARY = [function.using(method=True) for function in _OF_THE_LANGUAGE]
