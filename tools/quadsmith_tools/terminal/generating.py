"""`tk conform --generate`: compares implementations on random programs."""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Mapping
from contextlib import ExitStack, closing
from itertools import count
from pathlib import Path

import tomlkit

from quadsmith.diagnostics.diagnostic import counted
from quadsmith.plugins.registry import dialect_from_argument
from quadsmith_conformance.case_files.cases import Case, CaseFileError, Outcome
from quadsmith_conformance.case_files.comparison import complaints
from quadsmith_conformance.case_files.loading import FORMAT_VERSION
from quadsmith_conformance.generating.hunting import Hunt
from quadsmith_conformance.generating.reference import DoesNotCompile
from quadsmith_conformance.neutral.behaviours import blamed_phrase
from quadsmith_conformance.neutral.phrasebook import Phrasebook, phrasebook_of
from quadsmith_conformance.pytest_session.settings import Settings
from quadsmith_conformance.reports.explanation import explain, numbered
from quadsmith_conformance.runners.command_runner import CommandRunner
from quadsmith_conformance.runners.engine_runner import EngineRunner

from .usage import RUN_TIME_ERROR, SUCCESS, UsageError


def generate(options: argparse.Namespace, settings: Settings) -> int:
    book, plan, conventions = _phrasebook(options.dialect[0]), settings.plan, settings.conventions
    seed = random.randrange(1_000_000) if options.seed is None else options.seed
    with ExitStack() as cleanup:
        engines = cleanup.enter_context(closing(EngineRunner(settings.engines, plan.plugin_paths)))

        def judge(case: Case, seconds: float) -> Mapping[str, Outcome]:
            if conventions is None:
                outcomes = engines.run(case, seconds)
            else:
                case = conventions.adapt(case)
                outcomes = {
                    "the command": CommandRunner(conventions, plan.suffixes).run(case, seconds)
                }
            return {
                name: o for name, o in outcomes.items() if complaints(case, o, settings.check_codes)
            }

        hunt = Hunt(book, options.errors, judge, settings.timeout)
        try:
            hunt.search(options.generate, seed, _show_progress)
        except DoesNotCompile as failure:
            raise UsageError(_unwritable(failure)) from None
        _show_progress(None)
        if hunt.culprit is None:
            return _no_difference(hunt.tried, options.generate, seed)
        print(
            f"Program {hunt.tried} of seed {seed} shows a difference. Shrinking it ...", flush=True
        )
        case, outcomes = hunt.smallest()
    shown = conventions.adapt(case) if conventions else case
    print("\n" + explain(shown, outcomes, settings.check_codes).partition("\n")[2])
    print(f"\nSaved as a case in {_save(case, seed)}")
    return RUN_TIME_ERROR


def _phrasebook(argument: str) -> Phrasebook:
    dialect = dialect_from_argument(argument)
    try:
        book = phrasebook_of(dialect)
    except CaseFileError as error:
        raise UsageError(str(error)) from None
    if book is None:
        raise UsageError(
            f"--generate needs a phrasebook, and the plugin of `{dialect.name}` has none"
        )
    return book


def _show_progress(tried: int | None) -> None:
    if sys.stderr.isatty():
        print("\r\033[K" + (f"{tried:,} programs" if tried else ""), end="", file=sys.stderr)


def _no_difference(tried: int, wanted: int, seed: int) -> int:
    if tried < wanted:
        raise UsageError(f"the phrasebook has too little for more than {counted(tried, 'program')}")
    print(f"No difference in {counted(tried, 'program')} of seed {seed}.")
    return SUCCESS


def _unwritable(failure: DoesNotCompile) -> str:
    error = failure.error.diagnostics[0].render()
    blame = blamed_phrase(failure.case, Outcome(stderr=error)) or ""
    listing = "\n".join(numbered(failure.case.program or ""))
    return f"a program from the phrasebook does not compile\n{listing}\n{error}\n{blame}"


def _save(case: Case, seed: int) -> Path:
    table = {"name": f"seed-{seed}", "program": tomlkit.string(case.program or "", multiline=True)}
    given = {"stdin": case.stdin, "stdout": case.stdout, "error": case.error, "line": case.line}
    document: dict[str, object] = {
        "version": FORMAT_VERSION,
        "dialect": case.dialect,
        "compare": "values",
    }
    document["case"] = [table | {key: value for key, value in given.items() if value}]
    names = (f"generated-{case.dialect}-{seed}{f'-{n}' if n > 1 else ''}.toml" for n in count(1))
    path = next(path for path in map(Path, names) if not path.exists())
    path.write_text(tomlkit.dumps(document), encoding="utf-8")
    return path
