"""What a case is, once its file has been read."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from quadsmith.diagnostics.diagnostic import COMPILE_CODES
from quadsmith_vm.state.faults import RUN_TIME_CODES

SUITE = Path(__file__).parent.with_name("suite")
SHARED_SUITE = SUITE / "shared"

MAX_OUTPUT = 16 << 20
"""The bytes after which a program is taken to be printing without end."""

ERROR_CODES = (*COMPILE_CODES, *RUN_TIME_CODES)
ERROR_FAMILIES = {"compile-time": COMPILE_CODES, "run-time": RUN_TIME_CODES}
"""For tests that know that a program is wrong, but not our code for it."""


class CaseFileError(Exception):
    """A case file cannot be used. The message names the file, and the case if there is one."""


@dataclass(frozen=True)
class Case:
    """One program in one dialect, and what it must do. Every field fits in JSON."""

    name: str
    dialect: str
    topic: str
    file: str
    file_line: int

    program: str | None = None
    """None if the dialect has no program for this shared behaviour."""
    not_applicable: str | None = None
    """Why the dialect cannot express the behaviour."""
    stdin: str = ""
    limits: dict[str, float] = field(default_factory=dict)
    time_limit: float | None = None
    run: bool = True
    """If not, the program is only compiled."""

    stdout: str = ""
    compare: str = "lines"
    tolerance: float | None = None
    error: str | None = None
    line: int | None = None
    other_lines: list[int] = field(default_factory=list)
    """The error may as well name one of these."""
    exit_status: int | None = 0
    """None if any will do."""

    shared: bool = False
    """Whether the case is a shared behaviour, whose output compares as values."""
    phrases: list[tuple[int, int, str]] = field(default_factory=list)
    """If a phrasebook wrote the program: where each phrase begins and ends, and its key."""
    phrase_places: dict[str, str] = field(default_factory=dict)
    """The file and line of each of those keys."""
    updatable: bool = False
    """Whether the expectation stands in `file` for this case alone, so that it can be rewritten."""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.file_line}"

    @property
    def is_rejected(self) -> bool:
        """Whether the program must not even compile."""
        return self.error in ("compile-time", *COMPILE_CODES)


@dataclass(frozen=True)
class Behaviour:
    """A shared behaviour: one expectation, and a case for each dialect that the file names."""

    expectation: Case
    cases: tuple[Case, ...]
    statement: str = ""
    source: str = ""
    """Its program in the neutral language, for the dialects that have a phrasebook."""
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Offer:
    """A dialect's own program for the shared behaviour with the name of `case`."""

    case: Case


Entry = Case | Behaviour | Offer


@dataclass(frozen=True)
class Outcome:
    """What a program did."""

    stdout: str = ""
    failed: bool = False
    error: str | None = None
    line: int | None = None
    stderr: str = ""
    accident: str | None = None
    """A crash or a time-out, which no case can expect."""
    exit_status: int = 0

    @property
    def is_acceptance(self) -> bool:
        return not self.failed and not self.accident
