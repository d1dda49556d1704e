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
from .object_file import ObjectFile, unseal
from .opcodes import Op, Target
from .program import Function, Program, Quad
from .verifier import InvalidProgram

Linker = Callable[[str, str, str], HostFunction | None]
"""Finds a built-in by its dialect's name, its key and its signature."""

E = TypeVar("E", bound=Enum)

_FIELDS = {
    "dialect": str, "source_name": str, "source": str, "builtins": list, "globals": list,
    "constants": list, "functions": list, "entry": int, "quads": list,
}  # fmt: skip

# Half of a surrogate pair can be spelled in JSON, but it is no text.
_SURROGATE = re.compile("[\ud800-\udfff]")


def read_object_file(data: bytes, link: Linker) -> ObjectFile:
    """Raises InvalidProgram. The program is still to be verified."""
    try:
        document = json.loads(unseal(data).decode())
    except (ValueError, RecursionError):
        raise InvalidProgram("its body is not JSON") from None
    if type(document) is not dict or document.keys() != _FIELDS.keys():
        raise InvalidProgram(f"its body does not have the fields {', '.join(_FIELDS)}")
    for name, kind in _FIELDS.items():
        _row(f"field `{name}`", [document[name]], kind)
    dialect, source = document["dialect"], document["source"]
    program = _Reader(len(source)).program(document, list(_builtins(document, link)))
    return ObjectFile(program, _name(dialect), _name(document["source_name"]), source)


def _builtins(document: dict[str, Any], link: Linker) -> Iterator[HostFunction]:
    for row in document["builtins"]:
        key, signature = _row("built-in", row, str, str)
        host = link(_name(document["dialect"]), _name(key), signature)
        if host is None:
            raise InvalidProgram(f"its dialect has no built-in `{key[:100]}`")
        yield host


class _Reader:
    def __init__(self, source_length: int) -> None:
        self._source_length = source_length
        self._operands: list[Address] = []

    def program(self, document: dict[str, Any], builtins: list[HostFunction]) -> Program:
        variables = self._variables(Segment.GLOBAL, document["globals"])
        constants = self._placed(list(map(_constant, document["constants"])))
        functions = list(map(self._function, document["functions"]))
        quads = list(map(self._quad, document["quads"]))
        return Program(quads, variables, constants, functions, builtins, document["entry"])

    def _function(self, row: object) -> Function:
        name, kind, type_name, span, start, end, parameters, locals_, temporaries = _row(
            "function", row, str, str, str, list, int, int, list, list, list
        )
        function = Function(_name(name), _member(Kind, kind), _name(type_name), self._span(span))
        function.start, function.end = start, end
        declared = self._variables(Segment.LOCAL, parameters + locals_)
        function.parameters = declared[: len(parameters)]
        function.locals = declared[len(parameters) :]
        function.temporaries = self._variables(Segment.TEMPORARY, temporaries)
        return function

    def _variables(self, segment: Segment, rows: list[object]) -> list[Address]:
        return self._placed([self._variable(segment, row) for row in rows])

    def _variable(self, segment: Segment, row: object) -> Address:
        kind, type_name, name, shape, tracked, span = _row(
            "variable", row, str, str, str, list, bool, list
        )
        names = _name(name), _name(type_name)
        address = Address(segment, _member(Kind, kind), 0, _shape(shape), *names, self._span(span))
        if tracked:
            address.track()
        return address

    def _placed(self, addresses: list[Address]) -> list[Address]:
        """Offsets follow from the order, so no file can make two variables overlap."""
        used: Counter[Kind] = Counter()
        for address in addresses:
            address.offset = used[address.kind]
            used[address.kind] += address.size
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
    _row("constant", [value], str if kind is Kind.FLOAT else kind.python_type)
    if kind is Kind.FLOAT:
        try:
            value = float(value)
        except ValueError:
            raise InvalidProgram("a float constant is no number") from None
    return Address(Segment.CONSTANT, kind, type_name=_name(type_name), value=value)


def _shape(sizes: list[Any]) -> Shape:
    elements = 1
    for size in sizes:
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
