"""What a worker process does: check, run or trace one program."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple, cast

import quadsmith
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline import running
from quadsmith.pipeline.compiled import Compiled, compile_source
from quadsmith_vm.engines.tracing import Step

from .recorder import ELEMENTS, Recorder, TraceFull
from .trace_tables import TraceTables
from .values import Data, describe_variable, texts_of

Send = Callable[[bytes], None]

_GLOBAL_ELEMENTS = 10_000
_NAME = "program"


class Submission(NamedTuple):
    dialect: str
    source: str
    input: str
    limits: quadsmith.Limits


def check(submission: Submission, send: Send) -> Data:
    diagnostics = quadsmith.check(submission.source, submission.dialect, _NAME)
    return {"diagnostics": [diagnostic.to_json() for diagnostic in diagnostics]}


def run(submission: Submission, send: Send) -> Data:
    return _with_compiled(submission, lambda compiled: _execute(compiled, submission, send))


def trace(submission: Submission, send: Send) -> Data:
    return _with_compiled(submission, lambda compiled: _record(compiled, submission, send))


def _with_compiled(submission: Submission, use: Callable[[Compiled], Data]) -> Data:
    dialect = quadsmith.load_dialect(submission.dialect)
    try:
        compiled = compile_source(Source(submission.source, _NAME), dialect)
    except quadsmith.CompileError as error:
        return {"status": "compile-error", "diagnostics": [d.to_json() for d in error.diagnostics]}
    return use(compiled)


def _execute(
    compiled: Compiled,
    submission: Submission,
    send: Send,
    observe: Callable[[Step], None] | None = None,
) -> Data:
    stdin = io.BytesIO(submission.input.encode(errors="replace"))
    stdout = cast(BinaryIO, _Sink(send))
    outcome = running.run(compiled, stdin, stdout, "auto", submission.limits, observe)
    stored = outcome.globals.stored
    return {
        "status": "run-error" if outcome.error else "ok",
        "diagnostics": [outcome.error.to_json()] if outcome.error else [],
        "globals": [
            describe_variable(address)
            | {"values": texts_of(stored[address.name], _GLOBAL_ELEMENTS)}
            for address in compiled.code.globals
        ],
    }


def _record(compiled: Compiled, submission: Submission, send: Send) -> Data:
    tables = TraceTables(compiled)
    recorder = Recorder(compiled.code, tables.numbers)

    def send_and_note(data: bytes) -> None:
        send(data)
        recorder.note_output(data)

    try:
        answer = _execute(compiled, submission, send_and_note, recorder.observe)
    except TraceFull:
        answer = {"status": "cut"}
    if answer["status"] == "run-error":
        recorder.note_failure()
    return answer | {"trace": tables.to_json() | {"steps": recorder.steps, "elements": ELEMENTS}}


class _Sink(io.RawIOBase):
    def __init__(self, send: Send) -> None:
        self._send = send

    def write(self, data: Any) -> int:
        self._send(bytes(data))
        return len(data)
