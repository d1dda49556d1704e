"""A program's quads as a table in HTML, for notebooks."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from .compiled import Compiled
from .listing import Listing, textbook_fields

_MOST_ROWS = 1_000


def quad_table(compiled: Compiled) -> str:
    listing, quads = Listing(compiled), compiled.code.quads
    starts = {function.start: function.name for function in compiled.code.functions}
    rows = [_row("th", ["function", "#", "op", "left", "right", "result", "line"])]
    for number, quad in enumerate(quads[:_MOST_ROWS]):
        listed = listing.quad(number, quad)
        fields = textbook_fields(listed).values()
        rows.append(
            _row("td", [starts.get(number, ""), number, listed["op"], *fields, listed["line"]])
        )
    if len(quads) > _MOST_ROWS:
        rows.append(_row("td", [f"and {len(quads) - _MOST_ROWS:,} more"]))
    # The classes keep a notebook from taking text between two dollar signs for a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


def _row(tag: str, cells: Iterable[object]) -> str:
    shown = (f'<{tag} style="text-align: left">{escape(str(cell))}</{tag}>' for cell in cells)
    return f"<tr>{''.join(shown)}</tr>\n"
