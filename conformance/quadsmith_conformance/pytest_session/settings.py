"""The options of a run. `tk conform` and the pytest plugin both take theirs from this table."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import shutil
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from quadsmith.diagnostics.errors import PluginError
from quadsmith_vm.engines.execution import ENGINES, native_available

from ..case_files.cases import Case, CaseFileError
from ..case_files.fields import SECONDS
from ..case_files.updating import is_shipped
from .planning import Plan, make_plan


class SettingsError(Exception):
    """The options do not go together, or name a file or a dialect that cannot be used."""


def _seconds(text: str) -> float:
    try:
        if SECONDS.accepts(float(text)):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected {SECONDS.description}")


OPTIONS: dict[str, dict[str, Any]] = {
    "dialect": {
        "action": "append",
        "metavar": "D",
        "help": "only this dialect: a name, or a plugin's folder or file (may be repeated)",
    },
    "engine": {
        "action": "append",
        "choices": ENGINES,
        "help": "only this engine (may be repeated; default: interp and native)",
    },
    "timeout": {
        "type": _seconds,
        "default": 20.0,
        "metavar": "SECONDS",
        "help": "the time limit of each case (default: 20)",
    },
    "command": {"help": "test another implementation, such as 'mycompiler {file}'"},
    "check-codes": {
        "action": "store_true",
        "help": "require the command to report the code and line of each error",
    },
    "update": {"action": "store_true", "help": "write actual results into the case files given"},
    "json": {"metavar": "FILE", "help": "write the results as JSON"},
}


@dataclass(frozen=True)
class Settings:
    """All that a process needs in order to run its share of the cases."""

    plan: Plan
    engines: list[str]
    command: list[str]
    timeout: float
    check_codes: bool
    update: bool

    def dumps(self) -> bytes:
        # The programs at the limit on size are megabytes of one repeated word.
        return zlib.compress(json.dumps(self, default=vars).encode(), 1)

    @classmethod
    def loads(cls, data: bytes) -> Settings:
        fields = json.loads(zlib.decompress(data))
        plan = fields.pop("plan")
        return cls(Plan([Case(**case) for case in plan.pop("cases")], **plan), **fields)


def make_settings(
    paths: Sequence[Path], options: argparse.Namespace, gateways: Sequence[str]
) -> Settings:
    """Check the options, which have the names of the table above, and load the cases."""
    # What another machine has installed cannot be seen from here.
    remote = any("popen" not in gateway for gateway in gateways)
    if options.json:
        check_report_path(options.json)
    command = _command(options, remote)
    if options.update and (not paths or any(map(is_shipped, paths))):
        raise SettingsError("--update needs the paths of your own case files")
    if "native" in (options.engine or ()) and not remote and not native_available():
        raise SettingsError("the native engine needs llvmlite, on Linux or macOS")
    engines = options.engine or (["interp", "native"] if native_available() else ["interp"])
    try:
        plan = make_plan(paths, options.dialect or ())
    except (CaseFileError, PluginError) as error:
        raise SettingsError(str(error)) from None
    return Settings(
        plan,
        list(dict.fromkeys(engines)),
        command,
        options.timeout,
        check_codes=options.check_codes or not command,
        update=options.update,
    )


def _command(options: argparse.Namespace, remote: bool) -> list[str]:
    if options.command is None:
        if options.check_codes:
            raise SettingsError("--check-codes needs --command; our engines' codes always count")
        return []
    if not options.dialect:
        raise SettingsError("--command needs --dialect, to say which language it implements")
    if options.engine:
        raise SettingsError("--engine does not go with --command, which replaces the engines")
    if "{file}" not in options.command:
        raise SettingsError("--command needs {file} where the source file's name is to go")
    try:
        words = shlex.split(options.command, posix=os.name == "posix")
    except ValueError as error:
        raise SettingsError(f"--command cannot be split into words: {error}".lower()) from None
    if not remote and "{" not in words[0] and shutil.which(words[0]) is None:
        raise SettingsError(f"--command: `{words[0]}` is not a program that can be run")
    return words


def check_report_path(path: str) -> None:
    """Refuse a report that cannot be written before the run, rather than after it."""
    file = Path(path).absolute()
    existing = next(place for place in (file, *file.parents) if os.path.exists(place))
    if (existing == file) == existing.is_dir() or not os.access(existing, os.W_OK):
        raise SettingsError(f"{path}: a report cannot be written there")
    if file.suffix.lower() == ".toml":
        raise SettingsError(f"{path}: this looks like a case file, not a report")
