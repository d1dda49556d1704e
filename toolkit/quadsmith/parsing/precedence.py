"""The rule `expr`, by precedence climbing over the dialect's table of operators."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from parsimonious.expressions import Expression

from ..description.precedence_table import Level
from .lexicon import Lexicon
from .matching import Cache, Match, Progress, Spellings, place


class Operators(Expression):  # type: ignore[misc]
    """A chain of operators that group to the left is a loop here, so it can be of any length."""

    def __init__(
        self,
        table: Sequence[Level],
        operand: Any,
        lexicon: Lexicon,
        method: Callable[[str], Callable[..., Any]],
    ) -> None:
        super().__init__()
        self._operand = operand
        self._binary, self._prefix, self._postfix = map(method, ("binary", "prefix", "postfix"))
        self._top = len(table)
        rows = [(s, rank, level.form) for rank, level in enumerate(table) for s in level.symbols]
        self._before = {symbol: rank for symbol, rank, form in rows if form == "prefix"}
        self._after = {symbol: (rank, form) for symbol, rank, form in rows if form != "prefix"}
        # An operator is never what is missing, so errors do not list them.
        self._symbol_before = Spellings(self._before, lexicon, quiet=True)
        self._symbol_after = Spellings(self._after, lexicon, quiet=True)

    def match_core(
        self, text: str, pos: int, cache: Cache, progress: Progress, loosest: int = 0
    ) -> Match | None:
        """Match an expression whose operators bind at least as tightly as `loosest`."""
        left, tightest = self._first(text, pos, cache, progress, loosest)
        while left is not None:
            operator = self._symbol_after.match_core(text, left.end, cache, progress)
            if operator is None:
                break
            rank, form = self._after[operator.value]
            if not loosest <= rank <= tightest:
                break
            if form == "postfix":
                left = self._made(pos, operator, self._postfix(left.value, operator.token()))
                continue
            right = self.match_core(text, operator.end, cache, progress, rank + (form != "right"))
            if right is None:
                break
            left = self._made(pos, right, self._binary(left.value, operator.token(), right.value))
            tightest = rank - (form == "nonassoc")
        return left

    def _first(
        self, text: str, pos: int, cache: Cache, progress: Progress, loosest: int
    ) -> tuple[Match | None, int]:
        """An operand with its prefix operators, and the tightest operator that may follow it."""
        operator = self._symbol_before.match_core(text, pos, cache, progress)
        if operator is not None and (rank := self._before[operator.value]) >= loosest:
            inner = self.match_core(text, operator.end, cache, progress, rank)
            if inner is not None:
                return self._made(pos, inner, self._prefix(operator.token(), inner.value)), rank
        kept = progress.expected_at(pos)
        operand = self._operand.match_core(text, pos, cache, progress)
        if operand is None:
            progress.summarize(pos, kept, "an expression")
        return operand, self._top

    def _made(self, start: int, last: Match, value: Any) -> Match:
        place(value, (start, last.stop))
        return Match(self, start, last.stop, last.end, value)
