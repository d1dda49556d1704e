"""Turns the cells of a column into numbers.

`1,5` and `1.234,5` can only have a decimal comma, and `1.5` only a decimal point. `1,234` can have
either, so it is read as the other numbers of its table are, and refused if they do not tell.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from contextlib import suppress

from .._numeric.missing import MISSING

_ABSENT = frozenset(["", "na", "n/a", "#n/a", "nan", "null"])
_OTHER_MARK = {".": ",", ",": "."}
_SPACES = " \u00a0\u202f\u2009'’"
_PLAIN = b"0123456789.+-eE "
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9][0-9]{{0,2}}(?:[{other}{_SPACES}][0-9]{{3}})+|[0-9]+)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )
    for mark, other in _OTHER_MARK.items()
}
_AS_PYTHON = {
    mark: str.maketrans(mark, ".", other + _SPACES) for mark, other in _OTHER_MARK.items()
}
_AS_ASCII = str.maketrans("−０１２３４５６７８９．", "-0123456789.")
_MARK_NAMES = {".": "point", ",": "comma"}


class BadCell(Exception):
    def __init__(self, index: int, problem: str, *notes: str) -> None:
        self.index, self.problem, self.notes = index, problem, notes


def _tidy(cell: str) -> str:
    return cell.strip() if cell.isascii() else cell.strip().translate(_AS_ASCII)


def is_value(cell: str) -> bool:
    """Whether it is a number or missing, and so no name."""
    cell = _tidy(cell)
    return cell.lower() in _ABSENT or any(form.fullmatch(cell) for form in _NUMBER.values())


def decimal_mark(cells: Iterable[str]) -> str | None:
    """That of the first number which can be read in only one way."""
    for cell in map(_tidy, cells):
        if "." in cell or "," in cell:
            marks = [mark for mark, form in _NUMBER.items() if form.fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
    return None


def numbers(cells: list[str], mark: str | None) -> list[float]:
    """Without a `mark`, no cell may depend on it. Raises BadCell."""
    if mark and (plain := _all_at_once(cells, mark)):
        return plain
    return [_number(index, _tidy(cell), mark) for index, cell in enumerate(cells)]


def _all_at_once(cells: list[str], mark: str) -> list[float] | None:
    """For the usual column, which has only plain numbers and gaps."""
    joined = "\0".join(cells)
    if mark == ",":
        if "." in joined:
            return None
        joined = joined.replace(",", ".")
        cells = joined.split("\0") if joined.count("\0") < len(cells) else ["?"]
    gaps = {"", "NA", "#N/A"}
    if joined.replace("#N/A", "").replace("NA", "").encode().translate(None, _PLAIN + b"\0"):
        return None
    with suppress(ValueError):
        values = [MISSING if cell in gaps else float(cell) for cell in cells]
        return None if math.inf in values or -math.inf in values else values
    return None


def _number(index: int, cell: str, mark: str | None) -> float:
    if cell.lower() in _ABSENT:
        return MISSING
    if mark is None and _EITHER.fullmatch(cell):
        note = f"write {cell[:-4] + cell[-3:]} for thousands, or {cell}0 for a fraction"
        raise BadCell(index, f"`{cell}` can be read in two ways", note)
    mark = mark or "."
    if not _NUMBER[mark].fullmatch(cell):
        if is_value(cell):
            own, usual = _MARK_NAMES[_OTHER_MARK[mark]], _MARK_NAMES[mark]
            raise BadCell(index, f"`{cell}` has a decimal {own}, where others have a {usual}")
        shown = cell if len(cell) <= 40 else f"{cell[:40]}..."
        raise BadCell(index, f"`{shown}` is no number", "a missing value is empty, `NA` or `#N/A`")
    if math.isinf(value := float(cell.translate(_AS_PYTHON[mark]))):
        raise BadCell(index, f"`{cell[:40]}` is too large for a float")
    return value
