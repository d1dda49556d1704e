"""Finds a table's separator and its header, from its first rows.

The separator is the one that cuts most rows into equally many cells. In

    Marks, spring term
    name;mark
    Ana;7,5
    Luis;8

`;` gives three rows of two cells and `,` only two. The header is the first row that is about as
full as the table is wide, so a title above it is passed over.
"""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from .cells import is_value

Row = list[str]

_SEPARATORS = "\t;,|"
_NO_SEPARATOR = "\x1f"
_SAMPLE_ROWS = 200
_DECLARATION = re.compile(r'"?sep=([^\n])"?[;,\t]*\n', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?\d[\d.]*,\d+\s*")


class Shape(NamedTuple):
    text: str
    separator: str
    header: Row
    """Empty if the table has none."""
    first: int
    """The number of rows above the first one with data."""
    width: int

    def rows(self) -> Iterator[Row]:
        return islice(rows_of(self.text, self.separator), self.first, None)


def rows_of(text: str, separator: str) -> Iterator[Row]:
    """Raises csv.Error."""
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)


def is_blank(row: Row) -> bool:
    return not "".join(row).strip()


def shape_of(text: str) -> Shape:
    declared = _DECLARATION.match(text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text)
    rows = _sample(text, separator)
    filled = [at for at, row in enumerate(rows) if not is_blank(row)]
    if not filled:
        return Shape(text, separator, [], 0, 0)
    top = _top(rows, filled)
    if all(map(is_value, rows[top])):
        return Shape(text, separator, [], top, len(rows[top]))
    return Shape(text, separator, [cell.strip() for cell in rows[top]], top + 1, len(rows[top]))


def _sample(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(csv.Error):
        for row in islice(rows_of(text[: 1 << 20], separator), _SAMPLE_ROWS):
            rows.append(row)
    return rows


def _separator(text: str) -> str:
    def agreeing(separator: str) -> int:
        widths = Counter(len(row) for row in _sample(text, separator) if not is_blank(row))
        most = max((count for width, count in widths.items() if width > 1), default=0)
        # A mark that only a title or an odd cell holds separates nothing.
        return most if 2 * most >= widths.total() or most > 2 else 0

    best = max(_SEPARATORS, key=agreeing)
    if not agreeing(best) or (best == "," and _is_one_column_with_decimal_commas(text)):
        return _NO_SEPARATOR
    return best


def _is_one_column_with_decimal_commas(text: str) -> bool:
    lines = [line for line in text[: 1 << 16].split("\n")[:_SAMPLE_ROWS] if line.strip()]
    words = [at for at, line in enumerate(lines) if not is_value(line.strip('"'))]
    values = lines[words[-1] + 1 :] if words else lines
    is_narrow = any("," not in line for line in ([lines[words[-1]]] if words else values))
    return is_narrow and any(map(_DECIMAL_COMMA.fullmatch, values))


def _top(rows: list[Row], filled: list[int]) -> int:
    """The header, or else the first row of data."""

    def count(at: int) -> int:
        # The header of an index has an empty first cell.
        return sum(bool(cell.strip()) for cell in rows[at][1:]) + 1

    def is_text(at: int) -> bool:
        return not any(cell.strip() and is_value(cell) for cell in rows[at])

    width = max(map(count, filled))
    for position, at in enumerate(filled[:-1]):
        following = filled[position + 1]
        has_data_below = is_text(following) and not all(map(is_text, filled[position + 2 :]))
        is_set_apart = following > at + 1 or count(following) > count(at) or width == 1
        is_title = has_data_below and is_set_apart and not all(map(is_value, rows[at]))
        if (2 * count(at) > width or all(map(is_value, rows[at]))) and not is_title:
            return at
    return filled[-1]
