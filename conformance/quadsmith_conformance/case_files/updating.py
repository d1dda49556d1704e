"""Writes actual results into a case file, and leaves every other byte of it as it was."""

from __future__ import annotations

import codecs
import os
import shutil
import tempfile
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Any

import tomli
import tomlkit
from tomlkit.items import Item, Table

from quadsmith_vm.state.decoding import decode

from .cases import ERROR_CODES, SUITE, Case, CaseFileError, Outcome
from .comparison import same_ending, same_output, same_status

Changes = dict[str, str | int | None]
"""The new value of each key that changes; None takes the key out."""

_ENCODINGS = (
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"", "utf-16-le"),
    (b"", "utf-16-be"),
    (b"", "cp1252"),
)


def changes_for(case: Case, outcomes: Mapping[str, Outcome], check_codes: bool) -> Changes | None:
    """What would make the case pass, or None if that cannot be said."""
    outcome, *others = outcomes.values()
    if not case.updatable or outcome.accident or any(other != outcome for other in others):
        return None
    changes: Changes = {}
    if not same_output(case, outcome.stdout):
        changes["stdout"] = outcome.stdout or None
    if not same_ending(case, outcome, check_codes):
        if outcome.failed and outcome.error not in ERROR_CODES:
            return None
        changes |= {"error": outcome.error, "line": outcome.line}
        if outcome.failed and case.exit_status:
            changes["exit_status"] = None
    if not same_status(case, outcome):
        changes["exit_status"] = outcome.exit_status or None
    return changes


def is_shipped(path: Path) -> bool:
    return path.resolve().is_relative_to(SUITE.resolve())


def update_file(path: Path, changes: Mapping[str, Changes]) -> None:
    """Apply the changes of each case, by name. The file is replaced whole or not at all."""
    try:
        saved = path.read_bytes()
        document: Any = tomlkit.parse(decode(saved))
        for table in document["case"]:
            for key, value in changes.get(table.get("name"), {}).items():
                _change(table, key, value)
        _replace(path.resolve(), _encode_like(saved, tomlkit.dumps(document)))
    except (OSError, ValueError, KeyError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise CaseFileError(f"{path}: cannot be updated: {reason}") from None


def _change(table: Any, key: str, value: str | int | None) -> None:
    if value is None:
        table.pop(key, None)
        return
    item = _output(value) if key == "stdout" and isinstance(value, str) else tomlkit.item(value)
    if key in table or not isinstance(table, Table):
        table[key] = item
        return
    # Comments and empty lines at the end of a table belong to the next case, so they stay last.
    body = table.value.body
    ending: list[Any] = []
    while body[-1][0] is None and not isinstance(body[-1][1], tomlkit.items.Null):
        ending.insert(0, body.pop())
    table[key] = item
    body += ending


def _output(text: str) -> Item:
    """The text line for line, as people write it, unless it needs escapes."""
    literal = f"'''\n{text}'''"
    try:
        if tomli.loads(f"text = {literal}") == {"text": text} and "\r" not in text:
            return tomlkit.value(literal)
    except ValueError:
        pass
    return tomlkit.string(text)


def _encode_like(saved: bytes, text: str) -> bytes:
    """Encode `text` as the file was saved, or as UTF-8 if its encoding cannot hold the text."""
    old = decode(saved)
    for (mark, encoding), line_end in product(_ENCODINGS, ("\n", "\r\n", "\r")):
        if mark + old.replace("\n", line_end).encode(encoding, "replace") == saved:
            text = text.replace("\n", line_end)
            try:
                return mark + text.encode(encoding)
            except UnicodeEncodeError:
                break
    return text.encode()


def _replace(path: Path, data: bytes) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as folder:
        new = Path(folder, path.name)
        new.write_bytes(data)
        shutil.copymode(path, new)
        os.replace(new, path)
