"""Tells from how a command ended whether it ran a program, rejected it, or crashed."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..case_files.cases import Case, Outcome
from ..case_files.comparison import same_output
from .conventions import Conventions
from .processes import Finished, describe_crash

_DIAGNOSTIC = re.compile(r"(?::(\d{1,9}):(?:\d+:)? *)?error\[([a-z-]+)\]")
_NOT_THERE = re.compile(
    r"^.*(?:No such file|can(?:no|')t open|not found|(?:Cannot|Could not) find"
    r"|Unable to access).*",
    re.IGNORECASE | re.MULTILINE,
)
# A shell exits with 128 and the number of the signal that killed its child.
_SHELL_STATUSES = {128 + number for number in range(1, 32)}
_WINDOWS_EXCEPTIONS = (0x80000003, 0xE0434352, 0xE06D7363)
_LONGEST_MESSAGE = 50


def outcome_of(
    case: Case, done: Finished, conventions: Conventions, missing_files: Sequence[str] = ()
) -> Outcome:
    """`missing_files` are the words of the command that name no file."""
    stdout, stderr, status = conventions.without_ignored(done.stdout), done.stderr, done.status
    if done.accident:
        return Outcome(stdout, stderr=stderr, accident=done.accident)

    pattern = conventions.rejection_pattern or "(?!)"
    is_right = case.error is None and case.run and same_output(case, stdout)
    on_stdout = not is_right and re.search(pattern, stdout, re.MULTILINE) is not None
    by_pattern = on_stdout or re.search(pattern, stderr, re.MULTILINE) is not None
    is_own_status = status >= 0 and case.error is None and case.exit_status in (None, status)
    if not by_pattern and (status == 0 or (is_own_status and status < 256)):
        return Outcome(stdout, stderr=stderr, exit_status=status)

    if crash := _crash(done, conventions, missing_files):
        return Outcome(stdout, stderr=stderr, accident=crash)
    is_described = conventions.rejection_status or conventions.rejection_pattern
    if is_described and not by_pattern and status not in conventions.rejection_status:
        return Outcome(stdout, stderr=stderr, exit_status=status)

    found = _DIAGNOSTIC.search(stderr) or _DIAGNOSTIC.search(stdout)
    code, line = (found[2], int(found[1]) if found[1] else None) if found else (None, None)
    if case.error and (on_stdout or not stderr.strip()):
        stdout = _before_message(case, stdout)
    return Outcome(stdout, True, code, line, stderr, exit_status=status)


def _crash(done: Finished, conventions: Conventions, missing_files: Sequence[str]) -> str | None:
    status = done.status
    if status < 0:
        return describe_crash(status)
    if status >> 28 == 0xC or status in _WINDOWS_EXCEPTIONS:
        return f"crashed with exception {status:#X}".replace("0X", "0x")
    if status not in conventions.rejection_status:
        if status in _SHELL_STATUSES:
            return f"{describe_crash(status)}, as a shell reports signal {status - 128}"
        if status in (126, 127):
            return f"cannot start a program (exit status {status})"
    for complaint in _NOT_THERE.findall(done.stderr[:2000]):
        for word in missing_files:
            if word in complaint:
                return f"cannot start: `{word}` is not there"
    if conventions.crash_pattern and re.search(conventions.crash_pattern, done.stderr, re.M):
        return "crashed; an uncaught exception or a fault is no error message"
    return None


def _before_message(case: Case, stdout: str) -> str:
    """The output without the error message that follows it, if it is then as expected."""
    lines = stdout.splitlines(keepends=True)
    shortest = max(len(lines) - _LONGEST_MESSAGE, 0)
    heads = ("".join(lines[:count]) for count in range(shortest, len(lines)))
    # An output of megabytes is wrong, and need not be compared fifty times.
    if len(stdout) > 2 * len(case.stdout) + 20_000:
        return stdout
    if stdout.startswith(case.stdout) and (case.compare == "exact" or not case.stdout):
        return case.stdout
    return next((head for head in heads if same_output(case, head)), stdout)
