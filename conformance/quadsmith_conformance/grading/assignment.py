"""Reads an assignment: which cases, for how many points, and how each compiler is called."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from quadsmith.diagnostics.errors import PluginError

from ..case_files.cases import Case, CaseFileError
from ..case_files.documents import Document
from ..case_files.fields import (
    AMOUNT,
    COMPARISON,
    COUNT,
    EXIT_STATUS,
    FLAG,
    NAME,
    PATTERN,
    SECONDS,
    TABLE,
    TEXT,
    Fields,
    one_or_more,
    suggestion,
    table_of,
)
from ..pytest_session.planning import Plan, make_plan
from ..runners.candidate import can_be_put_to_a_command
from ..runners.conventions import Conventions, split_command

FORMAT_VERSION = 1

_COMMANDS = ("command", "compile", "build", "sandbox")
_LISTS = ("rejection_status", "ignore")
_SETUP_KEYS = dict.fromkeys(_COMMANDS, TEXT) | {
    "timeout": SECONDS,
    "build_timeout": SECONDS,
    "rejection_status": one_or_more(EXIT_STATUS),
    "rejection_pattern": PATTERN,
    "crash_pattern": PATTERN,
    "ignore": one_or_more(PATTERN),
    "input_per_line": FLAG,
    "compare": COMPARISON,
    "tolerance": AMOUNT,
    "check_codes": FLAG,
}
_KEYS = _SETUP_KEYS | {
    "version": COUNT,
    "dialect": NAME,
    "title": NAME,
    "suite": FLAG,
    "cases": one_or_more(NAME),
    "hidden": one_or_more(NAME),
    "skip": one_or_more(NAME),
    "points": table_of(AMOUNT),
    "submissions": table_of(TABLE),
}
_COLUMNS_OF_OUR_OWN = ("submission", "score", "max_score")


@dataclass(frozen=True)
class Setup:
    """How one submission is built and called. Every field fits in JSON."""

    conventions: Conventions
    build: list[str]
    timeout: float = 10.0
    build_timeout: float = 90.0

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Setup:
        return replace(cls(**fields), conventions=Conventions(**fields["conventions"]))


@dataclass(frozen=True)
class Assignment:
    title: str
    folder: Path
    plan: Plan
    """The cases that students may see come first, each group from small to large."""
    visible: int
    points: dict[str, float]
    """By topic."""
    setup: Setup
    overrides: dict[str, Setup]
    """By the name of a submission."""


def load_assignment(path: Path) -> Assignment:
    """Raises CaseFileError."""
    tables = Document(path).tables
    version = tables.get("version", FORMAT_VERSION)
    if COUNT.accepts(version) and version > FORMAT_VERSION:
        raise CaseFileError(
            f"{path}: this is format version {version}; this Quadsmith reads {FORMAT_VERSION}"
        )
    fields = Fields(tables, _KEYS, str(path))
    common = {key: tables[key] for key in _SETUP_KEYS if key in tables}
    setup = _setup(common, str(path))
    overrides = {
        name: _setup(common | own, f"{path}: in `submissions.{name}`")
        for name, own in fields.get("submissions", {}).items()
    }
    try:
        plan, hidden = _cases(fields, path.parent)
    except PluginError as error:
        raise fields.error(str(error)) from None
    points = _points(fields, plan.cases)
    cases = [case for case in plan.cases if case.topic in points]
    # A compiler that has not yet seen the hidden cases cannot print them into its report.
    cases.sort(key=lambda case: (id(case) in hidden, len(case.program or "")))
    visible = sum(id(case) not in hidden for case in cases)
    title, folder = fields.get("title", path.stem), path.parent.resolve()
    return Assignment(title, folder, replace(plan, cases=cases), visible, points, setup, overrides)


def _setup(table: Mapping[str, Any], where: str) -> Setup:
    fields = Fields(table, _SETUP_KEYS, where)
    first = "compile" if fields.get("compile") else "command"
    if not fields["command"].strip():
        raise fields.error("`command` is empty")
    if "{file}" not in fields[first]:
        raise fields.error(f"`{first}` needs {{file}} where the source file's name is to go")
    values: dict[str, Any] = dict(table) | {key: fields.each(key) for key in _LISTS}
    for key in _COMMANDS:
        try:
            values[key] = split_command(fields[key]) if fields.get(key) else []
        except ValueError as error:
            raise fields.error(f"`{key}` cannot be split into words: {error}".lower()) from None
    own = {key: values.pop(key) for key in ("build", "timeout", "build_timeout") if key in values}
    return Setup(Conventions(**values, own_folder=True), **own)


def _cases(fields: Fields, home: Path) -> tuple[Plan, set[int]]:
    """All the cases that the assignment names, and the ids of the hidden ones."""
    dialect = fields["dialect"]
    if os.path.exists(home / dialect) and ("/" in dialect or dialect.endswith(".py")):
        dialect = os.path.abspath(home / dialect)
    secret_paths = [home / name for name in fields.each("hidden") if os.path.exists(home / name)]
    secret_names = [name for name in fields.each("hidden") if home / name not in secret_paths]
    paths = [home / name for name in fields.each("cases")]

    plans = [make_plan([], [dialect])] if fields.get("suite", not paths) else []
    plans += [make_plan(paths + secret_paths, [dialect])] if paths + secret_paths else []
    cases = [case for plan in plans for case in plan.cases if can_be_put_to_a_command(case)]
    hidden = {id(case) for case in _matching(fields, "hidden", secret_names, cases)}
    for path in secret_paths:
        inside = make_plan([path], [dialect]).cases
        keys = {(os.path.realpath(case.file), case.name) for case in inside}
        hidden |= {id(c) for c in cases if (os.path.realpath(c.file), c.name) in keys}
    skipped = {id(case) for case in _matching(fields, "skip", fields.each("skip"), cases)}
    cases = [case for case in cases if id(case) not in skipped]
    if not cases:
        raise fields.error("this leaves no case to grade with")
    return replace(plans[0], cases=cases), hidden


def _matching(fields: Fields, key: str, patterns: list[str], cases: Sequence[Case]) -> list[Case]:
    """A pattern names a topic, or a case as `TOPIC/NAME`."""
    found = []
    for pattern in patterns:
        matches = [
            case
            for case in cases
            if fnmatchcase(case.topic, pattern) or fnmatchcase(f"{case.topic}/{case.name}", pattern)
        ]
        if not matches:
            advice = suggestion(pattern, sorted({case.topic for case in cases}))
            what = "file, topic or case" if key == "hidden" else "topic or case"
            raise fields.error(f"in `{key}`: `{pattern}` names no {what}; {advice}")
        found += matches
    return found


def _points(fields: Fields, cases: Sequence[Case]) -> dict[str, float]:
    sizes = Counter(case.topic for case in cases)
    points: dict[str, float] = fields.get("points", dict(sizes))
    for topic in points:
        if topic not in sizes:
            raise fields.error(f"in `points`: unknown topic `{topic}`; {suggestion(topic, sizes)}")
        if topic in _COLUMNS_OF_OUR_OWN:
            raise fields.error(f"a topic cannot be named `{topic}`, like a column of grades.csv")
    if not any(points.values()):
        raise fields.error("`points` gives no points")
    return points
