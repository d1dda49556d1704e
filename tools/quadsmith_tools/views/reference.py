"""Describes a dialect's operators and built-ins: as Markdown for docs, or as plain text."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quadsmith.description.builtins import Builtin
from quadsmith.description.cube import Cell, Cube, Op
from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.diagnostic import counted, listed
from quadsmith.library.lookup import Library
from quadsmith.library.overloads import Overload
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith.types import VOID

_TEXT_WIDTH = 100
_WIDEST_COLUMN = 44

# What a reader cannot guess from an operator's symbol, by operation and storage.
_REMARKS = {
    (Op.DIV, int): "Rounds toward zero.",
    (Op.DIV, float): "A zero divisor gives an infinity or NaN.",
    (Op.FLOOR_DIV, int): "Rounds down.",
    (Op.CHECKED_DIV, float): "A zero divisor is an error.",
    (Op.REM, int): "Has the sign of the left operand.",
    (Op.REM, float): "Has the sign of the left operand.",
}

_FORMS = {
    "left": "to the left",
    "right": "to the right",
    "nonassoc": "does not chain",
    "prefix": "prefix",
    "postfix": "postfix",
}

_PLACES = {
    "operand": "where an operator or built-in needs it",
    "assignment": "in an assignment",
    "argument": "as an argument",
    "return": "as a function's result",
}

_TRAITS = {
    "element-wise": "also takes arrays, and gives an array of the same shape",
    "per row": "also takes a matrix, and gives one result for each row",
    "changes": "stores its result in its first argument, which must be a variable",
    "fills": "fills the array that it is assigned to from the start; the rest is kept",
    "refills": "fills the array that it is assigned to from the start; the rest is cleared",
    "exact": "converts no argument",
}


class Table(NamedTuple):
    """Rows under a header, and sentences that follow them."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    remarks: Sequence[str] = ()

    def markdown(self) -> str:
        rows = [self.header, ["---"] * len(self.header), *self.rows] if self.rows else []
        lines = ["| " + " | ".join(c.replace("|", r"\|") for c in row) + " |" for row in rows]
        remarks = [f"- {remark}" for remark in self.remarks]
        return "\n\n".join("\n".join(part) for part in (lines, remarks) if part) + "\n"

    def text(self) -> str:
        """Aligned columns for a terminal. A long cell goes on in the next lines."""
        rows = [[_plain(cell) for cell in row] for row in (self.header, *self.rows)]
        widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*rows, strict=True)]
        widths[-1] = max(_TEXT_WIDTH - sum(widths[:-1]) - 2 * len(widths[:-1]), 30)
        lines = [line for row in rows if self.rows for line in _wrapped(row, widths)]
        remarks = [textwrap.fill(_plain(remark), _TEXT_WIDTH) for remark in self.remarks]
        return "\n\n".join("\n".join(part) for part in (lines, remarks) if part) + "\n"


def cube_table(dialect: Dialect) -> str:
    """The semantic cube, in Markdown."""
    return cube_of(dialect).markdown()


def builtin_table(dialect: Dialect) -> str:
    """The built-ins, in Markdown."""
    return builtins_of(dialect).markdown()


def precedence_of(dialect: Dialect) -> Table:
    rows = [(_code(*level.symbols), _FORMS[level.form]) for level in reversed(dialect.operators)]
    return Table(("operators, tightest first", "grouping"), rows)


def cube_of(dialect: Dialect) -> Table:
    """Operators that take the same operands to the same result share a row."""
    library = language_of(dialect).library
    symbols: dict[tuple[str, str, str], dict[str, None]] = {}
    for cell in dialect.cube.cells:
        symbols.setdefault(_outline(cell, library), {})[_spelling(cell, dialect)] = None
    operands: dict[tuple[tuple[str, ...], str, str], list[str]] = {}
    for (takes, gives, remark), spellings in symbols.items():
        operands.setdefault((tuple(spellings), gives, remark), []).append(takes)

    order = list(dict.fromkeys(_spelling(cell, dialect) for cell in dialect.cube.cells))
    rows = [
        (_code(*spellings), ", ".join(operands[spellings, gives, remark]), gives, remark)
        for spellings, gives, remark in sorted(operands, key=lambda key: order.index(key[0][0]))
    ]
    header = ("operators", "operands", "result", "remark")
    return Table(header, rows, list(_cube_remarks(dialect.cube)))


def builtins_of(dialect: Dialect) -> Table:
    """Overloads that differ only in their types share a row."""
    library = language_of(dialect).library
    groups: dict[tuple[str, str, tuple[str, ...]], list[Overload]] = {}
    for name in library.builtins:
        for overload in library.named(name):
            key = name, overload.builtin.summary, tuple(_traits(overload.builtin))
            groups.setdefault(key, []).append(overload)
    rows = [
        ("; ".join(_signatures(overloads)), f"{summary} {_in_brackets(traits)}".strip())
        for (_, summary, traits), overloads in groups.items()
    ]
    used = {trait for _, _, traits in groups for trait in traits}
    remarks = [f"({trait}): it {meaning}." for trait, meaning in _TRAITS.items() if trait in used]
    return Table(("built-in", "meaning"), rows, remarks if rows else ["There are no built-ins."])


def _spelling(cell: Cell, dialect: Dialect) -> str:
    if len(cell.operands) == 2:
        return cell.symbol
    is_prefix = any(
        level.form == "prefix" and cell.symbol in level.symbols for level in dialect.operators
    )
    gap = " " * cell.symbol[-1].isalpha()
    return f"{cell.symbol}{gap}x" if is_prefix and not cell.postfix else f"x{gap}{cell.symbol}"


def _outline(cell: Cell, library: Library) -> tuple[str, str, str]:
    """The operands, the result and a remark."""
    if isinstance(cell.op, Op):
        remark = _REMARKS.get((cell.op, cell.works_on[0].storage), "")
        return " with ".join(map(str, cell.operands)), str(cell.gives), remark
    overload = library.operator(cell)
    pairs = zip(cell.operands, overload.parameters, strict=True)
    takes = " with ".join(f"{type_}{'[]' * slot.is_array}" for type_, slot in pairs)
    remark = cell.op.summary + " Also on arrays, element by element." * cell.op.elementwise
    return takes, str(overload.result), remark.strip()


def _cube_remarks(cube: Cube) -> Iterator[str]:
    places: dict[tuple[str, str], list[str]] = {}
    for conversion in cube.conversions:
        pair = _code(str(conversion.source)), _code(str(conversion.target))
        places.setdefault(pair, []).extend(conversion.contexts)
    for (source, target), contexts in places.items():
        where = [words for context, words in _PLACES.items() if context in contexts]
        yield f"{source} converts to {target} {listed(where, 'and')}."
    yield "Nothing else converts." if places else "Nothing converts."
    conditions, indexes = ([f"`{t}`" for t in types] for types in (cube.conditions, cube.indexes))
    has_numbers = any(type_.storage is not bool for type_ in cube.conditions)
    yield f"A condition is {listed(conditions)}{'; a number is true unless it is 0' * has_numbers}."
    yield f"An index is {listed(indexes)}."


def _traits(builtin: Builtin) -> Iterator[str]:
    holds = {
        "element-wise": builtin.elementwise,
        "per row": builtin.per_row,
        "changes": builtin.first != "read",
        "fills": builtin.fills == "keep",
        "refills": builtin.fills == "clear",
        "exact": builtin.exact,
        f"arrays of {counted(builtin.rank or 0, 'dimension')}": bool(builtin.rank),
    }
    return (trait for trait, is_held in holds.items() if is_held)


def _signatures(overloads: list[Overload]) -> Iterator[str]:
    """One signature for each list of parameters, if unions and type variables can say it."""
    alike: dict[object, list[Overload]] = {}
    for overload in overloads:
        layout = [(slot.name, slot.is_array) for slot in (*overload.parameters, overload.result)]
        alike.setdefault((*layout, overload.builtin.method), []).append(overload)
    for group in alike.values():
        merged = _merged(list({overload.key: overload for overload in group}.values()))
        yield from [merged] if merged else map(_code, map(str, group))


def _merged(group: list[Overload]) -> str | None:
    first = group[0]
    slots = [*first.parameters, first.result][: len(first.parameters) + (first.gives is not VOID)]
    rows = [[slot.type.name for slot in (*o.parameters, o.result)] for o in group]
    columns = list(zip(*rows, strict=True))[: len(slots)]
    choices = {column: list(dict.fromkeys(column)) for column in columns}
    if math.prod(map(len, choices.values())) != len(group):
        return None

    shared = [c for c in choices if len(choices[c]) > 1 and columns.count(c) > 1]
    letters = dict(zip(shared, "TUVW", strict=False))
    types = [
        " or ".join(name + "[]" * slot.is_array for name in letters.get(column, choices[column]))
        for slot, column in zip(slots, columns, strict=True)
    ]
    parameters = [f"{slot.name}: {t}" for slot, t in zip(first.parameters, types, strict=False)]
    receiver = ""
    if first.builtin.method:
        receiver = f"({types[0]})." if " " in types[0] else f"{types[0]}."
        del parameters[0]
    result = "" if first.gives is VOID else f" -> {types[-1]}"
    meanings = [f", {letter} is {listed(choices[column])}" for column, letter in letters.items()]
    return f"`{receiver}{first.builtin.name}({', '.join(parameters)}){result}`{''.join(meanings)}"


def _in_brackets(words: Sequence[str]) -> str:
    return f"({', '.join(words)})" if words else ""


def _code(*texts: str) -> str:
    return " ".join(f"`{text}`" for text in texts)


def _plain(markdown: str) -> str:
    return markdown.replace("`", "")


def _wrapped(row: Sequence[str], widths: Sequence[int]) -> Iterator[str]:
    cells = [
        textwrap.wrap(
            cell, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
        )
        for cell, width in zip(row, widths, strict=True)
    ]
    for index in range(max(map(len, cells))):
        pieces = ["".join(lines[index : index + 1]) for lines in cells]
        yield "  ".join(map(str.ljust, pieces, widths)).rstrip()
