"""The options of a run. `tk conform` and the pytest plugin both take theirs from this table."""

from __future__ import annotations

import argparse
import json
import os
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from quadsmith.diagnostics.errors import PluginError
from quadsmith_vm.engines.execution import ENGINES, native_available

from ..case_files.cases import CaseFileError
from ..case_files.fields import SECONDS
from ..case_files.updating import is_shipped
from ..runners.conventions import Conventions
from .command_options import COMMAND_OPTIONS, SettingsError, checked, conventions_from
from .planning import Plan, make_plan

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
        "type": checked(float, SECONDS),
        "default": 20.0,
        "metavar": "SECONDS",
        "help": "the time limit of each case (default: 20)",
    },
    "update": {"action": "store_true", "help": "write actual results into the case files given"},
    "json": {"metavar": "FILE", "help": "write the results as JSON"},
    **COMMAND_OPTIONS,
}


@dataclass(frozen=True)
class Settings:
    """All that a process needs in order to run its share of the cases."""

    plan: Plan
    engines: list[str]
    conventions: Conventions | None
    """Those of the command, if one takes the place of the engines."""
    timeout: float
    check_codes: bool
    update: bool

    def dumps(self) -> bytes:
        # The programs at the limit on size are megabytes of one repeated word.
        return zlib.compress(json.dumps(self, default=vars).encode(), 1)

    @classmethod
    def loads(cls, data: bytes) -> Settings:
        fields = json.loads(zlib.decompress(data))
        fields["conventions"] = fields["conventions"] and Conventions(**fields["conventions"])
        return cls(Plan.from_json(fields.pop("plan")), **fields)


def make_settings(
    paths: Sequence[Path], options: argparse.Namespace, gateways: Sequence[str]
) -> Settings:
    """Check the options, which have the names of the table above, and load the cases."""
    remote = is_remote(gateways)
    if options.json:
        check_report_path(options.json)
    conventions = conventions_from(options, remote)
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
        conventions,
        options.timeout,
        check_codes=options.check_codes or not conventions,
        update=options.update,
    )


def is_remote(gateways: Sequence[str]) -> bool:
    """If so, our files and programs may not be there, and theirs cannot be seen from here."""
    return any("popen" not in gateway for gateway in gateways)


def check_report_path(path: str) -> None:
    """Refuse a report that cannot be written before the run, rather than after it."""
    file = Path(path).absolute()
    existing = next(place for place in (file, *file.parents) if os.path.exists(place))
    if (existing == file) == existing.is_dir() or not os.access(existing, os.W_OK):
        raise SettingsError(f"{path}: a report cannot be written there")
    if file.suffix.lower() == ".toml":
        raise SettingsError(f"{path}: this looks like a case file, not a report")
