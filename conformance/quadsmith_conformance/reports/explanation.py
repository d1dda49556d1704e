"""Words a failure: the program, its input, and how each outcome differs from the expected one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from quadsmith.diagnostics.diagnostic import COMPILE_CODES

from ..case_files.cases import Case, Outcome
from ..case_files.comparison import complaints, same_output, tidy_lines
from ..neutral.behaviours import blamed_phrase
from .differences import difference

_MOST_LINES = 60
_WIDEST_LINE = 200


def explain(case: Case, outcomes: Mapping[str, Outcome], check_codes: bool) -> str:
    """Why the case fails; empty if it passes. Engines that fail alike are shown once."""
    engines: dict[Outcome, list[str]] = {}
    for engine, outcome in outcomes.items():
        if complaints(case, outcome, check_codes):
            engines.setdefault(outcome, []).append(engine)
    if not engines:
        return ""

    lines = [case.place, *numbered(case.program or "")]
    if case.stdin:
        lines += ["input:", *_indented(case.stdin)]
    for outcome, names in engines.items():
        lines += ["", f"on {' and '.join(names)}:", *complaints(case, outcome, check_codes)]
        lines += output_difference(case, outcome)
        if outcome.stderr.strip():
            lines += ["standard error:", *_indented(outcome.stderr)]
        if outcome.error in COMPILE_CODES and (blame := blamed_phrase(case, outcome)):
            lines.append(blame)
    return "\n".join(lines)


def numbered(program: str) -> list[str]:
    return shorten([f"{n:4} | {line}" for n, line in enumerate(tidy_lines(program), 1)])


def output_difference(case: Case, outcome: Outcome) -> list[str]:
    if outcome.accident or same_output(case, outcome.stdout):
        return []
    return shorten(difference(case, outcome.stdout))


def _indented(text: str) -> list[str]:
    return shorten([f"    {line}" for line in tidy_lines(text)])


def shorten(lines: Sequence[str]) -> list[str]:
    if len(lines) > _MOST_LINES:
        gap = f"... {len(lines) - _MOST_LINES} more lines ..."
        lines = [*lines[: _MOST_LINES - 10], gap, *lines[-10:]]
    return [_visible(line[:_WIDEST_LINE]) + "..." * (len(line) > _WIDEST_LINE) for line in lines]


def _visible(line: str) -> str:
    """A student's output may hold control characters, which must not act on the terminal."""
    return "".join(c if c.isprintable() or c == "\t" else ascii(c)[1:-1] for c in line)
