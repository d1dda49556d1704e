"""The kinds of comment that a dialect can list."""

from __future__ import annotations


class Nested(tuple[str, str]):
    """The opening and the closing of a comment that may hold others of its kind."""

    __slots__ = ()


def nested(opening: str, closing: str) -> tuple[str, str]:
    """A comment that nests: `/* a /* b */ c */` is one comment."""
    return Nested((opening, closing))
