"""The front end: from source text to the checked tree and every compile error."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..checking import check_module
from ..checking.context import Context
from ..description.dialect import Dialect, home_of
from ..diagnostics.diagnostic import Diagnostic
from ..diagnostics.errors import PluginError, blame
from ..diagnostics.source import MAX_SOURCE_BYTES, Source
from ..parsing.matching import Progress
from ..parsing.nesting import MAX_NESTING, room_for_trees, too_deep
from ..prepared.prepared_dialect import language_of

if TYPE_CHECKING:
    from quadsmith_vm.ir.addresses import Span

    from ..checking.symbols import Members, Symbol
    from ..checking.tree import CheckedModule
    from ..syntax import Module
    from ..types import Type


class Analysis:
    """What is known about a source. After a syntax error, that is only the diagnostics."""

    def __init__(self, source: Source, dialect: Dialect) -> None:
        self.source = source
        self.dialect = dialect
        self.diagnostics: list[Diagnostic] = []
        self.module: Module | None = None
        self.checked: CheckedModule | None = None
        """It can be lowered only if there are no diagnostics."""
        self.references: list[tuple[Span, Symbol]] = []
        self.receivers: dict[int, Type] = {}
        self.members: dict[Type, Members] = {}
        with room_for_trees():
            self._parse()
            try:
                if self.module is not None:
                    self._check(self.module)
            except RecursionError:
                self._too_large("this program is nested too deeply", 0)

    def _parse(self) -> None:
        language, text, progress = language_of(self.dialect), self.source.text, Progress()
        if self.source.size > MAX_SOURCE_BYTES:
            return self._too_large(f"a source file holds at most {MAX_SOURCE_BYTES >> 20} MiB", 0)
        if (bracket := too_deep(text, language.lexicon)) is not None:
            return self._too_large(
                f"brackets and blocks nest more than {MAX_NESTING} deep", bracket
            )
        try:
            self.module = language.parser.parse(text, progress)
            if self.module is None:
                from ..plugins.dialect_guessing import likely_dialect
                from ..syntax_errors.search import syntax_errors

                self.diagnostics = syntax_errors(
                    language.parser, self.source, progress, likely_dialect
                )
        except RecursionError:
            self._too_large("this is nested too deeply", progress.farthest)

    def _check(self, module: Module) -> None:
        context = Context(language_of(self.dialect), self.source)
        try:
            self.checked = check_module(context, module)
        except (PluginError, AttributeError, TypeError, ValueError) as error:
            from ..plugins.builder_audit import audit

            # The tree no longer says which rule built a node; the audit finds that out.
            audit(self.dialect, self.source.text)
            if isinstance(error, PluginError):
                raise
            problem = f"the builder made a tree that cannot be checked: {blame(error)}"
            raise PluginError(f"{home_of(self.dialect)}: {problem}") from error
        self.references, self.receivers = context.references, context.receivers
        self.members = context.members
        # A builder may use one node twice, and its error is still one error.
        distinct = {(d.line, d.column, d.message): d for d in context.diagnostics}
        self.diagnostics = sorted(distinct.values(), key=lambda d: (d.line, d.column))

    def _too_large(self, message: str, offset: int) -> None:
        self.diagnostics = [Diagnostic(self.source, "too-large", message, (offset, offset + 1))]
