"""The process in which programs run, so that a crash or an endless loop ends only that process.

It reads one request from each line of its input, and answers with a line for each engine.
"""

from __future__ import annotations

import faulthandler
import json
import os
import traceback
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from pathlib import Path

import quadsmith
from quadsmith.description.dialect import Dialect

from ..case_files.cases import MAX_OUTPUT, Case, Outcome
from .processes import FLOOD

_GRACE_SECONDS = 5


def serve() -> None:
    # A built-in that prints or reads must not get between us and our parent.
    requests, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable()
    print(file=answers, flush=True)

    for line in requests:
        request = json.loads(line)
        engines = request["engines"]
        # Should our parent be killed, nobody else would end an endless loop.
        patience = len(engines) * request["seconds"] + _GRACE_SECONDS
        faulthandler.dump_traceback_later(patience, exit=True)
        for outcome in outcomes_of(Case(**request["case"]), request["plugin_path"], engines):
            print(json.dumps(asdict(outcome)), file=answers, flush=True)
        faulthandler.cancel_dump_traceback_later()


def outcomes_of(case: Case, plugin_path: str | None, engines: list[str]) -> Iterator[Outcome]:
    assert case.program is not None
    try:
        program = quadsmith.compile(case.program, _dialect(case.dialect, plugin_path), "program")
    except Exception as error:
        yield from [_failure(error, case)] * len(engines)
        return
    if not case.run:
        yield from [Outcome()] * len(engines)
        return
    limits = quadsmith.Limits(**{"max_output": MAX_OUTPUT, **case.limits})  # type: ignore[arg-type]
    for engine in engines:
        try:
            result = program.run(case.stdin, engine=engine, limits=limits)
            yield Outcome(result.output, exit_status=result.exit_status)
        except Exception as error:
            yield _failure(error, case)


@cache
def _dialect(name: str, plugin_path: str | None) -> Dialect:
    return quadsmith.load_dialect(Path(plugin_path) if plugin_path else name)


def _failure(error: Exception, case: Case) -> Outcome:
    if not isinstance(error, quadsmith.CompileError | quadsmith.RunError):
        details = "".join(traceback.format_exception(error))
        return Outcome(accident=f"crashed with {type(error).__name__}", stderr=details)
    output = error.output if isinstance(error, quadsmith.RunError) else ""
    first = error.diagnostics[0]
    if "max_output" not in case.limits and len(output.encode()) > MAX_OUTPUT - 4:
        return Outcome(accident=FLOOD)
    return Outcome(output, True, first.code, first.line, first.render())
