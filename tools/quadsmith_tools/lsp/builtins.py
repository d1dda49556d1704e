"""The built-ins that a call can mean."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith.library.overloads import Overload

from .document import Document
from .names import after_dot


def overloads_for(document: Document, name: str, index: int) -> list[Overload]:
    """Those that the name would mean as the token with this index, each signature once."""
    named = document.language.library.named(name)
    # In a grammar without the dot, the tokens do not tell whether a call has a receiver.
    if "." in document.language.lexicon.symbols and not after_dot(document.tokens, index):
        named = [overload for overload in named if not overload.builtin.method]
    return list({str(overload): overload for overload in named}.values())


def overloads_at(document: Document, index: int) -> list[Overload]:
    return overloads_for(document, document.tokens[index].text, index)


def summary(overloads: Sequence[Overload]) -> str:
    return " ".join(dict.fromkeys(overload.builtin.summary for overload in overloads)).strip()
