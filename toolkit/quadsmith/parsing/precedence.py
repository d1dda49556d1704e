"""The rule `expr`, by precedence climbing over the dialect's table of operators.

Read an operand, and then each operator that binds at least as tightly as the caller allows. The
right operand is read by a call that allows only tighter ones. In `1 + 2 * 3 - 4`, the call for
what follows `+` takes `2 * 3` and leaves `- 4` to the first call, which gives `(1 + (2 * 3)) - 4`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..description.precedence_table import Level
from .lexicon import Lexicon
from .matching import Match, Matcher, Parse, Start, place
from .terminals import Spellings


def right_operand_rank(table: Sequence[Level], rank: int) -> int:
    """The loosest level that can stand to the right of a binary operator.

    A `right` level also takes the prefix levels just before it in the table. So one table reads
    both `-2 ^ 2` as `-(2 ^ 2)` and `2 ^ -1`, as mathematics does.
    """
    if table[rank].form != "right":
        return rank + 1
    while rank and table[rank - 1].form == "prefix":
        rank -= 1
    return rank


class Operators(Matcher):
    """A chain of operators that group to the left is a loop here, so it can be of any length."""

    def __init__(
        self,
        table: Sequence[Level],
        operand: Matcher,
        lexicon: Lexicon,
        method: Callable[[str], Callable[[list[Any]], Any]],
    ) -> None:
        self._operand = operand
        self._binary, self._prefix, self._postfix = map(method, ("binary", "prefix", "postfix"))
        self._top = len(table)
        self._before: dict[str, list[int]] = {}
        self._after: dict[str, tuple[int, str, int]] = {}
        for rank, level in enumerate(table):
            for symbol in level.symbols:
                if level.form == "prefix":
                    self._before.setdefault(symbol, []).append(rank)
                else:
                    self._after[symbol] = rank, level.form, right_operand_rank(table, rank)
        # An operator is never what is missing, so errors do not list them.
        self._symbol_before = Spellings(self._before, lexicon, is_quiet=True)
        self._symbol_after = Spellings(self._after, lexicon, is_quiet=True)

    def match(self, parse: Parse, position: int, loosest: int = 0) -> Match | None:
        """Match an expression whose operators bind at least as tightly as `loosest`."""
        text, left, tightest = parse.text, None, self._top
        if text[position] in self._symbol_before.by_first:
            left, tightest = self._prefixed(parse, position, loosest)
        if left is None:
            kept = len(parse.expected)
            left = self._operand.match(parse, position)
            if left is None:
                if position == parse.watched:
                    parse.summarize(kept, "an expression")
                return None
        while text[left[2]] in self._symbol_after.by_first:
            farthest = parse.farthest
            if (operator := self._symbol_after.match(parse, left[2])) is None:
                break
            rank, form, right_rank = self._after[operator[0]]
            if not loosest <= rank <= tightest:
                parse.farthest = farthest
                break
            if form == "postfix":
                left = _made(parse, position, operator, self._postfix([left[0], operator[0]]))
                continue
            if (right := self.match(parse, operator[2], right_rank)) is None:
                break
            left = _made(parse, position, right, self._binary([left[0], operator[0], right[0]]))
            tightest = rank - (form == "nonassoc")
        return left

    def start(self, character: str) -> Start:
        is_operator = character in self._symbol_before.by_first
        return Start.TAKES if is_operator else self._operand.start(character)

    def _prefixed(self, parse: Parse, position: int, loosest: int) -> tuple[Match | None, int]:
        """A prefix operator with its operand, and the tightest operator that may follow them."""
        farthest = parse.farthest
        if operator := self._symbol_before.match(parse, position):
            rank = next((rank for rank in self._before[operator[0]] if rank >= loosest), None)
            if rank is None:
                parse.farthest = farthest
            elif inner := self.match(parse, operator[2], rank):
                return _made(parse, position, inner, self._prefix([operator[0], inner[0]])), rank
        return None, self._top


def _made(parse: Parse, start: int, last: Match, value: Any) -> Match:
    _, stop, end = last
    place(value, parse.layout.span(start, stop) if parse.layout else (start, stop))
    return value, stop, end
