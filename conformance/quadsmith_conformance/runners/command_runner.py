"""Runs cases through somebody else's implementation of a dialect."""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from quadsmith_vm.state.decoding import decode

from ..case_files.cases import MAX_OUTPUT, Case, Outcome
from . import processes

_DIAGNOSTIC = re.compile(r"(?::(\d{1,9}):(?:\d+:)? *)?error\[([a-z-]+)\]")
_POLL_SECONDS = 0.02


class CommandRunner:
    def __init__(self, words: Sequence[str], suffixes: Mapping[str, str]) -> None:
        self._words = words
        self._suffixes = suffixes

    def run(self, case: Case, seconds: float) -> dict[str, Outcome]:
        with (
            processes.termination_as_interrupt(),
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        ):
            return {"the command": self._run_in(Path(folder), case, seconds)}

    def close(self) -> None:
        """Nothing outlives a case."""

    def _run_in(self, folder: Path, case: Case, seconds: float) -> Outcome:
        assert case.program is not None
        source = folder / f"program{self._suffixes[case.dialect]}"
        source.write_bytes(case.program.encode())
        words = [
            word.replace("{dialect}", case.dialect).replace("{file}", str(source))
            for word in self._words
        ]
        # Files, unlike pipes, cannot fill up or be held open by a child that lingers.
        with _stream(case.stdin) as stdin, _stream() as stdout, _stream() as stderr:
            try:
                process = processes.start(words, stdin=stdin, stdout=stdout, stderr=stderr)
            except OSError as error:
                return Outcome(accident=f"cannot start `{words[0]}`: {error.strerror}")
            try:
                accident = _watch(process, seconds, (stdout, stderr))
            finally:
                processes.end(process)
            printed, complained = _contents(stdout), _contents(stderr)

        failed = process.returncode != 0
        found = _DIAGNOSTIC.search(complained) if failed else None
        code, line = (found[2], int(found[1]) if found[1] else None) if found else (None, None)
        return Outcome(printed, failed, code, line, complained, accident)


def _watch(
    process: subprocess.Popen[bytes], seconds: float, outputs: Sequence[IO[bytes]]
) -> str | None:
    """Wait for the command to end, and describe what went wrong, if anything did."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
        if any(os.fstat(output.fileno()).st_size > MAX_OUTPUT for output in outputs):
            return f"printed more than {MAX_OUTPUT >> 20} MiB"
        if process.returncode is not None:
            return processes.describe_crash(process.returncode) if process.returncode < 0 else None
        if time.monotonic() > deadline:
            return processes.describe_time_out(seconds)


def _stream(text: str = "") -> IO[bytes]:
    stream = tempfile.TemporaryFile()  # noqa: SIM115
    stream.write(text.encode())
    stream.seek(0)
    return stream


def _contents(stream: IO[bytes]) -> str:
    stream.seek(0)
    return decode(stream.read(MAX_OUTPUT))
