"""Finds a plugin author's mistakes in a Dialect, before they can show as something stranger."""

from __future__ import annotations

import os
from collections.abc import Iterator

from ..description.builder import Builder
from ..description.builtins import Builtin
from ..description.cube import REFERENCES, SHARED_ARRAYS, Cube
from ..description.dialect import Dialect
from ..description.precedence_table import Level
from ..description.rules import Rule
from ..diagnostics.errors import PluginError
from ..parsing.lexicon import Lexicon
from ..types import Type

_SINGLE: dict[str, tuple[type | tuple[type, ...], str]] = {
    "name": (str, "a string"),
    "description": (str, "a string"),
    "grammar": ((str, os.PathLike), "the grammar's text or the name of its file"),
    "builder": (Builder, "an instance of a Builder"),
    "cube": (Cube, "a Cube"),
    "max_dimensions": ((int, type(None)), "a number or None"),
}
_LISTS: dict[str, tuple[type | tuple[type, ...], str]] = {
    "operators": (Level, "levels such as left(...)"),
    "types": (Type, "types"),
    "rules": (Rule, "functions with @on(...)"),
    "aliases": (str, "strings"),
    "suffixes": (str, "strings"),
    **dict.fromkeys(("comments", "line_joins"), ((str, tuple), "strings or pairs of strings")),
    **dict.fromkeys(("library", "printers", "readers"), (Builtin, "built-ins")),
}
_CHOICES = {
    "whole_arrays": ("values", "first-element", "arguments"),
    "function_names": ("apart", "global", "everywhere", "shared"),
}


def validate(dialect: Dialect) -> None:
    """What can be seen without reading the grammar."""
    _refuse(dialect, _wrong_fields(dialect))
    _refuse(dialect, _wrong_values(dialect))


def validate_words(dialect: Dialect, lexicon: Lexicon) -> None:
    hidden = (
        f"`{symbol}` cannot be written, because `{comment.open}` opens a comment; see `comments`"
        for comment in lexicon.comments
        for symbol in sorted(lexicon.symbols)
        if symbol.startswith(comment.open)
    )
    _refuse(dialect, hidden)


def validate_coverage(dialect: Dialect) -> None:
    """Gaps that leave the rest of the language working, so only `tk dialects NAME` reports them."""
    _refuse(dialect, _gaps(dialect))


def _refuse(dialect: Dialect, problems: Iterator[str]) -> None:
    for problem in problems:
        raise PluginError(f"the dialect `{dialect.name}`: {problem}")


def _wrong_fields(dialect: Dialect) -> Iterator[str]:
    for field, (kind, words) in _SINGLE.items():
        if not isinstance(getattr(dialect, field), kind):
            yield f"`{field}` must be {words}"
    for field, (kind, words) in _LISTS.items():
        items = getattr(dialect, field)
        for item in items if isinstance(items, list | tuple) else [None]:
            if not isinstance(item, kind):
                is_function = kind is Builtin and hasattr(item, "__code__")
                advice = f"; put @builtin on `{getattr(item, '__name__', '')}`" * is_function
                yield f"`{field}` must be a list of {words}{advice}"
    for field, choices in _CHOICES.items():
        if getattr(dialect, field) not in choices:
            yield f"`{field}` must be one of {', '.join(choices)}"


def _wrong_values(dialect: Dialect) -> Iterator[str]:
    if not all(suffix.startswith(".") for suffix in dialect.suffixes):
        yield "a suffix begins with a dot"
    for comment in dialect.comments:
        marks = (comment, comment) if isinstance(comment, str) else comment
        if len(marks) != 2 or not all(isinstance(mark, str) and mark.strip() for mark in marks):
            yield f"the comment {comment!r} needs an opening, or a pair of opening and closing"
    if not all(mark and (isinstance(mark, str) or len(mark) == 2) for mark in dialect.line_joins):
        yield "each of `line_joins` is a mark, or a pair of opening and closing bracket"
    seen = set()
    for rank, level in enumerate(dialect.operators):
        for symbol in level.symbols:
            if (key := (symbol, rank if level.form == "prefix" else None)) in seen:
                yield f"`{symbol}` stands twice in `operators`"
            seen.add(key)


def _gaps(dialect: Dialect) -> Iterator[str]:
    cells = dialect.cube.cells
    known = {(cell.symbol, len(cell.operands)) for cell in cells}
    for level in dialect.operators:
        method, arity = (level.form, 1) if level.form.endswith("fix") else ("binary", 2)
        # A builder of its own may turn the operator into something else.
        if getattr(type(dialect.builder), method) is getattr(Builder, method):
            for symbol in level.symbols:
                if (symbol, arity) not in known:
                    yield f"`{symbol}` is in `operators`, but the cube has no rule for it"
    for cell in cells:
        for type_ in (*cell.operands, cell.gives):
            if type_ not in (*dialect.types, REFERENCES, SHARED_ARRAYS):
                yield f"the cube's `{cell.symbol}` uses the type `{type_}`, which `types` lacks"
