"""Line ends and indentation as tokens: the off-side rule, as Python has it.

A line with a token on it ends in NEWLINE. A stack holds the indentation of the open blocks: a
deeper line pushes its own and gives INDENT, and a shallower one gives DEDENT for each that it pops.

    if x:           if x : NEWLINE
        f()         INDENT f ( ) NEWLINE
    g()             DEDENT g ( ) NEWLINE

These tokens take no room in the source. The parser tells its places apart by their offsets, so it
reads a copy of the text in which each has a character of its own.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from .lexicon import Lexeme, Lexicon
from .notation import DEDENT, INDENT, NEWLINE

MARK = "\0"
"""Stands for a layout token, or for the end of the text."""

MISALIGNED = "MISALIGNED"
"""Stands before a line that goes back to where no open block begins. No rule takes it."""

_TAB = 8


def with_layout(lexicon: Lexicon, text: str, lexemes: Iterable[Lexeme]) -> Iterator[Lexeme]:
    """The lexemes less the comments, with the layout tokens that the grammar uses."""
    tokens, continued = [], set()
    for lexeme in lexemes:
        if lexeme.kind != "comment":
            tokens.append(lexeme)
        elif lexeme.text.endswith("\n"):
            continued.add(len(tokens))
    joined = _joined(lexicon, tokens)
    blocks, end = [0], 0
    for index, token in enumerate(tokens):
        line_end = text.rfind("\n", end, token.start)
        if index == 0 or (line_end >= 0 and not joined[index] and index not in continued):
            if index and NEWLINE in lexicon.layout:
                yield _token(NEWLINE, end)
            if INDENT in lexicon.layout:
                yield from _block_tokens(blocks, indentation(text, token.start), token.start)
        yield token
        end = token.end
    if tokens and NEWLINE in lexicon.layout:
        yield _token(NEWLINE, end)
    yield from _block_tokens(blocks, 0, len(text))


def margin(text: str, offset: int) -> str:
    """The white space with which the line of an offset begins."""
    before = text[text.rfind("\n", 0, offset) + 1 : offset]
    return before[: len(before) - len(before.lstrip())].rpartition("\f")[2]


def indentation(text: str, offset: int) -> int:
    return len(margin(text, offset).expandtabs(_TAB))


def _token(kind: str, offset: int) -> Lexeme:
    # No other token begins with a line end.
    return Lexeme(kind, offset, offset, f"\n{kind}")


def _block_tokens(blocks: list[int], column: int, offset: int) -> Iterator[Lexeme]:
    if column > blocks[-1]:
        blocks.append(column)
        yield _token(INDENT, offset)
    while column < blocks[-1]:
        if column > blocks[-2]:
            yield _token(MISALIGNED, offset)
            return
        blocks.pop()
        yield _token(DEDENT, offset)


def _joined(lexicon: Lexicon, tokens: list[Lexeme]) -> list[bool]:
    """For each token, whether a line end before it is to be ignored.

    A bracket that never closes joins nothing, so the error is on its line, not at the file's end.
    """
    closers = dict(pair for pair in lexicon.line_joins if not isinstance(pair, str))
    steps = [0] * (len(tokens) + 1)
    waiting: list[tuple[str, int]] = []
    for index, token in enumerate(tokens if closers else ()):
        if waiting and token.text == waiting[-1][0]:
            steps[waiting.pop()[1] + 1] += 1
            steps[index + 1] -= 1
        elif token.text in closers:
            waiting.append((closers[token.text], index))
    joined, depth, previous = [], 0, ""
    for token, step in zip(tokens, steps, strict=False):
        depth += step
        joined.append(depth > 0 or previous in lexicon.line_joins)
        previous = token.text
    return joined


class MarkedText:
    """The text with a MARK for each layout token, just before the first token of the next line."""

    def __init__(self, lexicon: Lexicon, text: str) -> None:
        self.marks: dict[int, Lexeme] = {}
        pieces, copied = [], 0
        waiting: list[Lexeme] = []

        def put_marks(offset: int) -> None:
            for mark in waiting:
                self.marks[offset + len(self.marks)] = mark
            pieces.append(MARK * len(waiting))
            waiting.clear()

        for token in with_layout(lexicon, text, lexicon.scan(text)):
            if token.is_layout:
                waiting.append(token)
            elif waiting:
                pieces.append(text[copied : token.start])
                put_marks(copied := token.start)
        # The line end keeps the last marks out of a comment on the last line.
        pieces.append(text[copied:] + "\n")
        put_marks(len(text) + 1)
        self.text = "".join(pieces)
        self._positions, self._end = list(self.marks), len(text)

    def offset(self, position: int) -> int:
        """Where what begins at a position of the marked text stands in the source."""
        if mark := self.marks.get(position):
            return mark.start
        # The added last line end has no place in the source.
        return min(position - bisect_left(self._positions, position), self._end)

    def span(self, start: int, stop: int) -> tuple[int, int]:
        first = self.offset(start)
        return first, stop - bisect_left(self._positions, stop) if stop > start else first
