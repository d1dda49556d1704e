"""Runs cases through somebody else's implementation of a dialect."""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..case_files.cases import Case, Outcome
from . import processes
from .conventions import Conventions, fill
from .endings import outcome_of


class CommandRunner:
    def __init__(
        self,
        conventions: Conventions,
        suffixes: Mapping[str, str],
        places: Mapping[str, str] | None = None,
    ) -> None:
        """`places` fill the command's braces. If it has `scratch`, the cases' files go there."""
        self.conventions = conventions
        self._suffixes = suffixes
        self._places = dict(places or {})

    def run(self, case: Case, seconds: float) -> Outcome:
        """The outcome of a case that the conventions have adapted."""
        assert case.program is not None
        with (
            processes.termination_as_interrupt(),
            tempfile.TemporaryDirectory(
                prefix="case-", dir=self._places.get("scratch"), ignore_cleanup_errors=True
            ) as temporary,
        ):
            source = Path(temporary, f"program{self._suffixes[case.dialect]}")
            source.write_bytes(case.program.encode())
            folder = Path(temporary, "work")
            folder.mkdir()
            places = {"file": str(source), "folder": str(folder), "dialect": case.dialect}
            return self._both_steps(case, self._places | places, seconds)

    def _both_steps(self, case: Case, places: dict[str, str], seconds: float) -> Outcome:
        conventions, started = self.conventions, time.monotonic()
        if not conventions.compile:
            return self._step(conventions.command, case, places, seconds)
        # What the first step prints is no output of the program.
        only_compiled = replace(case, stdin="", run=False, exit_status=0)
        compiled = self._step(conventions.compile, only_compiled, places, seconds)
        messages = compiled.stdout + compiled.stderr
        if compiled.exit_status and not compiled.failed:
            compiled = replace(compiled, accident=processes.describe_crash(compiled.exit_status))
        if compiled.failed or compiled.accident or not case.run:
            return replace(compiled, stdout="", stderr=messages)
        ran = self._step(conventions.command, case, places, seconds - time.monotonic() + started)
        if processes.is_time_out(ran.accident):
            return replace(ran, accident=processes.describe_time_out(seconds))
        return ran

    def _step(
        self, words: list[str], case: Case, places: dict[str, str], seconds: float
    ) -> Outcome:
        folder = Path(places["folder"]) if self.conventions.own_folder else None
        words = fill(words, places)
        if folder and "submission" not in places:
            words = _seen_from(folder, words)
        sandbox = fill(self.conventions.sandbox, places)
        done = processes.run([*sandbox, *words], case.stdin, folder, seconds)
        missing = [
            word
            for word in words[1:]
            if len(word) > 2 and word[0] != "-" and not os.path.exists(Path(folder or "", word))
        ]
        return outcome_of(case, done, self.conventions, missing)


def _seen_from(folder: Path, words: list[str]) -> list[str]:
    """Keep the command's relative paths working in the case's own folder."""
    return [
        os.path.abspath(word)
        if before != "-o"
        and (os.path.isfile(word) or ("/" in word and os.path.isdir(word)))
        and not os.path.exists(folder / word)
        else word
        for before, word in zip(["", *words], words, strict=False)
    ]
