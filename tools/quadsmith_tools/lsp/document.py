"""One version of an open file, and what is known about it. Each part is found on first use."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property

from lsprotocol import types as lsp

from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.source import Source
from quadsmith.parsing.lexicon import Lexeme
from quadsmith.pipeline.analysis import Analysis
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith_vm.ir.addresses import Span

from .addresses import addresses
from .draft import Draft
from .names import Declaration, Names
from .positions import Positions
from .repair import repair


class Document:
    def __init__(self, uri: str, text: str, dialect: Dialect, encoding: str) -> None:
        self.uri = uri
        self.dialect = dialect
        self.encoding = encoding
        self.language = language_of(dialect)
        self.source = Source(text, uri)
        self.positions = Positions(text, self.source, encoding)

    @cached_property
    def analysis(self) -> Analysis:
        """That of the text as it is. The diagnostics come from this one alone."""
        return Analysis(self.source, self.dialect)

    @cached_property
    def draft(self) -> Draft:
        """The text, repaired if it needs that and allows it."""
        text, analysis = self.source.text, self.analysis
        is_broken = analysis.module is None and analysis.diagnostics[0].code == "syntax"
        return (repair(text, self.language) if is_broken else None) or Draft(text)

    @cached_property
    def draft_analysis(self) -> Analysis:
        if self.draft.text == self.source.text:
            return self.analysis
        return Analysis(Source(self.draft.text), self.dialect)

    @cached_property
    def lexemes(self) -> list[Lexeme]:
        """Cut as in the draft, where a missing quote does not turn the rest inside out."""
        lexemes = [*self.language.lexicon.scan(self.draft.kept), *self.draft.dropped]
        return sorted(lexemes, key=lambda lexeme: lexeme.start)

    @cached_property
    def tokens(self) -> list[Lexeme]:
        return [lexeme for lexeme in self.lexemes if lexeme.kind != "comment"]

    @cached_property
    def names(self) -> Names:
        return Names(self.draft_analysis, self.draft, self.tokens)

    @cached_property
    def addresses(self) -> dict[Span, range]:
        return addresses(self.draft_analysis, is_sound=not self.analysis.diagnostics)

    def tokens_before(self, offset: int) -> int:
        """How many begin before it."""
        return bisect_left(self.tokens, offset, key=lambda token: token.start)

    def word_at(self, position: lsp.Position) -> Lexeme | None:
        """The name or keyword that the cursor is on, or just after."""
        offset = self.positions.offset(position)
        index = self.tokens_before(offset)
        for token in reversed(self.tokens[max(0, index - 1) : index + 1]):
            if token.kind in ("name", "keyword") and token.start <= offset <= token.end:
                return token
        return None

    def declaration_at(self, position: lsp.Position) -> Declaration | None:
        word = self.word_at(position)
        return self.names.meanings.get(word) if word else None

    def range_of(self, token: Lexeme) -> lsp.Range:
        return self.positions.range((token.start, token.end))
