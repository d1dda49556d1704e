"""The table on standard input, as a spreadsheet saves it. The first call reads all of it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from quadsmith.plugin import FLOAT, INT, Array, Console, Fault, array_of, builtin

from ._numeric import missing
from ._tables.names import ColumnNames

if TYPE_CHECKING:
    from ._tables.table import Table

__all__ = [
    "TABLES", "cell", "column", "count_missing", "first_floats", "first_ints", "is_missing", "rows",
]  # fmt: skip


class _Input:
    _table: Table | None = None

    def table(self, console: Console) -> Table:
        if self._table is None:
            from ._tables.table import Table

            self._table = Table(console.read_rest())
        return self._table


@builtin(gives=array_of(FLOAT, shared=True))
def column(given: _Input, names: ColumnNames, console: Console, which: str | int) -> list[float]:
    """A column of the table on standard input, by its name or by its number from 0."""
    table = given.table(console)
    at = table.find(which)
    names.note(table.name(at), table.numbers(at))
    return table.numbers(at)


@builtin
def rows(given: _Input, console: Console) -> int:
    """The number of rows of the table, without its header and its empty rows."""
    return len(given.table(console))


@builtin
def cell(given: _Input, console: Console, row: int, which: str | int) -> str:
    """The text of a cell, by its row from 0 and its column."""
    table = given.table(console)
    cells = table.columns[table.find(which)]
    if not 0 <= row < len(cells):
        message = f"there is no row {row}; the table has {len(cells):,}, counted from 0"
        raise Fault(message, "index-out-of-range")
    return cells[row].strip()


@builtin(name="countMissing")
def count_missing(a: Array[float]) -> int:
    """The number of missing values."""
    return len(a.values()) - len(missing.listed_present(a))


@builtin(name="isMissing")
def is_missing(x: float) -> bool:
    """Whether the value is a missing one."""
    return missing.is_missing(x)


def _first(a: Array[int] | Array[float], n: int) -> list[Any]:
    if not 0 <= n <= a.size:
        raise Fault(f"an array of {a.size:,} elements has no first {n:,}", "index-out-of-range")
    if None in (values := a.elements(n)):
        raise Fault("an element is read before it has a value", "unset-variable")
    return values


@builtin(name="first", rank=1, gives=array_of(INT, shared=True))
def first_ints(a: Array[int], n: int) -> list[int]:
    """The first `n` elements, for an array that is only partly filled."""
    return _first(a, n)


@builtin(name="first", rank=1, gives=array_of(FLOAT, shared=True))
def first_floats(a: Array[float], n: int) -> list[float]:
    """The first `n` elements, for an array that is only partly filled."""
    return _first(a, n)


TABLES = [column, rows, cell, count_missing, is_missing, first_ints, first_floats]
