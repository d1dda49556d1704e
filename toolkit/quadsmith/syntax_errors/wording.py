"""Words one syntax error, from the token that fails and the repairs that mend it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from quadsmith_vm.ir.addresses import Span

from ..diagnostics.diagnostic import listed
from ..diagnostics.rendering import shortened
from ..parsing.lexicon import Lexeme
from ..parsing.notation import NEWLINE
from ..parsing.terminals import LAYOUT_LABELS
from .automaton import Automaton, State
from .network import END, EXPRESSION, OPERATOR, quoted, spelling_of
from .repairs import Mistake, Repair, keyword_like
from .tokens import CLOSERS, OPENERS, Tokens

_MOST_LISTED = 6


class Complaint(NamedTuple):
    message: str
    span: Span
    notes: Sequence[str] = ()
    related: Sequence[tuple[str, Span]] = ()


def span_of(first: Lexeme, last: Lexeme | None = None) -> Span:
    return first.start, (last or first).end


def shown(token: Lexeme) -> str:
    if token.is_layout:
        return LAYOUT_LABELS.get(token.kind, "another indentation")
    return quoted(shortened(token.text.split("\n")[0])) if token.text else END


class Wording:
    """`state` is the automaton's, just before the token `failure`."""

    def __init__(self, automaton: Automaton, tokens: Tokens, failure: int, state: State) -> None:
        self._automaton = automaton
        self._tokens = tokens
        self._failure = failure
        self._moves = automaton.moves(state)

    def complaint(self, repairs: list[Repair]) -> Complaint:
        """A repair is only a guess, so an unlikely one moves the error just to the right line."""
        if not repairs:
            return self.unexpected(self._labels(list(self._moves)))
        best, tokens = repairs[0], self._tokens
        token = tokens[best.at]
        match best.mistake:
            case Mistake.MISSPELLED:
                notes = [f"did you mean {best.terminal}?"]
                return Complaint(f"expected a keyword, found {shown(token)}", span_of(token), notes)
            case Mistake.SPLIT_UP:
                span, notes = (
                    span_of(token, tokens[best.at + 1]),
                    [f"did you mean {best.terminal}?"],
                )
                return Complaint(
                    f"{shown(tokens[best.at + 1])} cannot follow {shown(token)}", span, notes
                )
            case Mistake.RUN_TOGETHER:
                apart = quoted(f"{token.text[0]} {token.text[1:]}")
                note = f"{shown(token)} is one symbol; for two, write {apart} with a space"
                return self.unexpected(self._labels(list(self._moves)))._replace(notes=[note])
            case Mistake.DOUBLED | Mistake.BRACE_TOO_MANY:
                return self._too_many(token, f"{shown(token)} is written twice")
            case Mistake.BRACE_MISSING | Mistake.SEMICOLON_MISSING:
                return self._missing(best.at, [best.terminal])
            case Mistake.MISSING:
                terminals = [r.terminal for r in repairs if r.mistake is Mistake.MISSING]
                return self._missing(best.at, self._labels(terminals, exact=True))
            case Mistake.SWAPPED:
                second = tokens[best.at + 1]
                message = f"expected {shown(second)} before {shown(token)}"
                return Complaint(
                    message, span_of(token, second), ["these two are in the wrong order"]
                )
            case Mistake.TOO_MANY if token.text in OPENERS:
                return self._too_many(token, "")
            case Mistake.WRONG:
                terminals = [r.terminal for r in repairs if r.mistake is Mistake.WRONG]
                return self._wrong(self._labels(terminals, exact=True))
            case Mistake.MISSING_EARLIER if not tokens.on_one_line(best.at, self._failure):
                return self._missing(best.at, [best.terminal])
            case Mistake.TOO_MANY_EARLIER if not tokens.on_one_line(best.at, self._failure):
                return self._too_many(token, f"{shown(token)} does not belong here")
        return self._wrong(self._labels(list(self._moves)))

    def unexpected(self, labels: list[str]) -> Complaint:
        """The error for when no repair is known."""
        at = self._failure
        if not self._tokens[at].text:
            return self._missing(at, ["`}`"] if "`}`" in labels and "`;`" not in labels else labels)
        if self._tokens.begins_line(at) and "`;`" in labels:
            return self._missing(at, ["`;`"])
        return self._wrong(labels)

    def _wrong(self, labels: list[str]) -> Complaint:
        token = self._tokens[self._failure]
        if token.is_layout:
            return self._missing(self._failure, labels)
        if self._is_chained(token):
            note = "comparisons do not chain; write two whole ones, and join them"
            return Complaint(f"{shown(token)} cannot follow a comparison", span_of(token), [note])
        message = f"expected {_any_of(labels)}, found {shown(token)}"
        is_boundary = token.text in (";", "{", *OPENERS)
        related = self._unclosed(self._failure, labels) if is_boundary else []
        return Complaint(message, span_of(token), self._notes(token, labels), related)

    def _notes(self, token: Lexeme, labels: list[str]) -> list[str]:
        patterns = self._automaton.network.patterns
        if token.kind == "keyword":
            if any(label in patterns and patterns[label].fullmatch(token.text) for label in labels):
                return [f"{shown(token)} is a reserved word, so it cannot be a name"]
        elif token.kind == "name":
            keywords = sorted(self._automaton.lexicon.keywords & set(map(spelling_of, self._moves)))
            if meant := keyword_like(token.text, keywords):
                return [f"did you mean `{meant}`?"]
        elif token.text == "=" and "`==`" in self._moves:
            return ["to compare two values, write `==`"]
        return []

    def _is_chained(self, token: Lexeme) -> bool:
        """Whether it is an operator that fails only because one like it stands before."""
        levels = self._automaton.dialect.operators
        return any(
            level.form == "nonassoc" and token.text in level.symbols for level in levels
        ) and any(move.label == OPERATOR for moves in self._moves.values() for move in moves)

    def _missing(self, at: int, labels: list[str]) -> Complaint:
        tokens = self._tokens
        message = f"expected {_any_of(labels)}, found {shown(tokens[at])}"
        span, related = span_of(tokens[at]), self._unclosed(at, labels)
        if tokens[at].kind == NEWLINE:
            message = f"expected {_any_of(labels)} at the end of this line"
        elif at and (tokens.begins_line(at) or not tokens[at].text):
            end = tokens.end_before(at)
            if self._ends_line(at, labels):
                span = end, end
                message = f"expected {_any_of(labels)} at the end of this line"
            else:
                # A `}` has a line of its own, right below the block.
                below = self._blank_line(at) if labels == ["`}`"] else None
                span = below or (span if tokens[at].text else (end, end))
        return Complaint(message, span, (), related)

    def _ends_line(self, at: int, labels: list[str]) -> bool:
        """Whether what is missing between two lines belongs to the first of them."""
        if "`;`" in labels:
            return True
        is_symbol = spelling_of(labels[0]) in self._automaton.lexicon.symbols - {"}"}
        before = self._tokens[at - 1]
        is_complete = before.is_layout or before.text in (";", "{", "}")
        return not is_complete and (is_symbol or labels == [EXPRESSION])

    def _blank_line(self, at: int) -> Span | None:
        """The end of the line below the token before, if that line is blank."""
        tokens = self._tokens
        lines = tokens.text[tokens.end_before(at) : tokens[at].start].split("\n", 2)
        if len(lines) < 3 or lines[1].strip():
            return None
        end = tokens.end_before(at) + len(lines[0]) + 1 + len(lines[1])
        return end, end

    def _unclosed(self, at: int, labels: list[str]) -> list[tuple[str, Span]]:
        if any(spelling_of(label) in OPENERS for label in labels) and "`;`" not in labels:
            opener = self._tokens.open_bracket(at)
            if opener and quoted(CLOSERS[opener.text]) in labels:
                return [(f"this {shown(opener)} is still open", span_of(opener))]
        return []

    def _too_many(self, token: Lexeme, message: str) -> Complaint:
        if token.text in OPENERS:
            message = f"this {shown(token)} has no `{OPENERS[token.text]}` to close"
        return Complaint(message, span_of(token))

    def _labels(self, terminals: list[str], exact: bool = False) -> list[str]:
        """With `exact`, a few keywords or symbols are spelled out, not called "a statement"."""
        if exact and len(terminals) <= 2 and all(map(spelling_of, terminals)):
            return in_order(terminals)
        return in_order([move.label for terminal in terminals for move in self._moves[terminal]])


def in_order(labels: list[str]) -> list[str]:
    """What ends a construct comes first, for that is what people most often forget."""
    first = ("`;`", LAYOUT_LABELS[NEWLINE], "`)`", "`]`", "`,`", "`=`")

    def rank(label: str) -> tuple[bool, bool, int, str]:
        place = first.index(label) if label in first else len(first)
        return label == END, label in (OPERATOR, "`}`"), place, label

    return sorted(set(labels), key=rank)


def _any_of(labels: list[str]) -> str:
    if len(labels) > _MOST_LISTED:
        return f"{', '.join(labels[: _MOST_LISTED - 1])} or the like"
    return listed(labels) or "something else"
