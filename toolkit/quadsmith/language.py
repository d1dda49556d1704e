"""A dialect made ready for use."""

from __future__ import annotations

from functools import cached_property

from .dialect import Dialect, validate
from .lexicon import Lexicon
from .library import Library
from .parsing.notation import Notation, read_notation
from .parsing.parser import Parser


class Language:
    """What is derived from a dialect, each part on first use. No compilation changes it."""

    def __init__(self, dialect: Dialect) -> None:
        validate(dialect)
        self.dialect = dialect
        self.library = Library(dialect)

    @cached_property
    def notation(self) -> Notation:
        return read_notation(self.dialect)

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.dialect, self.notation)

    @cached_property
    def parser(self) -> Parser:
        return Parser(self.dialect, self.notation, self.lexicon)

    def verify(self) -> None:
        """Raise PluginError now for any mistake that would only show on first use."""
        from .hosting import host_functions

        assert self.parser
        for overload in self.library.overloads():
            host_functions(overload)


def language_of(dialect: Dialect) -> Language:
    # Kept on the dialect, so that both go away together.
    if "_language" not in vars(dialect):
        vars(dialect)["_language"] = Language(dialect)
    language: Language = vars(dialect)["_language"]
    return language
