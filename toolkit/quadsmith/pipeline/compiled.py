"""A program that is ready to run, and the way to it from source text."""

from __future__ import annotations

from quadsmith_vm.ir.program import Program
from quadsmith_vm.ir.verifier import verify

from ..description.dialect import Dialect
from ..diagnostics.diagnostic import Diagnostic
from ..diagnostics.errors import CompileError
from ..diagnostics.source import Source
from ..lowering import lower
from ..parsing.nesting import room_for_trees
from .analysis import Analysis


class Compiled:
    """Verified quads, with the source that their errors point into. Runs do not change it."""

    def __init__(self, code: Program, source: Source, dialect: Dialect) -> None:
        self.bounds = verify(code)
        self.code = code
        self.source = source
        self.dialect = dialect


def compile_source(source: Source, dialect: Dialect) -> Compiled:
    with room_for_trees():
        analysis = Analysis(source, dialect)
        checked = analysis.checked
        if analysis.diagnostics or checked is None:
            raise CompileError(analysis.diagnostics)
        # The syntax tree is as large as the quads, and no longer needed.
        del analysis
        try:
            return Compiled(lower(checked, dialect), source, dialect)
        except RecursionError:
            problem = Diagnostic(source, "too-large", "this program is nested too deeply", (0, 1))
            raise CompileError([problem]) from None
