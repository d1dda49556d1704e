"""Write a dialect's whole suite as plain files, to hand to students.

Each case becomes TOPIC/NAME with the dialect's suffix, NAME.out, and NAME.in if it reads. A program
that must fail also has NAME.err, with the error's code and line.
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path

from quadsmith.diagnostics.diagnostic import counted
from quadsmith_conformance.case_files.cases import Case, CaseFileError
from quadsmith_conformance.case_files.comparison import same_output
from quadsmith_conformance.pytest_session.planning import make_plan
from quadsmith_conformance.runners.candidate import can_be_put_to_a_command
from quadsmith_conformance.runners.worker import outcomes_of

from ..terminal.usage import SUCCESS, UsageError

_SPELLED = {
    "+": "plus", "-": "minus", "*": "times", "/": "slash", "%": "percent", "<": "lt", ">": "gt",
    "=": "eq", "!": "not", "&": "and", "|": "or",
}  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    parser.add_argument(
        "--dialect", required=True, metavar="D", help="a name, or a plugin's folder or file"
    )


def run(options: argparse.Namespace) -> int:
    folder: Path = options.folder
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise UsageError(f"{folder} exists already, and is no empty folder")
    try:
        plan = make_plan(dialects=[options.dialect])
    except CaseFileError as error:
        raise UsageError(str(error)) from None
    cases = list(filter(can_be_put_to_a_command, plan.cases))
    for case in cases:
        suffix = plan.suffixes[case.dialect] or ".txt"
        files = {suffix: case.program, ".in": case.stdin or None}
        files[".out"] = _output(case, plan.plugin_paths.get(case.dialect))
        files[".err"] = case.error and f"{case.error}{f' on line {case.line}' * bool(case.line)}\n"
        files[".status"] = f"{case.exit_status}\n" if case.exit_status else None
        stem = _free_stem(folder / case.topic.replace("/", "-"), case.name)
        stem.parent.mkdir(parents=True, exist_ok=True)
        for ending, text in files.items():
            if text is not None:
                stem.with_name(stem.name + ending).write_bytes(text.encode())
    print(f"Wrote {counted(len(cases), 'program')} to {folder}")
    return SUCCESS


def _output(case: Case, plugin_path: str | None) -> str:
    """A shared behaviour states only values. Our run lays them out, if it gives those values."""
    if case.shared and case.stdout:
        printed = next(outcomes_of(case, plugin_path, ["auto"])).stdout
        if same_output(case, printed):
            return printed
    is_exact = case.compare == "exact" or not case.stdout or case.stdout.endswith("\n")
    return case.stdout if is_exact else f"{case.stdout}\n"


def _free_stem(folder: Path, name: str) -> Path:
    """A name that every system takes, and that differs from the others in more than its case."""
    name = re.sub(r"(?<= )\W+(?= )", lambda op: "".join(_SPELLED.get(c, "") for c in op[0]), name)
    stem = first = re.sub(r"\W+", "-", name).strip("-").lower()[:100]
    number = 1
    while (folder / f"{stem}.out").exists():
        number += 1
        stem = f"{first}-{number}"
    return folder / stem
