"""Reads an object file, and takes nothing in it on trust.

Here each field is checked for its type and range. `verify` then checks how they fit together.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from enum import Enum
from typing import Any, TypeVar

from ..limits import MAX_ELEMENTS
from .addresses import NOTHING, Address, Kind, Segment, Shape, Span
from .builtin_signatures import HostFunction
from .heap_types import Field, Form, HeapType
from .object_file import ObjectFile, unseal
from .opcodes import Op, Target
from .program import Function, Program, Quad
from .verifier import InvalidProgram

Linker = Callable[[str, str, str], HostFunction | None]
"""Finds a built-in by its dialect's name, its key and its signature."""

T = TypeVar("T")
E = TypeVar("E", bound=Enum)

_FIELDS = {
    "dialect": str, "source_name": str, "source": str, "builtins": list, "globals": list,
    "constants": list, "functions": list, "entry": int, "quads": list,
}  # fmt: skip

# Half of a surrogate pair can be spelled in JSON, but it is no text.
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_object_file(data: bytes, link: Linker) -> ObjectFile:
    """Raises InvalidProgram. The program is still to be verified."""
    body, version = unseal(data)
    fields = _FIELDS | ({"types": list} if version > 1 else {})
    try:
        document = json.loads(body.decode())
    except (ValueError, RecursionError):
        raise InvalidProgram("its body is not JSON") from None
    if type(document) is not dict or document.keys() != fields.keys():
        raise InvalidProgram(f"its body does not have the fields {', '.join(fields)}")
    for name, kind in fields.items():
        _row(f"field `{name}`", [document[name]], kind)
    dialect, source = document["dialect"], document["source"]
    program = _Reader(len(source), version).program(document, list(_builtins(document, link)))
    return ObjectFile(program, _name(dialect), _name(document["source_name"]), source)


def _builtins(document: dict[str, Any], link: Linker) -> Iterator[HostFunction]:
    for row in document["builtins"]:
        key, signature = _row("built-in", row, str, str)
        host = link(_name(document["dialect"]), _name(key), signature)
        if host is None:
            raise InvalidProgram(f"its dialect has no built-in `{key[:100]}`")
        yield host


class _Reader:
    def __init__(self, source_length: int, version: int) -> None:
        self._source_length = source_length
        self._version = version
        self._operands: list[Address] = []
        self._types: list[HeapType] = []

    def program(self, document: dict[str, Any], builtins: list[HostFunction]) -> Program:
        self._read_types(document.get("types", []))
        variables = self._variables(Segment.GLOBAL, document["globals"])
        constants = self._placed(list(map(_constant, document["constants"])))
        rows = [self._upgraded(row, None, None) for row in document["functions"]]
        functions = list(map(self._function, rows))
        for function, row in zip(functions, rows, strict=True):
            function.parent = _item(functions, row[-1])
        quads, entry = list(map(self._quad, document["quads"])), document["entry"]
        return Program(quads, variables, constants, functions, builtins, entry, self._types)

    def _upgraded(self, row: Any, *added: object) -> Any:
        """A row of version 1 gets the items that version 2 has added."""
        return [*row, *added] if self._version == 1 and type(row) is list else row

    def _read_types(self, rows: list[Any]) -> None:
        rows = [_row("type", row, str, str, None, list, list) for row in rows]
        types = self._types = [HeapType(_name(row[0]), _member(Form, row[1])) for row in rows]
        for heap_type, (_, _, parent, fields, methods) in zip(types, rows, strict=True):
            heap_type.parent = _item(types, parent)
            heap_type.methods = _row("method table", methods, *[int] * len(methods))
            for field in fields:
                name, kind, held, type_name = _row("field", field, str, str, None, str)
                described = _member(Kind, kind), _item(types, held), _name(type_name)
                heap_type.fields.append(Field(_name(name), *described))

    def _function(self, row: object) -> Function:
        name, kind, type_name, span, start, end, parameters, locals_, temporaries, held, _ = _row(
            "function", row, str, str, str, list, int, int, list, list, list, None, None
        )
        function = Function(_name(name), _member(Kind, kind), _name(type_name), self._span(span))
        function.result_heap_type = _item(self._types, held)
        function.start, function.end = start, end
        declared = self._variables(Segment.LOCAL, parameters + locals_)
        function.parameters = declared[: len(parameters)]
        function.locals = declared[len(parameters) :]
        function.temporaries = self._variables(Segment.TEMPORARY, temporaries)
        return function

    def _variables(self, segment: Segment, rows: list[object]) -> list[Address]:
        return self._placed([self._variable(segment, row) for row in rows])

    def _variable(self, segment: Segment, row: object) -> Address:
        kind, type_name, name, sizes, tracked, span, held, by_reference = _row(
            "variable",
            self._upgraded(row, None, False),
            str,
            str,
            str,
            list,
            bool,
            list,
            None,
            bool,
        )
        names, shape = (_name(name), _name(type_name)), _shape(sizes, by_reference)
        address = Address(segment, _member(Kind, kind), 0, shape, *names, self._span(span))
        address.heap_type, address.by_reference = _item(self._types, held), by_reference
        if tracked:
            address.track()
        return address

    def _placed(self, addresses: list[Address]) -> list[Address]:
        """Offsets follow from the order, so no file can make two variables overlap."""
        used: Counter[Kind] = Counter()
        for address in addresses:
            address.offset = used[address.kind]
            used[address.kind] += address.cells
        self._operands += addresses
        return addresses

    def _quad(self, row: object) -> Quad:
        name, left, right, result, target, span = _row(
            "quad", row, str, None, None, None, int, list
        )
        op, operand = _member(Op, name), self._operand
        if target and op.target is Target.NONE:
            raise InvalidProgram(f"a quad {op.name} has a target")
        return Quad(op, operand(left), operand(right), operand(result), target, self._span(span))

    def _operand(self, number: object) -> Address:
        if number is None:
            return NOTHING
        if type(number) is not int or not 0 <= number < len(self._operands):
            raise InvalidProgram("an operand is no variable or constant")
        return self._operands[number]

    def _span(self, row: object) -> Span:
        start, end = _row("span", row, int, int)
        if not 0 <= start <= end <= self._source_length + 1:
            raise InvalidProgram("a span lies outside the source")
        return start, end


def _constant(row: object) -> Address:
    name, type_name, value = _row("constant", row, str, str, None)
    kind = _member(Kind, name)
    _row("constant", [value], str if kind.letter == "f" else kind.python_type)
    if kind.letter == "f":
        try:
            value = float(value)
        except ValueError:
            raise InvalidProgram("a float constant is no number") from None
    return Address(Segment.CONSTANT, kind, type_name=_name(type_name), value=value)


def _item(table: list[T], number: object) -> T | None:
    if number is not None and not (type(number) is int and 0 <= number < len(table)):
        raise InvalidProgram("a type or function is named that the file does not have")
    return table[number] if isinstance(number, int) else None


def _shape(sizes: list[Any], may_be_open: bool) -> Shape:
    elements, is_open = 1, may_be_open and bool(sizes) and type(sizes[0]) is int and not sizes[0]
    for size in sizes[is_open:]:
        if type(size) is not int or not 0 < (elements := elements * size) <= MAX_ELEMENTS:
            raise InvalidProgram("an array has an impossible shape")
    return tuple(sizes)


def _row(what: str, row: object, *kinds: type | None) -> list[Any]:
    """A list with an item of exactly each type. None stands for any type."""
    if type(row) is not list or len(row) != len(kinds):
        raise InvalidProgram(f"a {what} is malformed")
    for item, kind in zip(row, kinds, strict=True):
        if kind and (type(item) is not kind or (type(item) is str and _SURROGATE.search(item))):
            raise InvalidProgram(f"a {what} is malformed")
    return row


def _name(text: str) -> str:
    """Names are printed as they are, so none may hold a terminal's control characters."""
    if not text.isprintable() and re.search(r"[\x00-\x1f\x7f-\x9f]", text):
        raise InvalidProgram("a name holds a control character")
    return text


def _member(table: type[E], name: str) -> E:
    try:
        return table[name]
    except KeyError:
        raise InvalidProgram(f"there is no {table.__name__.lower()} {name[:40]!r}") from None
