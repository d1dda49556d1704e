"""Says what a generated program must do, unless its language leaves that open."""

from __future__ import annotations

import io
import re
from dataclasses import replace

from quadsmith import CompileError, Limits
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline import running
from quadsmith.pipeline.compiled import Compiled, compile_source
from quadsmith.record import replaced
from quadsmith_vm.ir.kinds import Kind

from ..case_files.cases import Case
from ..neutral import trees as t
from ..neutral.behaviours import written_case
from ..neutral.phrasebook import Lacks, Phrasebook
from ..neutral.writer import write

_LIMITS = Limits(max_steps=100_000, max_memory=1 << 24, max_output=1 << 16)
_TRAPPING = {Kind.WRAPPING_INT32: Kind.INT32, Kind.WRAPPING_INT: Kind.INT}


class DoesNotCompile(Exception):
    def __init__(self, case: Case, error: CompileError) -> None:
        self.case = case
        self.error = error


class Reference:
    """It runs each program in a stricter dialect, in which what is undefined is an error."""

    def __init__(self, book: Phrasebook, errors: bool) -> None:
        self._book = book
        self._errors = errors
        self._strict = replaced(book.dialect, unset_variables=True)
        self._avoided = {"limit-exceeded", "stack-overflow"}
        self._avoided |= set() if book.dialect.unset_variables else {"unset-variable"}
        self._avoided |= (
            {"integer-overflow", "bad-value"} if "overflow" in book.undefined else set()
        )

    def case(self, program: t.Program) -> Case | None:
        """None for a program that is of no use. Raises DoesNotCompile."""
        book, stdin = self._book, "".join(f"{line}\n" for line in program.input)
        try:
            written = write(program, book, is_compact=True)
        except Lacks:
            return None
        blank = Case("generated", book.dialect.name, "generated", "generated program", 1)
        case = replace(written_case(blank, written, book), stdin=stdin, compare="values")
        try:
            compiled = compile_source(Source(written.text, "program"), self._strict)
        except CompileError as refusal:
            raise DoesNotCompile(case, refusal) from None
        if "overflow" in book.undefined:
            compiled = _trapping(compiled)
        printed = io.BytesIO()
        error = running.run(compiled, io.BytesIO(stdin.encode()), printed, "interp", _LIMITS).error
        case = replace(case, stdout=printed.getvalue().decode())
        if error:
            is_wanted = self._errors and error.code not in self._avoided
            return replace(case, error=error.code, line=error.line) if is_wanted else None
        is_odd = re.search(r"\b(nan|inf)\b", case.stdout, re.IGNORECASE)
        return None if is_odd and not self._errors else case


def _trapping(compiled: Compiled) -> Compiled:
    code = compiled.code
    for address in code.addresses():
        address.kind = _TRAPPING.get(address.kind, address.kind)
    for function in code.functions:
        function.result = _TRAPPING.get(function.result, function.result)
    for type_ in code.types:
        type_.fields = [f._replace(kind=_TRAPPING.get(f.kind, f.kind)) for f in type_.fields]
    return Compiled(code, compiled.source, compiled.dialect)
