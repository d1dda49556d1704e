"""Shows how an output differs from the expected one, in the lines that were really printed."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..case_files.cases import Case
from ..case_files.comparison import WORD, as_values, comparison_of, exact_lines, tidy_lines

# Comparing takes quadratic time, so it looks no further than this past the first difference.
_LONGEST_DIFF = 2000
_CONTEXT = 3


def difference(case: Case, actual: str) -> list[str]:
    comparison = comparison_of(case)
    if comparison == "values":
        return ["--- expected", "+++ actual", *_trimmed(list(_by_values(case.stdout, actual)))]
    split = _with_visible_ends if comparison.startswith("exact") else tidy_lines
    if comparison == "exact-lines" and actual and not actual.endswith("\n"):
        actual += "\n"
    expected, got = split(case.stdout), split(actual)
    end = _common_length(expected, got) + _LONGEST_DIFF
    return [*difflib.unified_diff(expected[:end], got[:end], "expected", "actual", lineterm="")]


def _common_length(expected: Sequence[object], got: Sequence[object]) -> int:
    pairs = enumerate(zip(expected, got, strict=False))
    return next((n for n, (a, b) in pairs if a != b), min(len(expected), len(got)))


def _with_visible_ends(text: str) -> list[str]:
    def shown(line: str) -> str:
        bare = line.removesuffix("\n")
        if bare == line:
            return f"{line} (no line end)"
        return bare if bare == bare.rstrip() else f"{bare}(line end)"

    return [shown(line) for line in exact_lines(text)]


def _by_values(expected: str, actual: str) -> Iterator[str]:
    """Line breaks do not count here, so values are matched, and lines only marked.

    Expecting `1 2 3` and getting the lines `Hello there`, `1.0` and `3.0` gives
    `+Hello there`, ` 1.0`, `-2` and ` 3.0`.
    """
    words, wanted = WORD.findall(expected), as_values(expected)
    lines = tidy_lines(actual)[: len(wanted) + _LONGEST_DIFF]
    values = [(value, n) for n, line in enumerate(lines) for value in as_values(line)]
    got = [value for value, _ in values]
    start = _common_length(wanted, got)
    window = slice(start, start + _LONGEST_DIFF)
    matcher = difflib.SequenceMatcher(None, wanted[window], got[window], autojunk=False)

    wrong_lines: set[int] = set()
    missing: dict[int, list[str]] = {}
    for change, first, last, first_got, last_got in matcher.get_opcodes():
        if change != "equal":
            wrong_lines |= {n for _, n in values[start + first_got : start + last_got]}
            line = values[start + first_got][1] if start + first_got < len(values) else len(lines)
            missing.setdefault(line, []).extend(words[start + first : start + last])
    for n in range(len(lines) + 1):
        if missing.get(n):
            yield "-" + " ".join(missing[n])
        if n < len(lines):
            yield ("+" if n in wrong_lines else " ") + lines[n]


def _trimmed(lines: list[str]) -> Iterator[str]:
    for is_same, group in groupby(lines, lambda line: line.startswith(" ")):
        run = list(group)
        if is_same and len(run) > 2 * _CONTEXT + 1:
            run[_CONTEXT:-_CONTEXT] = [" ..."]
        yield from run
