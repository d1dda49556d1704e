"""What a worker process does: describe a dialect, or check, explain, run or trace one program."""

from __future__ import annotations

import io
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, cast

import quadsmith
from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline import running
from quadsmith.pipeline.compiled import Compiled, compile_source
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith_vm.engines.tracing import Step

from . import catalogue
from .stages import front_stages, machine_stages
from .tracing.recorder import ELEMENTS, Recorder, TraceFull
from .tracing.tables import TraceTables
from .values import Data, describe_global
from .workers import Link

_GLOBAL_ELEMENTS = 10_000
_MOST_PICTURES = 12
_NAME = "program"


class Submission(NamedTuple):
    dialect: str | Path
    """A Path comes only from the server's own command line."""
    source: str
    input: str
    limits: quadsmith.Limits
    is_live: bool = False
    """The page watches the run, and shows its pictures."""
    is_interactive: bool = False
    """After `input`, the program waits for what the user types."""
    skip: int = 0
    breakpoints: tuple[int, ...] = ()


def describe(plugin: Path, link: Link) -> Data:
    dialect = _load(plugin)
    language_of(dialect).verify()
    return catalogue.describe(dialect)


def check(submission: Submission, link: Link) -> Data:
    diagnostics = quadsmith.check(submission.source, _load(submission.dialect), _NAME)
    return {"diagnostics": [diagnostic.to_json() for diagnostic in diagnostics]}


def stages(submission: Submission, link: Link) -> Data:
    return front_stages(Source(submission.source, _NAME), _load(submission.dialect))


def machine_code(submission: Submission, link: Link) -> Data:
    return machine_stages(Source(submission.source, _NAME), _load(submission.dialect))


def run(submission: Submission, link: Link) -> Data:
    return _with_compiled(submission, lambda compiled: _execute(compiled, submission, link))


def trace(submission: Submission, link: Link) -> Data:
    return _with_compiled(submission, lambda compiled: _record(compiled, submission, link))


def _load(dialect: str | Path) -> Dialect:
    if isinstance(dialect, str):
        return quadsmith.load_dialect(dialect)
    # Python takes a file of the same size, saved in the same second, for the one in its cache.
    with tempfile.TemporaryDirectory() as empty:
        before, sys.pycache_prefix = sys.pycache_prefix, empty
        try:
            return quadsmith.load_dialect(dialect)
        finally:
            sys.pycache_prefix = before


def _with_compiled(submission: Submission, use: Callable[[Compiled], Data]) -> Data:
    try:
        compiled = compile_source(Source(submission.source, _NAME), _load(submission.dialect))
    except quadsmith.CompileError as error:
        return {"status": "compile-error", "diagnostics": [d.to_json() for d in error.diagnostics]}
    return use(compiled)


def _execute(
    compiled: Compiled,
    submission: Submission,
    link: Link,
    observe: Callable[[Step], None] | None = None,
) -> Data:
    given = submission.input.encode(errors="replace")
    stdin = (
        cast(BinaryIO, _Keyboard(given, link)) if submission.is_interactive else io.BytesIO(given)
    )
    stdout = cast(BinaryIO, _Sink(link.send))
    outcome = running.run(compiled, stdin, stdout, "auto", submission.limits, observe)
    stored = outcome.globals.stored
    # Of two globals with one name, the later hides the earlier.
    visible = {address.name: address for address in compiled.code.globals}
    answer = {
        "status": "run-error" if outcome.error else "ok",
        "diagnostics": [outcome.error.to_json()] if outcome.error else [],
        "globals": [
            describe_global(address, stored[name], _GLOBAL_ELEMENTS)
            for name, address in visible.items()
            if name in stored
        ],
    }
    if not submission.is_live or observe:
        return answer
    shown = outcome.pictures[:_MOST_PICTURES]
    return answer | {
        "exit_status": outcome.exit_status,
        "pictures": [{"name": picture.name, "svg": picture.svg} for picture in shown],
        "pictures_left_out": len(outcome.pictures) - len(shown) + outcome.pictures_left_out,
    }


def _record(compiled: Compiled, submission: Submission, link: Link) -> Data:
    tables = TraceTables(compiled)
    stops = tables.stops(submission.breakpoints) if submission.breakpoints else None
    recorder = Recorder(compiled.code, tables.numbers, submission.skip, stops)

    def send_and_note(data: bytes) -> None:
        link.send(data)
        recorder.note_output(data)

    try:
        answer = _execute(compiled, submission, link._replace(send=send_and_note), recorder.observe)
    except TraceFull:
        answer = {"status": "cut"}
    if not recorder.has_started:
        return answer
    if answer["status"] == "run-error":
        recorder.note_failure()
    recorded = {"prelude": recorder.prelude, "steps": recorder.steps, "skipped": recorder.skipped}
    return answer | {"trace": tables.to_json() | recorded | {"elements": ELEMENTS}}


class _Sink(io.RawIOBase):
    def __init__(self, send: Callable[[bytes], None]) -> None:
        self._send = send

    def write(self, data: Any) -> int:
        self._send(bytes(data))
        return len(data)


class _Keyboard:
    """Stands in for a terminal. The time that its user takes to type is not the program's."""

    def __init__(self, given: bytes, link: Link) -> None:
        self.waited_seconds = 0.0
        self._given = given
        self._link = link

    def isatty(self) -> bool:
        return True

    def show_prompt(self, text: str) -> None:
        self._link.send(text.encode(errors="replace"))

    def read(self, _size: int) -> bytes:
        if self._given:
            given, self._given = self._given, b""
            return given
        started, typed = time.monotonic(), self._link.ask()
        self.waited_seconds += time.monotonic() - started
        return typed
