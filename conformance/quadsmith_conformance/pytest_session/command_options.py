"""The options that name somebody else's compiler and its conventions."""

from __future__ import annotations

import argparse
import shutil
from collections.abc import Callable
from typing import Any

from ..case_files.fields import AMOUNT, COMPARISONS, EXIT_STATUS, PATTERN, Kind
from ..runners.conventions import Conventions, split_command


class SettingsError(Exception):
    """The options do not go together, or name a file or a dialect that cannot be used."""


def checked(convert: Callable[[str], Any], kind: Kind) -> Callable[[str], Any]:
    """The `type` of an option that takes what a key of this kind takes."""

    def read(text: str) -> Any:
        try:
            if kind.accepts(convert(text)):
                return convert(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected {kind.description}")

    return read


_PATTERN = {"type": checked(str, PATTERN), "metavar": "PATTERN"}
_SWITCH = {"action": "store_true"}

COMMAND_OPTIONS: dict[str, dict[str, Any]] = {
    "command": {"help": "test another implementation, such as 'mycompiler {file}'"},
    "compile": {"metavar": "COMMAND", "help": "a step before it, like 'cc {file} -o {folder}/a'"},
    "rejection-status": {
        "type": checked(int, EXIT_STATUS),
        "action": "append",
        "metavar": "N",
        "help": "it rejects a program with this exit status (may be repeated; default: any but 0)",
    },
    "rejection-pattern": _PATTERN | {"help": "it rejects by printing this, on either stream"},
    "crash-pattern": _PATTERN | {"help": "this on standard error is a crash, like a traceback"},
    "ignore": _PATTERN | {"action": "append", "help": "its banner or prompt (may be repeated)"},
    "input-per-line": _SWITCH | {"help": "it reads one value from each line"},
    "compare": {"choices": COMPARISONS, "help": "compare its output so; with 'values', 2 is 2.0"},
    "tolerance": {
        "type": checked(float, AMOUNT),
        "metavar": "X",
        "help": "its numbers may differ by this much",
    },
    "check-codes": _SWITCH | {"help": "it must report the code and line of each error"},
    "own-folder": _SWITCH | {"help": "run each case in an empty folder of its own"},
}  # fmt: skip


def conventions_from(options: argparse.Namespace, remote: bool) -> Conventions | None:
    values = {name: getattr(options, name.replace("-", "_")) for name in COMMAND_OPTIONS}
    given = {name: v for name, v in values.items() if v is not None and v is not False}
    if options.command is None:
        if given:
            raise SettingsError(
                f"--{next(iter(given))} needs --command; it describes that compiler"
            )
        return None
    if not options.dialect:
        raise SettingsError("--command needs --dialect, to say which language it implements")
    if options.engine:
        raise SettingsError("--engine does not go with --command, which replaces the engines")
    first = "compile" if "compile" in given else "command"
    if "{file}" not in given[first]:
        raise SettingsError(f"--{first} needs {{file}} where the source file's name is to go")
    for step in sorted({first, "command"}):
        try:
            given[step] = split_command(given[step])
        except ValueError as error:
            raise SettingsError(f"--{step} cannot be split into words: {error}".lower()) from None
    program = given[first][0]
    if not remote and "{" not in program and shutil.which(program) is None:
        raise SettingsError(f"--{first}: `{program}` is not a program that can be run")
    return Conventions(**{name.replace("-", "_"): value for name, value in given.items()})
