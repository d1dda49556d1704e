"""The stemmers and stop words of human languages, each loaded when it is first needed.

The folder `stop_words` has each language's articles, pronouns, auxiliary verbs, prepositions,
conjunctions and commonest adverbs. The lists are model-written.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from functools import cache

from quadsmith.plugin import Fault

from .spelling import folded

_STOP_LISTS = os.path.join(os.path.dirname(__file__), "stop_words")

# These join an article or pronoun to the next word: `l'arbre`, `dell'anno`.
_ELIDING = ("french", "italian")


@cache
def stemmer(language: str) -> Callable[[str], str]:
    try:
        import Stemmer
    except ImportError:
        note = 'install it with `pip install "pystemmer>=3"`'
        raise Fault("stemming needs PyStemmer, which is not installed", notes=[note]) from None

    language = _known(language, Stemmer.algorithms(), "stemmer")
    stem_word = Stemmer.Stemmer(language).stemWord
    return lambda word: stem_word(folded(word, language)) or word


def stop_word_languages() -> list[str]:
    return sorted(name.removesuffix(".txt") for name in os.listdir(_STOP_LISTS))


@cache
def stop_words(language: str) -> frozenset[str]:
    name = _known(language, stop_word_languages(), "stop words")
    with open(os.path.join(_STOP_LISTS, f"{name}.txt"), encoding="utf-8") as file:
        return frozenset(file.read().split())


def content_of(word: str, language: str) -> str:
    """Nothing for a stop word, `arbre` for `l'arbre`, and any other word as it is."""
    listed, language = stop_words(language), language.lower()
    # The lists hold the parts of contractions such as "we're" and "qu'il".
    parts = folded(word, language).split("'")
    if listed.issuperset(parts):
        return ""
    if language in _ELIDING and parts[0] in listed and " " not in word:
        return content_of(word[len(parts[0]) + 1 :], language)
    return word


def _known(language: str, names: Collection[str], what: str) -> str:
    if language.lower() not in names:
        note = f"the languages are {', '.join(names)}"
        raise Fault(f"found no {what} for the language `{language[:40]}`", notes=[note])
    return language.lower()
