"""Turns the description of a course's folder of tests into one case for each program.

    programs = "func/*.sy"              func/sum.sy
    input_file = "{name}.in"            func/sum.in, if it is there
    expected_file = "{name}.out"        func/sum.out

Patterns pick the output, the exit status and errors from the expected file, or from the program
itself if there is no such file.
"""

from __future__ import annotations

import codecs
import glob
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from quadsmith_vm.state.decoding import decode, decode_utf8

from .cases import Case, CaseFileError
from .fields import (
    AMOUNT,
    COMPARISON,
    FLAG,
    NAME,
    PATTERN,
    SECONDS,
    Fields,
    Kind,
    error_code,
    one_of,
    one_or_more,
    table_of,
)

_ONE_GROUP = Kind(
    "a regular expression with one group in brackets",
    lambda value: PATTERN.accepts(value) and re.compile(value).groups == 1,
)
_TEMPLATE = Kind(
    "a path with `{name}` in it, and at most one `*`",
    lambda value: NAME.accepts(value) and "{name}" in value and value.count("*") < 2,
)
FOLDER_KEYS = {
    "programs": one_or_more(NAME),
    "except": one_or_more(NAME),
    "topic": NAME,
    "input_file": _TEMPLATE,
    "expected_file": _TEMPLATE,
    "input_pattern": _ONE_GROUP,
    "output_pattern": _ONE_GROUP,
    "status_pattern": _ONE_GROUP,
    "exit_status": one_of("last-line", "any"),
    "error": NAME,
    "errors": table_of(NAME),
    "compare": COMPARISON,
    "tolerance": AMOUNT,
    "run": FLAG,
    "time_limit": SECONDS,
}
_LAST_LINE = re.compile(r"^[ \t]*(-?\d{1,10})\s*\Z", re.MULTILINE)
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def folder_cases(folder: Fields, blank: Case) -> list[Case]:
    """The paths in `folder` start from that of the case file, which `blank` names."""
    _check(folder)
    home = Path(blank.file).parent
    keys = ("topic", "compare", "tolerance", "run", "time_limit", "error")
    blank = replace(blank, file_line=1, **{key: folder[key] for key in keys if key in folder})
    if folder.get("exit_status") == "any":
        blank = replace(blank, exit_status=None)
    cases = [
        case
        for name in _programs(folder, home)
        for case in _cases_of(
            folder, replace(blank, name=os.path.splitext(name)[0], file=str(home / name))
        )
    ]
    if all(case.not_applicable for case in cases):
        raise folder.error(f"no program has its `expected_file`: {cases[0].not_applicable}")
    return cases


def _check(folder: Fields) -> None:
    for pattern, code in folder.get("errors", {}).items():
        if not PATTERN.accepts(pattern):
            raise folder.error(f"in `errors`: `{pattern}` is not {PATTERN.description}")
        error_code(folder, code)
    error_code(folder, folder.get("error"))
    for pair in (("input_file", "input_pattern"), ("exit_status", "status_pattern")):
        if all(key in folder for key in pair):
            raise folder.error("give `{}` or `{}`, not both".format(*pair))
    if "*" in folder.get("input_file", "") and "*" not in folder.get("expected_file", ""):
        raise folder.error("a `*` in `input_file` needs one in `expected_file`")
    sources = ("expected_file", "output_pattern", "status_pattern", "error", "errors")
    if folder.get("run", True) and not any(key in folder for key in sources):
        raise folder.error("nothing is expected; give `expected_file` or `output_pattern`")


def _programs(folder: Fields, home: Path) -> list[str]:
    names: set[str] = set()
    for pattern in folder.each("programs"):
        found = glob.glob(pattern, root_dir=home, recursive=True)
        files = {Path(name).as_posix() for name in found if (home / name).is_file()}
        if not files:
            raise folder.error(f"`{pattern}` matches no file in {home.absolute()}")
        names |= files
    for pattern in folder.each("except"):
        names -= {n for n in names if fnmatchcase(n, pattern) or fnmatchcase(n, f"*/{pattern}")}
    if not names:
        raise folder.error("`except` leaves no program")
    return sorted(names)


def _cases_of(folder: Fields, blank: Case) -> Iterator[Case]:
    """One case, or one for each text that the `*` of `expected_file` can stand for."""
    program = Path(blank.file)
    source = decode(_read(program))
    blank = replace(blank, program=source)

    def beside(key: str, variant: str) -> Path:
        template: str = folder[key]
        return program.parent / template.replace("*", variant).replace("{name}", program.stem)

    for variant in _variants(program, folder.get("expected_file", "")):
        case = replace(blank, name=f"{blank.name}/{variant}") if variant else blank
        if "input_pattern" in folder:
            case = replace(case, stdin=_picked(folder["input_pattern"], source))
        elif "input_file" in folder and beside("input_file", variant).is_file():
            case = replace(case, stdin=_input(_read(beside("input_file", variant))))
        if "expected_file" not in folder:
            yield _with_expectation(folder, case, source, program)
        elif (file := beside("expected_file", variant)).is_file():
            yield _with_expectation(folder, case, decode(_read(file)), file)
        else:
            yield replace(case, not_applicable=f"{file.name} is missing")


def _variants(program: Path, template: str) -> list[str]:
    if "*" not in template:
        return [""]
    before, after = (part.replace("{name}", program.stem) for part in template.split("*"))
    found = glob.glob(f"{glob.escape(before)}*{glob.escape(after)}", root_dir=program.parent)
    return sorted(name[len(before) : len(name) - len(after)] for name in found) or ["*"]


def _with_expectation(folder: Fields, case: Case, text: str, file: Path) -> Case:
    for pattern, code in folder.get("errors", {}).items():
        if found := list(re.finditer(pattern, text, re.MULTILINE)):
            numbers = [match.groupdict().get("line") or "" for match in found]
            first, *others = [*dict.fromkeys(int(n) for n in numbers if n.isdecimal())] or [0]
            case = replace(case, error=code, line=first or None, other_lines=others)
            text = re.sub(pattern, "", text, flags=re.MULTILINE)
            break

    if "status_pattern" in folder:
        if status := re.search(folder["status_pattern"], text, re.MULTILINE):
            case = replace(case, exit_status=_status(status, file))
            text = text[: status.start()] + text[status.end() :]
    elif folder.get("exit_status") == "last-line" and not case.error:
        if not (status := _LAST_LINE.search(text)):
            raise CaseFileError(f"{file}: the last line is not an exit status")
        # Such a file cannot show whether the output had a line end of its own.
        compare = "exact-lines" if case.compare == "exact" else case.compare
        case = replace(case, exit_status=_status(status, file), compare=compare)
        text = text[: status.start()]

    if "output_pattern" in folder:
        return replace(case, stdout=_picked(folder["output_pattern"], text))
    has_output = "expected_file" in folder and case.run and not case.is_rejected
    return replace(case, stdout=text) if has_output else case


def _status(found: re.Match[str], file: Path) -> int:
    try:
        return int(found[1] or "") % 256
    except ValueError:
        raise CaseFileError(f"{file}: `{found[1]}` is not an exit status") from None


def _picked(pattern: str, text: str) -> str:
    pieces = re.findall(pattern, text, re.MULTILINE)
    return "".join(piece.removesuffix("\n") + "\n" for piece in pieces)


def _input(data: bytes) -> str:
    """A program that reads bytes must see the line ends that the file has."""
    return decode(data) if data.startswith(_BYTE_ORDER_MARKS) else decode_utf8(data)


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise CaseFileError(f"{path}: cannot be read: {error.strerror}") from None
