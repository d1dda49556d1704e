"""What a behaviour can need of a language, besides phrases."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .phrasebook import Lacks, Phrasebook


class Trait(NamedTuple):
    holds: Callable[[Phrasebook], bool]
    otherwise: str


def _bits(book: Phrasebook, storage: type) -> int:
    return getattr(book.stored_as(storage), "bits", 0)


def _wraps(book: Phrasebook) -> bool | None:
    return getattr(book.stored_as(int), "wraps", None)


def _refuses_chains(book: Phrasebook) -> bool:
    levels = [level for level in book.dialect.operators if book["<"] in level.symbols]
    return all(level.form == "nonassoc" for level in levels)


DERIVED_TRAITS = {
    "ints": Trait(lambda book: _bits(book, int) > 0, "There is no int type."),
    "32-bit ints": Trait(lambda book: _bits(book, int) == 32, "No int has 32 bits."),
    "64-bit ints": Trait(lambda book: _bits(book, int) == 64, "No int has 64 bits."),
    "large numbers": Trait(
        lambda book: (_bits(book, int) or _bits(book, float)) == 64, "Numbers have only 32 bits."
    ),
    "ints that wrap": Trait(lambda book: _wraps(book) is True, "Ints do not wrap."),
    "overflow errors": Trait(lambda book: _wraps(book) is False, "Overflow is no error."),
    "int division": Trait(
        lambda book: book.has("div") or book.has("floor_div"), "No division gives an int."
    ),
    "32-bit floats": Trait(lambda book: _bits(book, float) == 32, "No float has 32 bits."),
    "64-bit floats": Trait(lambda book: _bits(book, float) == 64, "No float has 64 bits."),
    "unset variables": Trait(
        lambda book: book.dialect.unset_variables and "zero" not in book["declare"],
        "Every variable starts with a value.",
    ),
    "comparisons that do not chain": Trait(_refuses_chains, "A comparison can be compared."),
}
"""These follow from the dialect itself."""


def require(book: Phrasebook, need: str) -> None:
    """Raises Lacks."""
    if need not in DERIVED_TRAITS:
        book.require(need)
    elif not DERIVED_TRAITS[need].holds(book):
        raise Lacks(DERIVED_TRAITS[need].otherwise)
