"""A dialect's phrasebook: how it spells each thing, and what it lacks."""

from __future__ import annotations

import os
import re
from pathlib import Path
from string import Template

from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.errors import PluginError
from quadsmith.plugins.registry import registry
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith.types import Type

from ..case_files.cases import CaseFileError
from ..case_files.documents import Document
from ..case_files.fields import (
    COUNT,
    NAME,
    TABLE,
    TEXT,
    Fields,
    list_of,
    one_of,
    suggestion,
    table_of,
)
from .trees import SCALARS
from .vocabulary import OPERATORS, PHRASES, STATED_TRAITS, UNDEFINED, USUAL_OPERATORS

FORMAT_VERSION = 1

_KEYS = dict.fromkeys(PHRASES, TEXT) | {
    "version": COUNT,
    "undefined": list_of(one_of(*UNDEFINED)),
    **dict.fromkeys(("types", "operators", "lacks"), TABLE),
    "helpers": table_of(TEXT),
}
_REQUIRED = ("program", "declare", "assign")


class Lacks(Exception):
    """The language has nothing for this. The message says what."""


def phrasebook_of(dialect: Dialect) -> Phrasebook | None:
    for answer in registry().answers("quadsmith_phrasebook", dialect):
        if not isinstance(answer, str | os.PathLike):
            raise PluginError(f"`quadsmith_phrasebook` for `{dialect.name}` must give a path")
        return Phrasebook(Path(answer), dialect)
    return None


class Phrasebook:
    def __init__(self, path: Path, dialect: Dialect) -> None:
        document = Document(path)
        self.path, self.dialect, self._text = path, dialect, document.text
        self.language = language_of(dialect)
        if COUNT.accepts(version := document.tables.get("version", 1)) and version > FORMAT_VERSION:
            problem = f"this is version {version}; this Quadsmith reads up to {FORMAT_VERSION}"
            raise CaseFileError(f"{path}: {problem}")
        file = Fields(document.tables, _KEYS, str(path))

        def table(name: str, keys: list[str]) -> dict[str, str]:
            given: dict[str, str] = file.get(name, {})
            Fields(given, dict.fromkeys(keys, NAME), f"{path}: in `{name}`")
            return given

        self.types = table("types", list(SCALARS))
        self._lacks = table("lacks", [*STATED_TRAITS, *PHRASES, *OPERATORS])
        self.undefined: list[str] = file.get("undefined", [])
        self.helpers: dict[str, str] = file.get("helpers", {})
        self._phrases = {k: file[k] for k in _REQUIRED} | {
            key: text
            for key, row in PHRASES.items()
            if (text := file.get(key, row.default)) is not None
        }
        symbols = {symbol for level in dialect.operators for symbol in level.symbols}
        usual = {k: s for k, s in USUAL_OPERATORS.items() if s in symbols or not symbols}
        self._operators = usual | table("operators", list(OPERATORS))
        if "int" not in self.types:
            raise file.error("`types` needs `int`, be it only the name of a type of floats")
        for key, text in self._phrases.items():
            self._check_blanks(key, text, PHRASES[key].blanks.split())
        for key, text in self._operators.items():
            self._check_blanks(f"operators.{key}", text, ["a", "b"])

    def place_of(self, key: str) -> str:
        """The file, and the line of the key if it stands there."""
        name = re.escape(key.partition(".")[2] or key)
        found = re.search(rf"^[ \t]*(\w+\.)?[\"']?{name}[\"']?[ \t]*=", self._text, re.MULTILINE)
        line = self._text.count("\n", 0, found.start()) + 1 if found else 0
        return f"{self.path}:{line}" if line else str(self.path)

    def _check_blanks(self, key: str, text: str, allowed: list[str]) -> None:
        for found in Template.pattern.finditer(text):
            word = found["named"] or found["braced"] or ""
            if found["escaped"] is None and word not in allowed:
                advice = suggestion(word, allowed) if allowed and word else "a dollar sign is `$$`"
                raise CaseFileError(f"{self.place_of(key)}: `{key}` has no `${word}`; {advice}")

    def has(self, key: str) -> bool:
        """Whether it has that phrase, operator or trait."""
        is_known = key in self._phrases or key in self._operators or key in STATED_TRAITS
        return is_known and key not in self._lacks

    def __getitem__(self, key: str) -> str:
        self.require(key)
        return self._phrases[key] if key in PHRASES else self._operators[key]

    def require(self, key: str) -> None:
        if not self.has(key):
            subject = PHRASES[key].subject if key in PHRASES else OPERATORS.get(key)
            raise Lacks(self._lacks.get(key) or f"The language has no {subject}.")

    def is_denied(self, key: str) -> bool:
        return key in self._lacks

    def stored_as(self, storage: type) -> Type | None:
        """The dialect's first type with that storage."""
        types = (t for t in self.dialect.types if t.storage is storage and not t.character)
        return next(types, None)
