"""Words a failure: the program, its input, and how each outcome differs from the expected one."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping, Sequence

from ..case_files.cases import Case, Outcome
from ..case_files.comparison import as_values, complaints, same_output, tidy_lines

_MOST_LINES = 60
_WIDEST_LINE = 200
_LONGEST_DIFF = 2000


def explain(case: Case, outcomes: Mapping[str, Outcome], check_codes: bool) -> str:
    """Why the case fails; empty if it passes. Engines that fail alike are shown once."""
    engines: dict[Outcome, list[str]] = {}
    for engine, outcome in outcomes.items():
        if complaints(case, outcome, check_codes):
            engines.setdefault(outcome, []).append(engine)
    if not engines:
        return ""

    program = tidy_lines(case.program or "")
    lines = [case.place, *_shorten([f"{n:4} | {line}" for n, line in enumerate(program, 1)])]
    if case.stdin:
        lines += ["input:", *_indented(case.stdin)]
    for outcome, names in engines.items():
        lines += ["", f"on {' and '.join(names)}:", *complaints(case, outcome, check_codes)]
        if not outcome.accident and not same_output(case, outcome.stdout):
            lines += _shorten(list(_diff(case, outcome.stdout)))
        if outcome.stderr.strip():
            lines += ["standard error:", *_indented(outcome.stderr)]
    return "\n".join(lines)


def _diff(case: Case, actual: str) -> Iterator[str]:
    expected, got = _comparable(case, case.stdout), _comparable(case, actual)
    # Comparing takes quadratic time, so it looks only at the lines round the first difference.
    pairs = enumerate(zip(expected, got, strict=False))
    same = next((n for n, (a, b) in pairs if a != b), min(len(expected), len(got)))
    end = same + _LONGEST_DIFF
    return difflib.unified_diff(expected[:end], got[:end], "expected", "actual", lineterm="")


def _comparable(case: Case, text: str) -> list[str]:
    """The lines of a diff. Values get one each, spelled alike, so that only real changes show."""
    if not case.shared:
        return tidy_lines(text)
    return [str(value).removesuffix(".0") for value in as_values(text)]


def _indented(text: str) -> list[str]:
    return _shorten([f"    {line}" for line in tidy_lines(text)])


def _shorten(lines: Sequence[str]) -> list[str]:
    if len(lines) > _MOST_LINES:
        gap = f"... {len(lines) - _MOST_LINES} more lines ..."
        lines = [*lines[: _MOST_LINES - 10], gap, *lines[-10:]]
    return [_visible(line[:_WIDEST_LINE]) + "..." * (len(line) > _WIDEST_LINE) for line in lines]


def _visible(line: str) -> str:
    """A student's output may hold control characters, which must not act on the terminal."""
    return "".join(c if c.isprintable() or c == "\t" else ascii(c)[1:-1] for c in line)
