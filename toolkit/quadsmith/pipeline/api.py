"""Compiling and running from Python."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from typing import Any

from quadsmith_vm.limits import Limits

from ..description.dialect import Dialect
from ..diagnostics.diagnostic import Diagnostic
from ..diagnostics.errors import RunError
from ..diagnostics.source import Source
from ..plugins.registry import load_dialect
from ..record import Record
from .analysis import Analysis
from .compiled import Compiled, compile_source
from .pictures import Picture
from .running import run


class Result(Record):
    """What a run printed and drew, the final values of its globals, and its exit status."""

    output: str
    globals: Mapping[str, Any]
    exit_status: int = 0
    pictures: Sequence[Picture] = ()


class Program:
    """A compiled program. It can run any number of times, and from several threads at once."""

    def __init__(self, compiled: Compiled) -> None:
        self._compiled = compiled

    def run(
        self, input: str | bytes = "", *, engine: str = "auto", limits: Limits | None = None
    ) -> Result:
        """Run with that standard input on `auto`, `interp` or `native`. Raises RunError."""
        data = input.encode(errors="replace") if isinstance(input, str) else input
        printed = io.BytesIO()
        outcome = run(self._compiled, io.BytesIO(data), printed, engine, limits or Limits())
        output = printed.getvalue().decode(errors="replace")
        if outcome.error is not None:
            raise RunError(outcome.error, output, outcome.globals, outcome.pictures)
        return Result(output, outcome.globals, outcome.exit_status, outcome.pictures)

    @property
    def quads(self) -> list[dict[str, Any]]:
        """As `tk quads --format json` has them."""
        from .listing import Listing

        listing = Listing(self._compiled)
        return [listing.quad(*numbered) for numbered in enumerate(self._compiled.code.quads)]

    def _repr_html_(self) -> str:
        from .quad_table import quad_table

        return quad_table(self._compiled)


def compile(source: str | bytes, dialect: str | Dialect, name: str = "<source>") -> Program:
    """Compile source text, or a file's bytes, which errors call `name`. Raises CompileError."""
    return Program(compile_source(Source(source, name), _as_dialect(dialect)))


def check(source: str | bytes, dialect: str | Dialect, name: str = "<source>") -> list[Diagnostic]:
    """Every compile error, in the order of the source."""
    return Analysis(Source(source, name), _as_dialect(dialect)).diagnostics


def _as_dialect(dialect: str | Dialect) -> Dialect:
    return dialect if isinstance(dialect, Dialect) else load_dialect(dialect)
