"""The tokens of a text that does not parse, with their layout."""

from __future__ import annotations

from collections.abc import Iterator

from ..parsing.layout import with_layout
from ..parsing.lexicon import Lexeme
from ..parsing.notation import NEWLINE
from .automaton import AT_END, Automaton

CLOSERS = {"(": ")", "[": "]", "{": "}"}
OPENERS = {closer: opener for opener, closer in CLOSERS.items()}


class Tokens:
    """The last stands for the end of the file, unless the scan stops before that.

    It stops `beyond` tokens after the offset `needed`, which keeps the errors of a huge file quick.
    """

    def __init__(self, automaton: Automaton, text: str, needed: int, beyond: int) -> None:
        self.text = text
        lexicon, scanned = automaton.lexicon, []
        for lexeme in lexicon.scan(text):
            beyond -= lexeme.start > needed
            if beyond < 0:
                break
            scanned.append(lexeme)
        self.comments = [lexeme for lexeme in scanned if lexeme.kind == "comment"]
        self.lexemes = [lexeme for lexeme in scanned if lexeme.kind != "comment"]
        if lexicon.layout:
            self.lexemes = list(with_layout(lexicon, text, scanned))
            while beyond < 0 and self.lexemes and self.lexemes[-1].is_layout:
                self.lexemes.pop()
        self.terminals = list(map(automaton.terminals, self.lexemes))
        if beyond >= 0:
            self.lexemes.append(Lexeme("end", len(text), len(text), ""))
            self.terminals.append(AT_END)

    def __getitem__(self, index: int) -> Lexeme:
        return self.lexemes[index]

    def __len__(self) -> int:
        return len(self.lexemes)

    def end_before(self, index: int) -> int:
        """Where the last visible token before this one ends."""
        while index and self[index - 1].is_layout:
            index -= 1
        return self[index - 1].end if index else 0

    def next_visible(self, index: int) -> Lexeme:
        while self[index].is_layout:
            index += 1
        return self[index]

    def begins_line(self, index: int) -> bool:
        return index == 0 or self.text.find("\n", self.end_before(index), self[index].start) >= 0

    def line_start(self, index: int) -> int:
        """The first visible token of the line that this token is on, or ends."""
        while index and self[index].is_layout and self[index].kind != NEWLINE:
            index -= 1
        while index and not self[index - 1].is_layout:
            index -= 1
        return index

    def on_one_line(self, first: int, last: int) -> bool:
        return self.text.find("\n", self[first].start, self[last].start) < 0

    def open_bracket(self, index: int) -> Lexeme | None:
        """The innermost bracket that is open just before a token."""
        depth = 0
        for before in range(index - 1, -1, -1):
            text = self[before].text
            depth += (text in OPENERS) - (text in CLOSERS)
            if depth < 0:
                return self[before]
        return None

    def misplaced_braces(self, start: int, stop: int) -> Iterator[tuple[int, bool]]:
        """Where indentation and braces disagree: a token, and whether a `}` is due before it.

        If not, the token is a `}` that seems to be one too many.
        """
        blocks: list[int | None] = []  # The indentation of the line of each open `{`, if it tells.
        indent = 0
        for index in range(start, stop + 1):
            text, is_first = self[index].text, self.begins_line(index)
            if is_first or not text:
                indent = self._indentation(index)
                if index > start and self[index - 1].text == "{" and text != "}":
                    is_flat = blocks[-1] is None or indent <= blocks[-1]
                    blocks[-1] = None if is_flat else blocks[-1]
                while blocks and blocks[-1] is not None and indent + (text == "}") <= blocks[-1]:
                    blocks.pop()
                    yield index, True
            if text == "{":
                blocks.append(indent)
            elif text == "}" and blocks:
                stands_out = is_first or self[index - 1].text == "}"
                if stands_out and blocks[-1] is not None and indent > blocks[-1]:
                    yield index, False
                else:
                    blocks.pop()

    def _indentation(self, index: int) -> int:
        start = self[index].start
        margin = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        return len(margin.expandtabs(4)) if self[index].text else 0
