"""The directory of the runtime's routines, read from their LLVM source as they are asked for."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

_FOLDER = Path(__file__).parent
_EXTERNALS = "externals"
CORE = "core"
_PARTS = (_EXTERNALS, CORE, "frames", "results", "output", "input", "heap", "text")
_FROM_ARENA = {
    "heap": ("allocate", "forget", "mark_from"),
    "text": ("single", "compare_text", "widen_text"),
}
_HEADER = re.compile(r"^(?:define|declare) (?!internal)(.*?) @([\w.]+)\((.*?)\)([^{\n]*)", re.M)


class Routine(NamedTuple):
    part: str | None
    """The file that defines it, or None for a function of Python or the C library."""
    result: str
    """The result type, after the calling convention if there is one."""
    parameters: list[str]
    declaration: str


@cache
def _text(part: str) -> str:
    file = _FOLDER / f"{part}.ll"
    written = file.read_text(encoding="utf-8") if file.exists() else ""
    if part not in _FROM_ARENA:
        return written
    from .subset import translate

    return written + translate(_FROM_ARENA[part])


@cache
def routines_of(part: str) -> dict[str, Routine]:
    found = {}
    for result, name, parameters, attributes in _HEADER.findall(_text(part)):
        types = [parameter.split()[0] for parameter in parameters.split(",") if parameter]
        declaration = f"declare {result} @{name}({', '.join(types)}){attributes} nounwind"
        found[name] = Routine(None if part == _EXTERNALS else part, result, types, declaration)
    return found


def find_routine(name: str) -> Routine:
    return next(routines_of(part)[name] for part in _PARTS if name in routines_of(part))


def source(part: str) -> str:
    """One part as a module of its own. It may use the externals and the core."""
    core = [routine.declaration for routine in routines_of(CORE).values() if part != CORE]
    return "\n".join([_text(_EXTERNALS), *core, _text(part)])


def level(part: str) -> int:
    """Only what walks over the heap gains enough from being optimised."""
    return 2 if part in _FROM_ARENA else 0
