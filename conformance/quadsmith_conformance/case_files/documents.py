"""Finds case files and reads them as TOML, however they were saved."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import tomli

from quadsmith_vm.state.decoding import decode

from .cases import CaseFileError

_HEADER = re.compile(r"""^[ \t]*\[\[[ \t]*["']?(\w+)["']?[ \t]*\]\]""", re.MULTILINE)
_NAME = re.compile(r"""^[ \t]*(?:name|shared)[ \t]*=[ \t]*["'](.*?)["']""", re.MULTILINE)
_POSITION = re.compile(r" \(at line (\d+), column (\d+)\)$")

_CAUSES = {
    "\u00a0": "this is a no-break space; TOML needs a plain one",
    **dict.fromkeys("“”‘’„", "this is a typographic quote; TOML needs a straight one"),
}


def find_case_files(path: Path) -> list[Path]:
    """The file itself, or the TOML files in a folder and below it, in a fixed order."""
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() == ".toml"
        and file.name != "pyproject.toml"
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
        and not file.is_dir()
    )
    if not files:
        raise CaseFileError(f"{path}: this folder holds no case file (*.toml)")
    return files


class Document:
    """The text of a case file and the tables in it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self.text = decode(path.read_bytes())
        except OSError as error:
            raise CaseFileError(f"{path}: cannot be read: {error.strerror}") from None
        if "\0" in self.text:
            raise CaseFileError(f"{path}: this is a binary file, not a case file")
        try:
            self.tables: dict[str, Any] = tomli.loads(self.text)
        except (ValueError, RecursionError) as error:
            raise CaseFileError(self._explain(str(error))) from None

    def header_lines(self, key: str) -> list[int]:
        """The line on which each `[[key]]` table begins; 1 for each, if that is not plain."""
        lines, line, counted = [], 1, 0
        for header in _HEADER.finditer(self.text):
            line += self.text.count("\n", counted, header.start())
            counted = header.start()
            if header[1] == key:
                lines.append(line)
        count = len(self.tables.get(key, ()))
        return lines if len(lines) == count else [1] * count

    def _explain(self, complaint: str) -> str:
        lines = self.text.split("\n")
        found = _POSITION.search(complaint)
        line, column = (int(found[1]), int(found[2])) if found else (len(lines), 1)
        reason = _CAUSES.get(lines[line - 1][column - 1 : column], _POSITION.sub("", complaint))
        last_table = _HEADER.split("\n".join(lines[:line]))[-1]
        name = _NAME.search(last_table)
        case = f"case `{name[1]}`: " if name else ""
        return f"{self.path}:{line}: {case}not valid TOML: {reason}"
