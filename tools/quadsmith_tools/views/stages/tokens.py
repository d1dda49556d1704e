"""The tokens of a source. It need not parse."""

from __future__ import annotations

from collections.abc import Iterator

from quadsmith.parsing.layout import with_layout
from quadsmith.pipeline.analysis import Analysis
from quadsmith.pipeline.listing import Data
from quadsmith.prepared.prepared_dialect import language_of

from .columns import aligned, one_line, place


def rows(analysis: Analysis) -> Iterator[Data]:
    source, lexicon = analysis.source, language_of(analysis.dialect).lexicon
    lexemes = lexicon.scan(source.text)
    for lexeme in with_layout(lexicon, source.text, lexemes) if lexicon.layout else lexemes:
        span, text = (lexeme.start, lexeme.end), "" if lexeme.is_layout else lexeme.text
        yield {"kind": lexeme.kind, "text": text, "span": span, "place": place(source, span)}


def lines(analysis: Analysis) -> Iterator[str]:
    cells = [[row["place"], row["kind"], one_line(row["text"])] for row in rows(analysis)]
    return aligned([["place", "kind", "text"], *cells])
