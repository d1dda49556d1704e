"""The places that an error points at."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..record import Record

if TYPE_CHECKING:
    from quadsmith_vm.ir.addresses import Span

    from .source import Source


class Label(Record):
    """A message about a piece of the source. Lines and columns count from 1; the end is past it."""

    message: str
    line: int
    column: int
    end_line: int
    end_column: int


class StackFrame(Record):
    """A running function and the place that it has reached."""

    function: str
    line: int
    column: int
    omitted: int = 0
    """How many frames are left out between this one and the next."""


def label(source: Source, message: str, span: Span) -> Label:
    return Label(message, *source.position(span[0]), *source.position(span[1]))


class Report:
    """The fields of a diagnostic, which is all that rendering needs of one."""

    file: str
    code: str
    message: str
    line: int
    column: int
    end_line: int
    end_column: int
    notes: Sequence[str]
    related: Sequence[Label]
    stack: Sequence[StackFrame]
