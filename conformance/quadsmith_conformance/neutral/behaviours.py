"""Turns a shared behaviour into a dialect's case, and traces a program's error to its phrase."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache

from ..case_files.cases import Behaviour, Case, CaseFileError, Outcome
from ..case_files.fields import suggestion
from .layout import Written
from .phrasebook import Lacks, Phrasebook
from .reading import Unreadable, read_program
from .traits import DERIVED_TRAITS, require
from .vocabulary import PHRASES, STATED_TRAITS
from .writer import write

_read = cache(read_program)


def case_for(behaviour: Behaviour, book: Phrasebook) -> Case:
    case = replace(behaviour.expectation, dialect=book.dialect.name)
    where, known = f"{case.place}: case `{case.name}`", [*DERIVED_TRAITS, *STATED_TRAITS]
    try:
        program, marked = _read(behaviour.source)
        for need in behaviour.needs:
            if need not in known and need not in PHRASES:
                raise CaseFileError(f"{where}: unknown need `{need}`; {suggestion(need, known)}")
            require(book, need)
        written = write(program, book)
    except Unreadable as problem:
        raise CaseFileError(f"{where}: in `source`, {problem}") from None
    except Lacks as reason:
        return replace(case, not_applicable=str(reason))
    line = written.lines[marked.mark] if marked else None
    return replace(written_case(case, written, book), line=line)


def written_case(case: Case, written: Written, book: Phrasebook) -> Case:
    places = {key: book.place_of(key) for _, _, key in written.phrases}
    return replace(case, program=written.text, phrases=written.phrases, phrase_places=places)


def blamed_phrase(case: Case, outcome: Outcome) -> str | None:
    """For a program from a phrasebook that did not compile: the key that wrote the faulty place."""
    found = re.match(r"program:(\d+):(\d+): ", outcome.stderr)
    if not found or not case.phrases or case.program is None:
        return None
    line, column = map(int, found.groups())
    lines = case.program.split("\n")
    offset = sum(len(text) + 1 for text in lines[: line - 1]) + column - 1
    around = [(end - start, key) for start, end, key in case.phrases if start <= offset <= end]
    keys = list(dict.fromkeys(key for _, key in sorted(around))) or ["program"]
    within = f", within `{keys[1]}`" if keys[1:] else ""
    return f"{case.phrase_places[keys[0]]}: that place comes from the key `{keys[0]}`{within}"
