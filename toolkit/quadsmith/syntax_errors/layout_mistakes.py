"""Mistakes in the indentation, for a grammar that has INDENT and DEDENT.

These tokens come in pairs, so the repairs of a single token cannot explain them.
"""

from __future__ import annotations

from ..parsing.layout import MISALIGNED, indentation, margin
from ..parsing.notation import DEDENT, INDENT, NEWLINE
from ..parsing.terminals import LAYOUT_LABELS
from .automaton import Automaton, State
from .tokens import Tokens
from .wording import Complaint, shown, span_of


def layout_mistake(automaton: Automaton, tokens: Tokens, at: int, state: State) -> Complaint | None:
    """`state` is the automaton's, just before the token that fails."""
    token, first = tokens[at], tokens.next_visible(at)
    if token.kind == MISALIGNED:
        message = "this line is not indented like any block around it"
        return Complaint(message, span_of(first), _advice(tokens, at))
    if token.kind == INDENT:
        message = "this line is indented, but no block begins here"
        return Complaint(message, span_of(first), _advice(tokens, at))
    if automaton.moves(state).keys() == {LAYOUT_LABELS[INDENT]}:
        header = tokens[tokens.line_start(at - 1)]
        end = tokens.end_before(at)
        return Complaint(
            f"expected an indented block, found {shown(first)}",
            span_of(first) if first.text else (end, end),
            [f"indent the lines that belong to {shown(header)}", *_tabs(tokens, at)],
            [("the block belongs to this", span_of(header))],
        )
    return _misplaced_line(automaton, tokens, at)


def _misplaced_line(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    """A line such as `else:`, which goes on with a construct, must be as deep as that."""
    if INDENT not in automaton.lexicon.layout or not at or tokens[at].kind != "keyword":
        return None
    if tokens[at - 1].kind == NEWLINE:
        closing = [frozenset([LAYOUT_LABELS[DEDENT]]), *tokens.terminals[at : at + 2]]
        if automaton.run(automaton.start, tokens.terminals[:at] + closing):
            message = f"{shown(tokens[at])} is indented too far"
            return Complaint(message, span_of(tokens[at]), ["line it up with what it belongs to"])
    return None


def _advice(tokens: Tokens, at: int) -> list[str]:
    columns, depth = [], 0
    for index in range(at - 1, -1, -1):
        depth += (tokens[index].kind == DEDENT) - (tokens[index].kind == INDENT)
        if depth < 0:
            columns.append(indentation(tokens.text, tokens[index].start))
            depth = 0
    own, columns = indentation(tokens.text, tokens[at].start), [*columns, 0]
    nearest = [column for column in columns if column > own][-1:]
    nearest.insert(0, next(column for column in columns if column < own))
    advice = f"it is indented by {own}; make that {' or '.join(map(str, nearest))}"
    return [advice, *_tabs(tokens, at)]


def _tabs(tokens: Tokens, at: int) -> list[str]:
    above = tokens[tokens.line_start(at - 1)] if at else tokens[at]
    margins = margin(tokens.text, above.start) + margin(tokens.text, tokens[at].start)
    note = "this line and the one above mix tabs and spaces; a tab goes to the next multiple of 8"
    return [note] if {" ", "\t"} <= set(margins) else []
