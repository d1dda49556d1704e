"""Lets a chart label its axis with the name of the column that it is given."""

from __future__ import annotations

from typing import Any

from quadsmith.plugin import Array

_COMPARED = 1_000


class ColumnNames:
    """An array is only its numbers, so a column is known by those."""

    def __init__(self) -> None:
        self._names: dict[tuple[int, str], str] = {}

    def note(self, name: str, values: list[float]) -> None:
        self._names[len(values), repr(values[:_COMPARED])] = name

    def of(self, array: Array[Any], otherwise: str) -> str:
        return self._names.get((array.size, repr(array.elements(_COMPARED))), otherwise)
