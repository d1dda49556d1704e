"""From raw text to words, stems and counts.

An accented letter can be one code point or two. These functions take both for the same, and give
the composed form (NFC). To those that compare words, `’` is `'` and a soft hyphen is nothing. Those
on arrays skip unset elements, and empty ones too: that is what a filled array ends with in a
dialect whose variables are never unset.
"""

from __future__ import annotations

import math
from collections import Counter
from unicodedata import normalize

from quadsmith.plugin import Array, Console, Fault, builtin

from ._words.languages import content_of, stemmer, stop_words
from ._words.segments import change_words, find_words
from ._words.sentences import find_sentences
from ._words.spelling import comparable, lowered, visible

__all__ = [
    "TEXT_MINING", "contains", "counts", "lower", "ngrams", "read_all", "remove_stopwords",
    "replace", "sentences", "similarity", "stem", "top", "unique", "upper", "words",
]  # fmt: skip


@builtin(name="readAll", first="replaced")
def read_all(console: Console, text: str) -> str:
    """Takes the rest of the input, line ends included."""
    return console.read_rest()


@builtin
def lower(text: str) -> str:
    """The text in lower case."""
    return lowered(text)


@builtin
def upper(text: str) -> str:
    """The text in upper case."""
    return normalize("NFC", text.upper())


@builtin
def contains(text: str, part: str) -> bool:
    """Whether `part` occurs in the text, be it inside a word."""
    return comparable(part) in comparable(text)


@builtin
def replace(text: str, old: str, new: str) -> str:
    """A copy with `new` in place of each `old`, from the left. An empty `old` changes nothing."""
    if old:
        text = normalize("NFC", text).replace(normalize("NFC", old), new)
    return _composed(text)


@builtin
def stem(text: str, language: str) -> str:
    """The text with each word cut down to its lower-case stem, in a language such as "english"."""
    return change_words(visible(text), stemmer(language))


@builtin
def similarity(text: str, other: str) -> float:
    """The cosine of the two texts' word counts: 0 with no word in common, 1 with the same mix."""
    ours, theirs = (Counter(find_words(comparable(it))) for it in (text, other))
    shared = _dot(ours, theirs)
    return min(1.0, shared / math.sqrt(_dot(ours, ours) * _dot(theirs, theirs))) if shared else 0.0


@builtin(fills="clear")
def words(text: str) -> list[str]:
    """The words of any script, without punctuation; `it's` stays whole."""
    return find_words(visible(text))


@builtin(fills="clear")
def sentences(text: str) -> list[str]:
    """The sentences, each with its punctuation and on one line."""
    return list(find_sentences(normalize("NFC", text)))


@builtin(rank=1, fills="clear")
def ngrams(a: Array[str], n: int) -> list[str]:
    """Each run of `n` neighbouring elements, joined by spaces."""
    if n < 1:
        raise Fault(f"an n-gram has at least one word, not {n}")
    values = list(filter(None, a.values()))
    return [_composed(" ".join(values[at : at + n])) for at in range(len(values) - n + 1)]


@builtin(rank=1, fills="clear")
def unique(a: Array[str]) -> list[str]:
    """Each element once, in the order of first appearance."""
    return list(_tally(a))


@builtin(rank=1, fills="clear")
def top(a: Array[str], n: int) -> list[str]:
    """The `n` most frequent elements, the most frequent first; ties by first appearance."""
    if n < 0:
        raise Fault(f"cannot take {n} elements")
    return [word for word, _ in _tally(a).most_common(n)]


@builtin(rank=1, fills="clear")
def counts(a: Array[str], others: Array[str]) -> list[int]:
    """How often each element of `others` occurs in the array."""
    tally = {comparable(word): count for word, count in _tally(a).items()}
    return [tally.get(comparable(word), 0) for word in others.values() if word]


@builtin(name="removeStopwords", rank=1, first="changed")
def remove_stopwords(a: Array[str], language: str) -> None:
    """Drops a language's commonest words, such as `the` and `The`; the rest move to the front."""
    stop_words(language)  # An unknown language is an error even for an empty array.
    values = a.values()
    kept = {word: content_of(word, language) for word in set(values)}
    a.fill(filter(None, map(kept.__getitem__, values)))


def _composed(text: str) -> str:
    # `str` makes it new text even where a dialect marks some of its own with a subclass.
    return str(normalize("NFC", text))


def _tally(a: Array[str]) -> Counter[str]:
    """Each word under its first spelling. Counting comes first, so each is compared only once."""
    tally: Counter[str] = Counter()
    first_spellings: dict[str, str] = {}
    for spelling, count in Counter(a.values()).items():
        tally[first_spellings.setdefault(comparable(spelling), _composed(spelling))] += count
    del tally[""]
    return tally


def _dot(one: Counter[str], other: Counter[str]) -> int:
    return sum(count * other[word] for word, count in one.items())


TEXT_MINING = [
    read_all, lower, upper, contains, replace, stem, similarity, words, sentences, ngrams, unique,
    top, counts, remove_stopwords,
]  # fmt: skip
