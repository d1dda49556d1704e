"""Gathers the cases of one run from the shipped suite, the plugins or the user's files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import quadsmith
from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.errors import PluginError
from quadsmith.plugins.registry import dialect_from_argument, registry

from ..case_files.cases import SHARED_SUITE, SUITE, Behaviour, Case, CaseFileError, Entry, Offer
from ..case_files.documents import find_case_files
from ..case_files.fields import Fields, suggestion
from ..case_files.folders import FOLDER_KEYS, folder_cases
from ..case_files.loading import load_file
from ..neutral.behaviours import case_for
from ..neutral.phrasebook import Phrasebook, phrasebook_of


@dataclass(frozen=True)
class Plan:
    """The cases to run, in order. Every field fits in JSON, so a plan can go to other machines."""

    cases: list[Case]
    plugin_paths: dict[str, str]
    """Where to find each dialect that is not installed."""
    suffixes: dict[str, str]
    broken: list[str]
    """The dialects that are part of the run but do not load."""

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Plan:
        return replace(cls(**fields), cases=[Case(**case) for case in fields["cases"]])


def make_plan(paths: Sequence[Path] = (), dialects: Sequence[str] = ()) -> Plan:
    """The cases in `paths`, or else the whole suite, for `dialects`, or else for all."""
    names = _Names(dialects)
    broken = []
    if paths:
        plain = {path: _plain_folder(path, names) for path in paths}
        entries = _load([path for path in paths if not plain[path]])
        entries += [case for cases in plain.values() for case in cases]
        named = {names.of(case) for entry in entries for case in _cases_in(entry)}
        if any(isinstance(entry, Behaviour) and entry.source for entry in entries):
            named |= {d.name for d in registry().working() if names.phrasebook(d.name)}
        chosen = names.chosen or sorted(named)
    else:
        chosen = names.chosen or sorted(dialect.name for dialect in registry().working())
        broken = [] if dialects else sorted(set(quadsmith.dialect_names()) - set(chosen))
        own = [path for name in chosen for path in _own_paths(names.load(name))]
        entries = _load([SHARED_SUITE, *own])

    cases = [case for case in _resolve(entries, chosen, names) if case.dialect in chosen]
    cases.sort(key=lambda case: chosen.index(case.dialect))
    return Plan(cases, names.plugin_paths, {name: names.suffix(name) for name in chosen}, broken)


class _Names:
    """Turns the aliases in files and the paths on the command line into names of dialects."""

    def __init__(self, wanted: Sequence[str]) -> None:
        self._dialects: dict[str, Dialect] = {}
        self._phrasebooks: dict[str, Phrasebook | None] = {}
        self.plugin_paths: dict[str, str] = {}
        self.chosen = list(dict.fromkeys(map(self._choose, wanted)))

    def of(self, case: Case) -> str:
        try:
            return self.load(case.dialect).name
        except PluginError as error:
            raise CaseFileError(f"{case.place}: case `{case.name}`: {error}") from None

    def suffix(self, name: str) -> str:
        return next(iter(self.load(name).suffixes), "")

    def load(self, name: str) -> Dialect:
        if name not in self._dialects:
            self._dialects[name] = quadsmith.load_dialect(name)
        return self._dialects[name]

    def phrasebook(self, name: str) -> Phrasebook | None:
        if name not in self._phrasebooks:
            self._phrasebooks[name] = phrasebook_of(self.load(name))
        return self._phrasebooks[name]

    def _choose(self, wanted: str) -> str:
        dialect = dialect_from_argument(wanted)
        if os.path.exists(wanted) and dialect not in registry().working():
            self.plugin_paths[dialect.name] = os.path.abspath(wanted)
        self._dialects |= dict.fromkeys((dialect.name, *dialect.aliases), dialect)
        return dialect.name


def _own_paths(dialect: Dialect) -> list[Path]:
    """The dialect's part of the shipped suite, and what plugins bring for it."""
    paths = [SUITE / dialect.name] if (SUITE / dialect.name).is_dir() else []
    for answer in registry().answers("quadsmith_cases", dialect):
        if not isinstance(answer, list | tuple) or not all(
            isinstance(path, str | os.PathLike) for path in answer
        ):
            raise PluginError(f"`quadsmith_cases` for `{dialect.name}` must give a list of paths")
        paths += map(Path, answer)
    return paths


def _plain_folder(path: Path, names: _Names) -> list[Case]:
    """A folder with no case file may hold each program with its `NAME.in` and `NAME.out`."""
    if len(names.chosen) != 1 or not path.is_dir() or any(path.rglob("*.[tT][oO][mM][lL]")):
        return []
    dialect = names.load(names.chosen[0])
    patterns = [f"**/*{suffix}" for suffix in dialect.suffixes if any(path.rglob(f"*{suffix}"))]
    if not patterns:
        return []
    keys = {"programs": patterns, "input_file": "{name}.in", "expected_file": "{name}.out"}
    blank = Case("", dialect.name, path.resolve().name, str(path / "*"), 1)
    return folder_cases(Fields(keys, FOLDER_KEYS, str(path)), blank)


def _load(paths: Iterable[Path]) -> list[Entry]:
    files = {file.resolve(): file for path in paths for file in find_case_files(path)}
    return [entry for file in files.values() for entry in load_file(file)]


def _cases_in(entry: Entry) -> Sequence[Case]:
    if isinstance(entry, Behaviour):
        return entry.cases
    return [entry.case if isinstance(entry, Offer) else entry]


def _resolve(entries: list[Entry], chosen: list[str], names: _Names) -> Iterator[Case]:
    """Give each behaviour a case for each dialect: an offer, the file's, or a phrasebook's."""
    offers = _offers([entry.case for entry in entries if isinstance(entry, Offer)], names)
    for entry in entries:
        if isinstance(entry, Case):
            yield replace(entry, dialect=names.of(entry))
        elif isinstance(entry, Behaviour):
            shipped = Path(entry.expectation.file).parent == SHARED_SUITE
            # The shipped files need no look-up, so a broken dialect does not hold up the others.
            given = {case.dialect if shipped else names.of(case): case for case in entry.cases}
            for dialect in chosen:
                offer = offers.pop((entry.expectation.name, dialect), None) if shipped else None
                case = offer or given.get(dialect)
                if case is None and entry.source and (book := names.phrasebook(dialect)):
                    case = case_for(entry, book)
                yield replace(case or entry.expectation, dialect=dialect)
    yield from offers.values()


def shared_behaviours() -> dict[str, Behaviour]:
    return {e.expectation.name: e for e in _load([SHARED_SUITE]) if isinstance(e, Behaviour)}


def _offers(offered: list[Case], names: _Names) -> dict[tuple[str, str], Case]:
    """Join each offered program with its behaviour, by the names of behaviour and dialect."""
    behaviours = shared_behaviours() if offered else {}
    offers: dict[tuple[str, str], Case] = {}
    for case in offered:
        where, key = f"{case.place}: case `{case.name}`", (case.name, names.of(case))
        if case.name not in behaviours:
            raise CaseFileError(f"{where}: unknown behaviour; {suggestion(case.name, behaviours)}")
        if key in offers:
            raise CaseFileError(f"{where}: {offers[key].place} gives this behaviour too")
        behaviour = behaviours[case.name].expectation
        if case.line and not behaviour.error:
            raise CaseFileError(f"{where}: this behaviour is no error, so it takes no `line`")
        offers[key] = replace(
            behaviour,
            dialect=key[1],
            file=case.file,
            file_line=case.file_line,
            program=case.program,
            not_applicable=case.not_applicable,
            line=case.line,
        )
    return offers
