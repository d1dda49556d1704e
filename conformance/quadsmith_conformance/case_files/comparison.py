"""Decides whether an outcome is what a case expects."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from .cases import ERROR_FAMILIES, Case, Outcome

_NUMBER_IN_TEXT = re.compile(r"(-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)")
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d{1,9})?|inf)", re.IGNORECASE)
_HEXADECIMAL_FLOAT = re.compile(r"[+-]?0x[\da-f]+\.?[\da-f]*p[+-]?\d{1,3}", re.IGNORECASE)
WORD = re.compile(r'[^\s"]+')

Piece = str | Decimal


def complaints(case: Case, outcome: Outcome, check_codes: bool = True) -> list[str]:
    """What is wrong with the outcome; nothing if the case passes."""
    if outcome.accident:
        return [outcome.accident]
    found = [] if same_output(case, outcome.stdout) else ["the output differs"]
    is_bare_status = case.error is None and outcome.error is None and outcome.exit_status
    if is_bare_status and outcome.failed and case.exit_status != outcome.exit_status:
        found.append(f"expected exit status {case.exit_status or 0}, got {outcome.exit_status}")
    elif not same_ending(case, outcome, check_codes):
        lines = [case.line, *case.other_lines] if case.line else []
        expected = _ending(case.error is not None, case.error, lines)
        actual = _ending(outcome.failed, outcome.error, [outcome.line] if outcome.line else [])
        found.append(f"expected {expected}, got {actual}")
    elif not same_status(case, outcome):
        found.append(f"expected exit status {case.exit_status}, got {outcome.exit_status}")
    return found


def same_ending(case: Case, outcome: Outcome, check_codes: bool) -> bool:
    if case.error is None or not outcome.failed:
        return case.error is None and not outcome.failed
    same_code = outcome.error in ERROR_FAMILIES.get(case.error, [case.error])
    same_line = case.line is None or outcome.line in (case.line, *case.other_lines)
    return not check_codes or (same_code and same_line)


def same_status(case: Case, outcome: Outcome) -> bool:
    return outcome.failed or not case.run or case.exit_status in (None, outcome.exit_status)


def same_output(case: Case, actual: str) -> bool:
    if not case.run:
        return True
    split = _SPLITTERS[comparison_of(case)]
    got, wanted = split(actual), split(case.stdout)
    return len(got) == len(wanted) and all(
        _close(a, b, case.tolerance) for a, b in zip(got, wanted, strict=True)
    )


def comparison_of(case: Case) -> str:
    if case.shared or case.compare == "values":
        return "values"
    return case.compare if case.tolerance is None else "measurements"


def tidy_lines(text: str) -> list[str]:
    """The lines without the white space at their ends, and without empty lines at the end."""
    text = text.rstrip()
    return [line.rstrip() for line in text.split("\n")] if text else []


def as_values(text: str) -> list[Piece]:
    """The words and numbers, apart from how a dialect spells, quotes and separates them."""
    return [_value(word) for word in WORD.findall(text)]


def _value(word: str) -> Piece:
    if _NUMBER.fullmatch(word):
        return Decimal(word)
    if _HEXADECIMAL_FLOAT.fullmatch(word):
        return Decimal(repr(float.fromhex(word)))
    return word.lower() if word.lower() in ("true", "false", "nan") else word


def exact_lines(text: str) -> list[str]:
    """The lines with their ends. Which line end a system writes is no part of any language."""
    return re.findall(r".*\n|.+", re.sub(r"\r\n?", "\n", text))


def _as_measurements(text: str) -> list[Piece]:
    pieces = _NUMBER_IN_TEXT.split("\n".join(tidy_lines(text)))
    return [_value(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


_SPLITTERS: dict[str, Callable[[str], Sequence[Piece]]] = {
    "exact": exact_lines,
    "exact-lines": lambda text: [line.removesuffix("\n") for line in exact_lines(text)],
    "lines": tidy_lines,
    "characters": lambda text: ["".join(text.split())],
    "values": as_values,
    "measurements": _as_measurements,
}


def _close(got: Piece, wanted: Piece, tolerance: float | None) -> bool:
    if tolerance is None or isinstance(got, str) or isinstance(wanted, str):
        return got == wanted
    return math.isclose(got, wanted, rel_tol=tolerance, abs_tol=tolerance)


def _ending(failed: bool, code: str | None, lines: Sequence[int]) -> str:
    if not failed:
        return "no error"
    if code is None:
        return "a failure without an error code"
    error = f"a {code} error" if code in ERROR_FAMILIES else f"error[{code}]"
    return error + (f" on line {' or '.join(map(str, lines))}" if lines else "")
