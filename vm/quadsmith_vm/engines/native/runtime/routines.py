"""The directory of the routines in `runtime/`, read from their LLVM source."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).parent
_EXTERNALS = "externals"
CORE = "core"
_PARTS = (_EXTERNALS, CORE, "frames", "results", "output", "input")
_HEADER = re.compile(r"^(?:define|declare) (?!internal)(.*?) @(\w+)\((.*?)\)([^{\n]*)", re.M)


class Routine(NamedTuple):
    part: str | None
    """The file that defines it, or None for a function of Python or the C library."""
    result: str
    """The result type, after the calling convention if there is one."""
    parameters: list[str]
    declaration: str


@cache
def _text(part: str) -> str:
    return (_FOLDER / f"{part}.ll").read_text(encoding="utf-8")


@cache
def routines() -> dict[str, Routine]:
    found = {}
    for part in _PARTS:
        for result, name, parameters, attributes in _HEADER.findall(_text(part)):
            types = [parameter.split()[0] for parameter in parameters.split(",") if parameter]
            declaration = f"declare {result} @{name}({', '.join(types)}){attributes} nounwind"
            found[name] = Routine(None if part == _EXTERNALS else part, result, types, declaration)
    return found


def source(part: str) -> str:
    """One file as a module of its own. It may use the externals and the core."""
    core = [r.declaration for r in routines().values() if r.part == CORE != part]
    return "\n".join([_text(_EXTERNALS), *core, _text(part)])
