"""The errors of a source that does not parse.

The automaton reads the tokens until one fails. Repairs near that token show what the mistake is.
After a likely repair it reads on from there, and otherwise from the next function.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator

from ..description.dialect import Dialect
from ..diagnostics.diagnostic import Diagnostic
from ..diagnostics.source import Source
from ..parsing.matching import Progress
from ..parsing.parser import Parser
from .automaton import DEAD, Automaton, State
from .habitual_mistakes import Habits
from .layout_mistakes import layout_mistake
from .lexical_mistakes import lexical_mistake, runaway
from .recovery import Recovery
from .repairs import Mistake, Repair, RepairSearch
from .tokens import Tokens
from .wording import Complaint, Wording, in_order

MOST_ERRORS = 50
_TOKENS_AFTER_FIRST_ERROR = 100_000

# A text that fails within this many tokens may be in another dialect.
_EARLY = 5

_LIKELY = (Mistake.MISSPELLED, Mistake.DOUBLED, Mistake.SEMICOLON_MISSING)


Guess = Callable[[str, float], Dialect | None]
"""Finds a dialect that takes a text beyond an offset."""


def syntax_errors(
    parser: Parser, source: Source, progress: Progress, guess: Guess
) -> list[Diagnostic]:
    """`progress` is that of the failed parse."""
    if other := source.other_format():
        return [
            Diagnostic(source, "syntax", f"this is {other}, not a program in plain text", (0, 0))
        ]
    diagnostics = []
    for message, span, notes, related in _Search(parser, source.text, progress, guess).complaints():
        diagnostics.append(Diagnostic(source, "syntax", message, span, notes, related))
        if len(diagnostics) == MOST_ERRORS:
            break
    return diagnostics


class _Search:
    def __init__(self, parser: Parser, text: str, progress: Progress, guess: Guess) -> None:
        self._guess = guess
        self._progress = progress
        self._automaton = Automaton(parser)
        self._recovery = Recovery(parser, self._automaton)
        self._tokens = Tokens(self._automaton, text, progress.farthest, _TOKENS_AFTER_FIRST_ERROR)

    def complaints(self) -> Iterator[Complaint]:
        automaton, tokens = self._automaton, self._tokens
        first = bisect_right(tokens.lexemes, self._progress.farthest, key=lambda token: token.end)
        first = min(first, len(tokens) - 1)
        if kind := self._progress.layout_token:
            first = next(at for at in range(first, -1, -1) if tokens[at].kind == kind)
        search = self._read(0, automaton.start)
        if search is None or tokens[search.failure] != tokens[first]:
            yield self._by_the_parser(first)
            return
        while search is not None:
            failure, repairs = search.failure, search.best_repairs()
            final = runaway(automaton.lexicon, tokens, failure, bool(repairs))
            if failure <= first < _EARLY:
                final = self._no_such_program(search, repairs) or final
            if final:
                yield final
                return
            if layout := layout_mistake(automaton, tokens, failure, search.before(failure)):
                # Which blocks the lines below belong to is now a guess.
                yield layout
                return
            wording = Wording(automaton, tokens, failure, search.before(failure))
            habits = Habits(automaton, tokens, search, repairs)
            known = habits.complaint() or lexical_mistake(automaton, tokens, failure)
            yield known or habits.improved(wording.complaint(repairs))
            search = self._go_on(search, [] if known else repairs)

    def _read(self, start: int, state: State) -> RepairSearch | None:
        """Read from a token on. If one fails, give the search for repairs there."""
        states, step, terminals = [], self._automaton.step, self._tokens.terminals
        for index in range(start, len(terminals)):
            states.append(state)
            if not (state := step(state, terminals[index])):
                return RepairSearch(self._automaton, self._tokens, start, states)
        return None

    def _mended(self, search: RepairSearch, repair: Repair) -> RepairSearch | None:
        return self._read(repair.at + repair.removed, search.after(repair))

    def _go_on(self, search: RepairSearch, repairs: list[Repair]) -> RepairSearch | None:
        if repairs and repairs[0].mistake in _LIKELY:
            return self._mended(search, repairs[0])
        place = self._recovery.next_line(self._tokens, search.failure, search.before)
        place = place or self._recovery.resume(self._tokens, search.failure)
        return self._read(*place) if place else None

    def _by_the_parser(self, at: int) -> Complaint:
        """For a grammar that depends on the order of its choices, or on looking far ahead."""
        wording = Wording(self._automaton, self._tokens, at, DEAD)
        labels = in_order(self._progress.expected)
        return lexical_mistake(self._automaton, self._tokens, at) or wording.unexpected(labels)

    def _no_such_program(self, search: RepairSearch, repairs: list[Repair]) -> Complaint | None:
        tokens, failure = self._tokens, search.failure
        plain = Wording(self._automaton, tokens, failure, search.before(failure)).complaint([])
        if len(tokens) == 1:
            what = "has only comments" if tokens.comments else "is empty"
            return Complaint(f"the file {what}", (0, 0), [plain.message])
        last = self._mended(search, repairs[0]) if repairs else search
        other = self._guess(tokens.text, tokens[last.failure].start if last else math.inf)
        own = self._automaton.dialect.name
        if other is None or other.name == own:
            return None
        message = f"this looks like a program in the dialect `{other.name}`, not `{own}`"
        return Complaint(message, plain.span, [plain.message, f"try --dialect {other.name}"])
