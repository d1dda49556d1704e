"""Rows of cells as lines of text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from quadsmith.diagnostics.rendering import display_width, printable, shortened
from quadsmith.diagnostics.source import Source

_LONGEST_CELL = 80


def one_line(text: str) -> str:
    return printable(shortened(text.replace("\n", "\\n"), _LONGEST_CELL))


def place(source: Source, span: Sequence[int] | None) -> str:
    return "" if span is None else "{}:{}".format(*source.position(span[0]))


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, strict=True)
        yield "  ".join(
            cell + " " * (width - display_width(cell)) for cell, width in cells
        ).rstrip()
