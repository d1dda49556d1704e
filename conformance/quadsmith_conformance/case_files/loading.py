"""The case format: turns a file into entries, and refuses whatever it does not understand."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from .cases import SHARED_SUITE, Behaviour, Case, CaseFileError, Entry, Offer
from .cubes import CUBE_KEYS, cube_cases
from .documents import Document
from .fields import (
    AMOUNT,
    COMPARISON,
    COUNT,
    EXIT_STATUS,
    FLAG,
    NAME,
    SECONDS,
    TABLE,
    TEXT,
    Fields,
    Kind,
    either,
    error_code,
    list_of,
    table_of,
)
from .folders import FOLDER_KEYS, folder_cases

FORMAT_VERSION = 2
_LONGEST_PROGRAM = 64 << 20

_FILE_KEYS = {"version": COUNT, "dialect": NAME, "compare": COMPARISON} | {
    key: Kind(f"a list of tables, each of which begins with [[{key}]]", list_of(TABLE).accepts)
    for key in ("case", "cube", "folder")
}
_CASE_KEYS = {
    "name": NAME,
    "program": TEXT,
    "stdin": TEXT,
    "stdout": TEXT,
    "compare": COMPARISON,
    "tolerance": AMOUNT,
    "exit_status": EXIT_STATUS,
    "run": FLAG,
    "error": NAME,
    "line": COUNT,
    "basis": NAME,
    "limits": TABLE,
    "time_limit": SECONDS,
    "repeat": table_of(TABLE),
}
_BEHAVIOUR_KEYS = _CASE_KEYS | {
    "program": Kind("a table by dialect, unless the file has a `dialect`", table_of(TEXT).accepts),
    "not_applicable": table_of(NAME),
    "statement": TEXT,
    "source": TEXT,
    "needs": list_of(NAME),
    "line": either(COUNT, table_of(COUNT)),
}
_OFFER_KEYS = {"shared": NAME, "not_applicable": NAME} | {
    key: _CASE_KEYS[key] for key in ("program", "line", "repeat")
}
_LIMIT_KEYS = {"timeout": SECONDS, "max_steps": COUNT, "max_memory": COUNT, "max_output": COUNT}
_REPEAT_KEYS = {"text": TEXT, "times": COUNT}

_Reader = Callable[[Fields, Case], list[Entry]]


def load_file(path: Path) -> list[Entry]:
    """Read one case file, or raise CaseFileError."""
    document = Document(path)
    version = document.tables.get("version", FORMAT_VERSION)
    # A newer file is likely to have keys that we do not know, so this comes first.
    if COUNT.accepts(version) and version > FORMAT_VERSION:
        raise CaseFileError(
            f"{path}: this is format version {version}; this Quadsmith reads up to {FORMAT_VERSION}"
        )
    file = Fields(document.tables, _FILE_KEYS, str(path))
    entries = list(_entries(document, file))
    if not entries:
        raise file.error("this file holds no case; each begins with [[case]]")
    return entries


def _entries(document: Document, file: Fields) -> Iterator[Entry]:
    path = document.path
    dialect = file["dialect"] if "cube" in file or "folder" in file else file.get("dialect", "")
    topic = f"shared/{path.stem}" if path.parent == SHARED_SUITE else path.stem
    blank = Case("", dialect, topic, str(path), 1, compare=file.get("compare", "lines"))
    for key in ("case", "cube"):
        first_lines: dict[str, int] = {}
        tables = zip(file.get(key, ()), document.header_lines(key), strict=True)
        for number, (table, line) in enumerate(tables, 1):
            kinds, read = _form(key, table, dialect)
            name_key = "shared" if "shared" in kinds else "name"
            label = f"`{table[name_key]}`" if NAME.accepts(table.get(name_key)) else number
            fields = Fields(table, kinds, f"{path}:{line}: {key} {label}")
            name = fields[name_key]
            if name in first_lines:
                raise fields.error(f"the {key} on line {first_lines[name]} has this name too")
            first_lines[name] = line
            yield from read(fields, replace(blank, name=name, file_line=line))
    for table, line in zip(file.get("folder", ()), document.header_lines("folder"), strict=True):
        yield from folder_cases(Fields(table, FOLDER_KEYS, f"{path}:{line}: folder"), blank)


def _form(key: str, table: Mapping[str, Any], dialect: str) -> tuple[Mapping[str, Kind], _Reader]:
    """The keys that a table may have, and the function that reads it."""
    if key == "cube":
        return CUBE_KEYS, lambda fields, blank: [*cube_cases(fields, blank)]
    if not dialect:
        return _BEHAVIOUR_KEYS, _behaviour
    if "shared" in table:
        return _OFFER_KEYS, _offer
    return _CASE_KEYS, _plain_case


def _plain_case(fields: Fields, blank: Case) -> list[Entry]:
    program = _expand(fields["program"], fields)
    case = _expectation(fields, blank)
    return [replace(case, program=program, line=fields.get("line"), updatable=True)]


def _offer(fields: Fields, blank: Case) -> list[Entry]:
    if ("program" in fields) == ("not_applicable" in fields):
        raise fields.error("give either `program` or `not_applicable`")
    if "program" in fields:
        program = _expand(fields["program"], fields)
        return [Offer(replace(blank, program=program, line=fields.get("line")))]
    return [Offer(replace(blank, not_applicable=fields["not_applicable"]))]


def _behaviour(fields: Fields, blank: Case) -> list[Entry]:
    expectation = replace(_expectation(fields, blank), shared=True)
    programs = fields.get("program", {}) if "source" in fields else fields["program"]
    reasons = fields.get("not_applicable", {})
    lines = fields.get("line", {})
    if not isinstance(lines, dict):
        lines = dict.fromkeys(programs, lines)
    if not programs and "source" not in fields:
        raise fields.error("`program` names no dialect")
    if both := sorted(programs.keys() & reasons.keys()):
        raise fields.error(f"`{both[0]}` has a program and is also not applicable")
    if stray := sorted(lines.keys() - programs.keys()):
        raise fields.error(f"`{stray[0]}` has a `line` but no program")

    cases = [
        replace(expectation, dialect=name, program=_expand(program, fields), line=lines.get(name))
        for name, program in programs.items()
    ]
    cases += [replace(expectation, dialect=d, not_applicable=why) for d, why in reasons.items()]
    texts = fields.get("statement", ""), fields.get("source", "")
    return [Behaviour(expectation, tuple(cases), *texts, tuple(fields.get("needs", ())))]


def _expectation(fields: Fields, blank: Case) -> Case:
    error = error_code(fields, fields.get("error"))
    if error is not None and "exit_status" in fields:
        raise fields.error("`exit_status` is that of a program that ends well, without `error`")
    if not fields.get("run", True) and ("stdout" in fields or "exit_status" in fields):
        raise fields.error("a program that does not run has no `stdout` or `exit_status`")
    if fields.get("compare") in ("exact", "characters") and "tolerance" in fields:
        raise fields.error(f'`tolerance` does not go with `compare = "{fields["compare"]}"`')
    if error is None and "line" in fields:
        raise fields.error("`line` is the line of an error, so it needs `error`")
    Fields(fields.get("limits", {}), _LIMIT_KEYS, f"{fields.where}: in `limits`")
    keys: tuple[str, ...] = ("stdin", "stdout", "tolerance", "error", "limits", "time_limit")
    keys += ("compare", "exit_status", "run")
    return replace(blank, **{key: fields[key] for key in keys if key in fields})


def _expand(program: str, fields: Fields) -> str:
    """Replace each `$NAME` of the `repeat` table, so that a huge program can be written down."""
    for name, table in fields.get("repeat", {}).items():
        repeat = Fields(table, _REPEAT_KEYS, f"{fields.where}: in `repeat.{name}`")
        pieces = re.split(rf"\${re.escape(name)}\b", program)
        if len(pieces) == 1:
            raise repeat.error(f"the program holds no `${name}`")
        growth = (len(pieces) - 1) * max(len(repeat["text"]), 1) * repeat["times"]
        if len(program) + growth > _LONGEST_PROGRAM:
            raise repeat.error(f"the program would be longer than {_LONGEST_PROGRAM >> 20} MiB")
        program = (repeat["text"] * repeat["times"]).join(pieces)
    return program
