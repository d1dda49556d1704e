"""Words the errors of a source that does not parse."""

from __future__ import annotations

from ..diagnostics import Diagnostic, listed
from ..source import Source
from .matching import Progress
from .parser import Parser


def syntax_errors(parser: Parser, source: Source, progress: Progress) -> list[Diagnostic]:
    """`progress` is that of the failed parse."""
    lexemes = [item for item in parser.lexicon.scan(source.text) if item.kind != "comment"]
    found = next((item for item in lexemes if item.end > progress.farthest), None)
    before = [item for item in lexemes if item.end <= progress.farthest]
    previous_end = before[-1].end if before else 0
    expected = list(dict.fromkeys(progress.expected))
    if found is None:
        message = f"expected {listed(expected)}, found the end of the file"
        return [Diagnostic(source, "syntax", message, (previous_end, previous_end))]
    if found.kind.startswith("unclosed-"):
        message = f"this {found.kind.removeprefix('unclosed-')} is never closed"
        return [Diagnostic(source, "syntax", message, (found.start, found.start + 1))]
    if "`;`" in expected and "\n" in source.text[previous_end : found.start]:
        return [Diagnostic(source, "syntax", "expected `;`", (previous_end, previous_end))]
    message = f"expected {listed(expected)}, found `{found.text[:40]}`"
    return [Diagnostic(source, "syntax", message, (found.start, found.end))]
