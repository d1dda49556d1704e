"""How to call somebody else's compiler, and how to read what it does."""

from __future__ import annotations

import os
import re
import shlex
from dataclasses import dataclass, field, replace

from ..case_files.cases import Case

UNCAUGHT_EXCEPTION = (
    r"^Traceback \(most recent call last\):"  # Python
    r'|^Exception in thread "'  # Java
    r"|^goroutine \d+ \["  # Go
    r"|^thread '.*'.* panicked at"  # Rust
    r"|^Unhandled [Ee]xception[.:]"  # C#
    r"|^Fatal error: exception "  # OCaml
    r"|^Node\.js v\d"
    r"|Segmentation fault|\(core dumped\)|^terminate called "
)

_VALUE = r"(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|true|false)"
_LEADING_VALUES = re.compile(rf"^[ \t]*(?:{_VALUE}(?:[ \t]+|$))+", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Conventions:
    """The fields are named like the keys of an assignment, and every one fits in JSON."""

    command: list[str]
    compile: list[str] = field(default_factory=list)
    """A step before `command`."""
    rejection_status: list[int] = field(default_factory=list)
    rejection_pattern: str | None = None
    crash_pattern: str = UNCAUGHT_EXCEPTION
    ignore: list[str] = field(default_factory=list)
    input_per_line: bool = False
    compare: str | None = None
    tolerance: float | None = None
    check_codes: bool = False
    own_folder: bool = False
    sandbox: list[str] = field(default_factory=list)

    def adapt(self, case: Case) -> Case:
        """The case as it is put to this compiler."""
        stdin = one_value_per_line(case.stdin) if self.input_per_line else case.stdin
        tolerances = [t for t in (case.tolerance, self.tolerance) if t is not None]
        return replace(
            case,
            stdin=stdin,
            # A program may itself print what looks like the prompt.
            stdout=self.without_ignored(case.stdout),
            compare=self.compare or case.compare,
            tolerance=max(tolerances, default=None),
        )

    def without_ignored(self, output: str) -> str:
        """A match that fills its lines takes their line end with it."""
        for pattern in self.ignore:
            kept, position = [], 0
            for match in re.finditer(pattern, output, re.MULTILINE):
                start, end = match.span()
                if start < end and start >= position:
                    kept.append(output[position:start])
                    opens_line = start == 0 or output[start - 1] == "\n"
                    closes_line = output[end - 1] != "\n" and output.startswith("\n", end)
                    position = end + (opens_line and closes_line)
            output = "".join([*kept, output[position:]])
        return output


def one_value_per_line(text: str) -> str:
    """`1 2\\n3 some text` becomes `1\\n2\\n3\\nsome text`."""
    text = text.replace("\r\n", "\n")
    if text.strip() and not _LEADING_VALUES.sub("", text).strip():
        # Empty lines between values go. Those after the last may be read as text.
        return "\n".join(text.split()) + "\n" * max(1, text[len(text.rstrip()) :].count("\n"))

    def spread(values: re.Match[str]) -> str:
        ends_line = text[values.end() : values.end() + 1] in ("\n", "")
        return "\n".join(values[0].split()) + ("" if ends_line else "\n")

    return _LEADING_VALUES.sub(spread, text)


def split_command(command: str, system: str = os.name) -> list[str]:
    """Split as a shell would, or raise ValueError. On Windows a backslash is part of a path."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if system == "nt":
        lexer.escape = ""
    words = list(lexer)
    if not words:
        raise ValueError("it is empty")
    return words


def fill(words: list[str], places: dict[str, str]) -> list[str]:
    """Replace each `{name}` that `places` knows. Other braces are the command's own."""
    return [re.sub(r"\{(\w+)\}", lambda m: places.get(m[1], m[0]), word) for word in words]
