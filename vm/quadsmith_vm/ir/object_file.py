"""The object file: a header line with a version and a checksum, then the program as JSON.

It holds data only. docs/object-files.md describes every field.
"""

from __future__ import annotations

import json
import re
from binascii import crc32
from typing import Any, NamedTuple

from .addresses import NOTHING, Address
from .heap_types import HeapType
from .opcodes import Target
from .program import Function, Program
from .verifier import InvalidProgram

MAGIC = b"quadsmith-object"
VERSION = 2

_KINDS_OF_VERSION_1 = {"INT", "FLOAT", "BOOL", "TEXT", "VOID"}
_OPCODES_OF_VERSION_1 = {
    "MOVE", "ADD", "SUB", "MUL", "DIV", "FLOOR_DIV", "CHECKED_DIV", "REM", "NEG", "NOT", "LT", "LE",
    "GT", "GE", "EQ", "NE", "TO_FLOAT", "TO_INT", "GOTO", "GOTOF", "GOTOT", "VERIFY", "LOAD",
    "STORE", "COPY", "PASTE", "CHECK", "MARK", "ERA", "PARAM", "GOSUB", "RETURN", "ENDFUNC", "CALL",
    "WRITE", "NEWLINE",
}  # fmt: skip


class ObjectFile(NamedTuple):
    """A program, with the source that its errors point into."""

    program: Program
    dialect: str
    source_name: str
    source: str


def encode(content: ObjectFile) -> bytes:
    """The file's bytes, which depend on nothing but the content."""
    program = content.program
    rows = _Rows(program, 1 if _fits_version_1(program) else VERSION)
    numbers: dict[Address, int | None] = {NOTHING: None}
    numbers |= {address: number for number, address in enumerate(program.addresses())}
    document = {
        "dialect": content.dialect,
        "source_name": content.source_name,
        "source": content.source,
        "builtins": [[host.key, host.signature] for host in program.builtins],
        "globals": list(map(rows.variable, program.globals)),
        "constants": list(map(_constant, program.constants)),
        "functions": list(map(rows.function, program.functions)),
        "entry": program.entry,
        "quads": [
            [q.op.name, numbers[q.left], numbers[q.right], numbers[q.result], q.target, q.span]
            for q in program.quads
        ],
    }
    if rows.version > 1:
        document["types"] = list(map(rows.heap_type, program.types))
    return seal(json.dumps(document, separators=(",", ":")).encode(), rows.version)


def _fits_version_1(program: Program) -> bool:
    """Such a file is written in that version, so that earlier releases can run it."""
    addresses, quads = program.addresses(), program.quads
    return (
        all(a.kind.name in _KINDS_OF_VERSION_1 and not a.by_reference for a in addresses)
        and all(f.result.name in _KINDS_OF_VERSION_1 and not f.parent for f in program.functions)
        and all(quad.op.name in _OPCODES_OF_VERSION_1 for quad in quads)
        and not any(quad.target for quad in quads if quad.op.target is Target.NUMBER)
        and not program.types
    )


def seal(body: bytes, version: int = VERSION) -> bytes:
    """Put the header before a body."""
    return b"%b %d %08x\n%b\n" % (MAGIC, version, crc32(body), body)


def unseal(data: bytes) -> tuple[bytes, int]:
    """The body and the version of a file whose header is in order. Raises InvalidProgram."""
    header = re.match(MAGIC + rb" ([0-9]{1,9}) (.*?)\r?\n", data)
    if header is None:
        raise InvalidProgram("it does not begin with the header of an object file")
    if not 1 <= (version := int(header[1])) <= VERSION:
        problem = f"its format has version {version}, and this Quadsmith reads up to {VERSION}"
        raise InvalidProgram(problem)
    # Version control may have turned the two line ends into CRLF.
    body = data[header.end() : -1].removesuffix(b"\r")
    if not data.endswith(b"\n") or header[2] != b"%08x" % crc32(body):
        raise InvalidProgram("it has been edited or cut off, for its checksum is wrong")
    return body, version


def _constant(address: Address) -> list[Any]:
    # JSON has no infinity and no NaN, so a float is text.
    value = repr(address.value) if isinstance(address.value, float) else address.value
    return [address.kind.name, address.type_name, value]


class _Rows:
    """Version 2 adds two items to each variable and function."""

    def __init__(self, program: Program, version: int) -> None:
        self.version = version
        self._numbers: dict[object, int | None] = {None: None}
        for table in (program.types, program.functions):
            self._numbers |= {row: number for number, row in enumerate(table)}

    def variable(self, address: Address) -> list[Any]:
        kind, tracked = address.kind.name, address.flags is not None
        row = [kind, address.type_name, address.name, address.shape, tracked, address.span]
        return self._extended(row, self._numbers[address.heap_type], address.by_reference)

    def function(self, function: Function) -> list[Any]:
        groups = function.parameters, function.locals, function.temporaries
        row: list[Any] = [function.name, function.result.name, function.result_type, function.span]
        row += [function.start, function.end, *(list(map(self.variable, g)) for g in groups)]
        numbers = self._numbers
        return self._extended(row, numbers[function.result_heap_type], numbers[function.parent])

    def heap_type(self, heap_type: HeapType) -> list[Any]:
        numbers = self._numbers
        fields = [
            [f.name, f.kind.name, numbers[f.heap_type], f.type_name] for f in heap_type.fields
        ]
        parent = numbers[heap_type.parent]
        return [heap_type.name, heap_type.form.name, parent, fields, heap_type.methods]

    def _extended(self, row: list[Any], *more: object) -> list[Any]:
        return [*row, *more] if self.version > 1 else row
