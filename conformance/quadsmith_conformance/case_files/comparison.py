"""Decides whether an outcome is what a case expects."""

from __future__ import annotations

import math
import re
from decimal import Decimal

from .cases import Case, Outcome

_NUMBER_IN_TEXT = re.compile(r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d{1,9})?|inf)", re.IGNORECASE)
_WORD = re.compile(r'[^\s"]+')


def complaints(case: Case, outcome: Outcome, check_codes: bool = True) -> list[str]:
    """What is wrong with the outcome; nothing if the case passes."""
    if outcome.accident:
        return [outcome.accident]
    found = [] if same_output(case, outcome.stdout) else ["the output differs"]
    if not same_ending(case, outcome, check_codes):
        expected = _ending(case.error is not None, case.error, case.line)
        actual = _ending(outcome.failed, outcome.error, outcome.line)
        found.append(f"expected {expected}, got {actual}")
    return found


def same_ending(case: Case, outcome: Outcome, check_codes: bool) -> bool:
    if case.error is None or not outcome.failed:
        return case.error is None and not outcome.failed
    return not check_codes or (outcome.error == case.error and case.line in (None, outcome.line))


def same_output(case: Case, actual: str) -> bool:
    split = as_values if case.shared else _as_text if case.tolerance is None else _as_measurements
    got, wanted = split(actual), split(case.stdout)
    return len(got) == len(wanted) and all(
        _close(a, b, case.tolerance) for a, b in zip(got, wanted, strict=True)
    )


def tidy_lines(text: str) -> list[str]:
    """The lines without the white space at their ends, and without empty lines at the end."""
    text = text.rstrip()
    return [line.rstrip() for line in text.split("\n")] if text else []


def as_values(text: str) -> list[str | Decimal]:
    """The words and numbers, apart from how a dialect spells, quotes and separates them."""
    return [_value(word) for word in _WORD.findall(text)]


def _value(word: str) -> str | Decimal:
    if _NUMBER.fullmatch(word):
        return Decimal(word)
    return word.lower() if word.lower() in ("true", "false", "nan") else word


def _as_text(text: str) -> list[str | Decimal]:
    return [*tidy_lines(text)]


def _as_measurements(text: str) -> list[str | Decimal]:
    pieces = _NUMBER_IN_TEXT.split("\n".join(tidy_lines(text)))
    return [_value(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def _close(got: str | Decimal, wanted: str | Decimal, tolerance: float | None) -> bool:
    if tolerance is None or isinstance(got, str) or isinstance(wanted, str):
        return got == wanted
    return math.isclose(got, wanted, rel_tol=tolerance, abs_tol=tolerance)


def _ending(failed: bool, code: str | None, line: int | None) -> str:
    if not failed:
        return "no error"
    if code is None:
        return "a failure without an error code"
    return f"error[{code}]" + (f" on line {line}" if line else "")
