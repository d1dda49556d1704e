"""Shows a diagnostic with its source lines and carets."""

from __future__ import annotations

from collections.abc import Iterator

from .places import Label, Report
from .source import Source

_RED, _BLUE, _BOLD = "1;31", "1;34", "1"
_TAB = "    "

# A longer line is cut down to the part around the caret.
_LONGEST_LINE = 160
_BEFORE_CARET = 60


def render(diagnostic: Report, source: Source, color: bool) -> str:
    return "\n".join(_Renderer(diagnostic, source, color).lines())


class _Renderer:
    def __init__(self, diagnostic: Report, source: Source, color: bool) -> None:
        self.diagnostic = diagnostic
        self.source = source
        self.color = color
        self.margin = len(str(max([diagnostic.line, *(at.line for at in diagnostic.related)]))) + 1

    def lines(self) -> Iterator[str]:
        error = self.diagnostic
        yield (
            f"{printable(error.file)}:{error.line}:{error.column}: "
            f"{self.paint(f'error[{error.code}]', _RED)}: "
            f"{self.paint(printable(error.message), _BOLD)}"
        )
        yield from self.excerpt(error, "^", "", _RED)
        shown = error.line
        for label in error.related:
            text, marks = self.excerpt(label, "-", f" {label.message}", _BLUE)
            is_whole = len(self.source.lines[label.line - 1]) <= _LONGEST_LINE
            yield from [marks] if label.line == shown and is_whole else [text, marks]
            shown = label.line
        for note in error.notes:
            yield f"{self.paint(' ' * self.margin + ' =', _BLUE)} note: {printable(note)}"
        for frame in error.stack:
            yield printable(f"  in {frame.function} at {error.file}:{frame.line}:{frame.column}")
            if frame.omitted:
                yield f"  ... {frame.omitted:,} more calls"

    def excerpt(self, at: Report | Label, mark: str, text: str, style: str) -> Iterator[str]:
        line, start = self.source.lines[at.line - 1], at.column - 1
        end = at.end_column - 1 if at.end_line == at.line else len(line)
        before, marked, after = line[:start], line[start:end], line[end:]
        if len(line) > _LONGEST_LINE:
            before = "..." + before[-_BEFORE_CARET:] if start > _BEFORE_CARET else before
            room = _LONGEST_LINE - len(before)
            marked, rest = marked[:room], max(0, room - len(marked))
            after = after[:rest] + ("..." if len(line) - start > room else "")
        before, marked, after = printable(before), printable(marked), printable(after)
        gutter = self.paint(f"{at.line:>{self.margin}} |", _BLUE)
        yield f"{gutter} {before}{marked}{after}".rstrip()
        marks = self.paint(mark * max(1, display_width(marked)) + text, style)
        yield f"{self.paint(' ' * self.margin + ' |', _BLUE)} {' ' * display_width(before)}{marks}"

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self.color else text


def printable(text: str) -> str:
    """Tabs become spaces so that carets line up; control characters must not reach a terminal."""
    text = text.replace("\t", _TAB)
    if text.isprintable():
        return text
    from unicodedata import category

    return "".join("\ufffd" if category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in text)


def shortened(text: str, longest: int = 40) -> str:
    return text if len(text) <= longest else text[: longest - 3] + "..."


def display_width(text: str) -> int:
    """The columns that printable text takes in a terminal."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(0, wcswidth(text))
