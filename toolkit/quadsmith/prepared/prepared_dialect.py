"""A dialect made ready for use."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ..description.dialect import Dialect
from ..library.lookup import Library
from ..parsing.lexicon import Lexicon
from ..parsing.notation import Notation, read_notation
from ..parsing.parser import Parser
from .validation import validate, validate_coverage, validate_words

if TYPE_CHECKING:
    from .habits import Equivalents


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
        lexicon = Lexicon(self.dialect, self.notation)
        validate_words(self.dialect, lexicon)
        return lexicon

    @cached_property
    def parser(self) -> Parser:
        return Parser(self.dialect, self.notation, self.lexicon)

    @cached_property
    def equivalents(self) -> Equivalents:
        from .habits import Equivalents

        return Equivalents(self.dialect, self.notation)

    def verify(self) -> None:
        """Raise PluginError now for any mistake that would only show on first use."""
        from ..library.vm_adapters import verify_native_forms

        assert self.parser
        verify_native_forms(self.library.overloads())
        validate_coverage(self.dialect)


def language_of(dialect: Dialect) -> Language:
    # Kept on the dialect, so that both go away together.
    if "_language" not in vars(dialect):
        vars(dialect)["_language"] = Language(dialect)
    language: Language = vars(dialect)["_language"]
    return language
