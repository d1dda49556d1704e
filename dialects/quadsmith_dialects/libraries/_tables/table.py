"""A table's columns, and the errors that name a row and a column of it."""

from __future__ import annotations

import csv
import math
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import chain, islice
from operator import itemgetter

from quadsmith.plugin import Fault

from .cells import BadCell, decimal_mark, numbers
from .shape import Row, is_blank, shape_of

# Rows are taken apart in batches, so that a million lists never live at once.
_BATCH = 500
_MOST_LISTED = 30
_TOTALS = ("total", "totals", "grand total", "sum", "suma", "summe", "gesamt", "totale")
_TOO_MANY = "a cell that holds the separator, as a decimal comma does, needs quotes"
_TOO_FEW = "if it is a remark and no part of the table, remove it"


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


class Table:
    def __init__(self, text: str) -> None:
        self._shape = shape_of(text)
        self.columns: list[list[str]] = [[] for _ in range(self._shape.width)]
        self._numbers: dict[int, list[float]] = {}
        rows = self._shape.rows()
        try:
            while batch := list(islice(rows, _BATCH)):
                self._add([row for row in batch if row and (row[0].strip() or not is_blank(row))])
        except csv.Error as error:
            raise self._unreadable(error) from None

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def find(self, column: str | int) -> int:
        header, width = self._shape.header, self._shape.width
        if not width:
            raise Fault("the input holds no table", "end-of-input")
        if isinstance(column, int):
            found = [column] if 0 <= column < width else []
        else:
            found = [at for at, name in enumerate(header) if name == column] or [
                at for at, name in enumerate(header) if _folded(name) == _folded(column)
            ]
        if len(found) > 1:
            notes = [f"give its number instead, counted from 0: {' or '.join(map(str, found))}"]
            raise Fault(f"the table has {len(found)} columns named `{column}`", "bad-input", notes)
        if not found:
            raise Fault(f"the table has no column `{column}`", "bad-input", self._known(column))
        return found[0]

    def name(self, at: int) -> str:
        return "".join(self._shape.header[at : at + 1]) or f"column {at}"

    def numbers(self, at: int) -> list[float]:
        if at not in self._numbers:
            try:
                self._numbers[at] = self._without_total(numbers(self.columns[at], self._mark(at)))
            except BadCell as bad:
                name = "".join(self._shape.header[at : at + 1])
                column = f"column `{name}`" if name else f"column {at}"
                message = f"in row {self._row_number(bad.index)}, {column}: {bad.problem}"
                raise Fault(message, "bad-input", bad.notes) from None
        return self._numbers[at]

    def _without_total(self, values: list[float]) -> list[float]:
        """A last row of totals would count as one more observation."""
        if values[2:] and any(_folded(cells[-1]).rstrip(":") in _TOTALS for cells in self.columns):
            above = sum(value for value in values[:-1] if value == value)
            if math.isclose(above, values[-1], rel_tol=1e-3):
                problem = "this is the total of the rows above"
                raise BadCell(len(values) - 1, problem, "remove that row from the table")
        return values

    def _mark(self, at: int) -> str | None:
        others = chain.from_iterable(column[:_BATCH] for column in self.columns)
        mark = decimal_mark(self.columns[at][:_BATCH]) or decimal_mark(others)
        if mark is None and "," in (joined := "".join(self.columns[at])):
            return decimal_mark(self.columns[at])
        # Semicolons come from where a point may well separate thousands.
        if mark is None and self._shape.separator == ";" and "." in joined:
            return decimal_mark(self.columns[at])
        return mark or "."

    def _add(self, rows: list[Row]) -> None:
        width = self._shape.width
        if set(map(len, rows)) != {width}:
            for index, row in enumerate(rows, len(self)):
                if len(row) == 1 < width or not is_blank(row[width:]):
                    count = f"{len(row)} cells" if row[1:] else "one cell"
                    message = f"row {self._row_number(index)} has {count}, not {width}"
                    raise Fault(message, "bad-input", [_TOO_MANY if row[1:] else _TOO_FEW])
                row += [""] * (width - len(row))
        for at, column in enumerate(self.columns):
            column += map(itemgetter(at), rows)

    def _numbered(self) -> Iterator[tuple[int, Row]]:
        """As a spreadsheet counts: from 1, with the title, the header and the empty rows."""
        return enumerate(self._shape.rows(), self._shape.first + 1)

    def _row_number(self, index: int) -> int:
        filled = (number for number, row in self._numbered() if not is_blank(row))
        return next(islice(filled, index, None))

    def _unreadable(self, error: csv.Error) -> Fault:
        last = self._shape.first
        try:
            for last, _ in self._numbered():  # noqa: B007
                pass
        except csv.Error:
            last += 1
        cause = "a quote is not closed where its cell ends"
        return Fault(f"in row {last}: {error if 'limit' in str(error) else cause}", "bad-input")

    def _known(self, column: str | int) -> list[str]:
        names = list(filter(None, self._shape.header))
        notes = [f"did you mean `{it}`?" for it in get_close_matches(str(column), names, 1, 0.7)]
        listed = ", ".join(f"`{name}`" for name in names[:_MOST_LISTED])
        notes += [f"its columns are {listed}{', ...' * (len(names) > _MOST_LISTED)}"] * bool(names)
        if isinstance(column, int) or not names:
            lacks = "" if names else "it has no header; "
            notes.append(f"{lacks}by number, the columns are 0 to {self._shape.width - 1}")
        return notes
