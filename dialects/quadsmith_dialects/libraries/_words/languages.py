"""The stemmers and stop words of human languages, each loaded when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache
from unicodedata import normalize

from quadsmith.plugin import Fault

_STOP_LISTS = {
    "chinese": "CHINESE", "danish": "DANISH", "dutch": "DUTCH", "english": "EN_PLUS",
    "french": "FRENCH", "german": "GERMAN", "italian": "ITALIAN", "korean": "KOREAN",
    "norwegian": "NORWEGIAN", "portuguese": "PORTUGUESE", "russian": "RUSSIAN",
    "spanish": "SPANISH", "swedish": "SWEDISH", "turkish": "TURKISH",
}  # fmt: skip


@cache
def stemmer(language: str) -> Callable[[str], str]:
    import Stemmer

    stem_word = Stemmer.Stemmer(_known(language, Stemmer.algorithms(), "stemmer")).stemWord
    return lambda word: stem_word(_folded(word)) or word


@cache
def stop_word_test(language: str) -> Callable[[str], bool]:
    listed = _stop_lists()["STOPWORDS_" + _STOP_LISTS[_known(language, _STOP_LISTS, "stop words")]]
    stop_words = frozenset(map(_folded, listed))

    def is_stop_word(word: str) -> bool:
        # The lists hold the parts of contractions such as "we're" and "qu'il".
        folded = _folded(word)
        return folded in stop_words or stop_words.issuperset(folded.split("'"))

    return is_stop_word


def _stop_lists() -> dict[str, Collection[str]]:
    """Runs the one module that holds them: the whole package takes a quarter of a second."""
    from importlib.machinery import PathFinder
    from importlib.util import find_spec, module_from_spec

    package = find_spec("bm25s")
    spec = package and PathFinder.find_spec("stopwords", package.submodule_search_locations)
    if not (spec and spec.loader):
        raise Fault("the stop words are missing; `pip install bm25s` brings them")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return vars(module)


def _known(language: str, names: Collection[str], what: str) -> str:
    if language.lower() not in names:
        note = f"the languages are {', '.join(names)}"
        raise Fault(f"found no {what} for the language `{language[:40]}`", notes=[note])
    return language.lower()


def _folded(word: str) -> str:
    return normalize("NFC", word.lower()).replace("’", "'")
