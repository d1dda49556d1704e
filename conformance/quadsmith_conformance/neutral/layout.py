"""Fills the blanks of phrases, and remembers which phrase wrote each piece of the text.

While a program is put together, each piece lies between two invisible marks, of which the first
carries its number. `finish` takes them out again and notes where they stood.
"""

from __future__ import annotations

import re
from string import Template
from typing import NamedTuple

_MARK = re.compile("\ue000(\\d+)\ue001|\ue002")
_SECTIONS = {"helpers", "types", "globals", "functions", "locals", "fields", "methods"}
_BLOCKS = {"main", "body", "otherwise"}


class Written(NamedTuple):
    text: str
    lines: dict[object, int]
    """By a node's mark, the line on which it begins."""
    phrases: list[tuple[int, int, str]]
    """Where each phrase begins and ends, and its key."""


def visible(text: str) -> str:
    return _MARK.sub("", text)


class Layout:
    def __init__(self) -> None:
        self._pieces: list[tuple[str, object]] = []

    def marked(self, text: str, key: str = "", mark: object = None) -> str:
        self._pieces.append((key, mark))
        return f"\ue000{len(self._pieces) - 1}\ue001{text}\ue002" if text else ""

    def fill(self, key: str, phrase: str, values: dict[str, str]) -> str:
        lines = (_filled(line, values) for line in phrase.strip("\n").split("\n"))
        return self.marked("\n".join(line for line in lines if line is not None), key)

    def finish(self, text: str) -> Written:
        text = re.sub(r"\n{3,}", "\n\n", re.sub(r" +$", "", text, flags=re.MULTILINE))
        text = re.sub(f"^((?:{_MARK.pattern})*)\n+|\n+(\ue002*)$", r"\1\3", text) + "\n"
        written, open_pieces, removed = Written(visible(text), {}, []), [], 0
        for found in _MARK.finditer(text):
            at = found.start() - removed
            removed += len(found[0])
            if found[1]:
                open_pieces.append((at, *self._pieces[int(found[1])]))
                continue
            start, key, mark = open_pieces.pop()
            written.lines[mark] = written.text.count("\n", 0, start) + 1
            if key:
                written.phrases.append((start, at, key))
        return written


def _filled(line: str, values: dict[str, str]) -> str | None:
    """A value's later lines are indented like its first. An empty part takes its line along."""
    blanks = [m for m in Template.pattern.finditer(line) if m["escaped"] is None]
    words = [blank["named"] or blank["braced"] for blank in blanks]
    if len(words) == 1 and not values[words[0]]:
        is_alone = line.strip() == blanks[0][0]
        if words[0] in _SECTIONS or (words[0] in _BLOCKS and is_alone):
            return None
    margin = len(line) - len(line.lstrip())
    indented = {
        word: values[word].replace(
            "\n", "\n" + " " * (blank.start() if word in _SECTIONS else margin)
        )
        for word, blank in zip(words, blanks, strict=True)
    }
    return Template(line).substitute(indented)
