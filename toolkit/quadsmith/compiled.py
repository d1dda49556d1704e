"""A program that is ready to run, and the way to it from source text."""

from __future__ import annotations

from quadsmith_vm.program import Program
from quadsmith_vm.verifier import verify

from .analysis import Analysis
from .dialect import Dialect
from .errors import CompileError
from .lowering import lower
from .parsing.nesting import room_for_trees
from .source import Source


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
        return Compiled(lower(checked, dialect), source, dialect)
