"""The object file: a header line with a version and a checksum, then the program as JSON.

It holds data only. docs/object-files.md describes every field.
"""

from __future__ import annotations

import json
import re
from binascii import crc32
from typing import Any, NamedTuple

from .addresses import NOTHING, Address
from .program import Function, Program
from .verifier import InvalidProgram

MAGIC = b"quadsmith-object"
VERSION = 1


class ObjectFile(NamedTuple):
    """A program, with the source that its errors point into."""

    program: Program
    dialect: str
    source_name: str
    source: str


def encode(content: ObjectFile) -> bytes:
    """The file's bytes, which depend on nothing but the content."""
    program = content.program
    owned = [variable for function in program.functions for variable in function.variables]
    numbers: dict[Address, int | None] = {NOTHING: None}
    numbers |= {a: n for n, a in enumerate(program.globals + program.constants + owned)}
    document = {
        "dialect": content.dialect,
        "source_name": content.source_name,
        "source": content.source,
        "builtins": [[host.key, host.signature] for host in program.builtins],
        "globals": list(map(_variable, program.globals)),
        "constants": list(map(_constant, program.constants)),
        "functions": list(map(_function, program.functions)),
        "entry": program.entry,
        "quads": [
            [q.op.name, numbers[q.left], numbers[q.right], numbers[q.result], q.target, q.span]
            for q in program.quads
        ],
    }
    return seal(json.dumps(document, separators=(",", ":")).encode())


def seal(body: bytes) -> bytes:
    """Put the header before a body."""
    return b"%b %d %08x\n%b\n" % (MAGIC, VERSION, crc32(body), body)


def unseal(data: bytes) -> bytes:
    """The body of a file whose header is in order. Raises InvalidProgram."""
    header = re.match(MAGIC + rb" ([0-9]{1,9}) (.*?)\r?\n", data)
    if header is None:
        raise InvalidProgram("it does not begin with the header of an object file")
    if int(header[1]) != VERSION:
        problem = f"its format has version {int(header[1])}, and this Quadsmith reads {VERSION}"
        raise InvalidProgram(problem)
    # Version control may have turned the two line ends into CRLF.
    body = data[header.end() : -1].removesuffix(b"\r")
    if not data.endswith(b"\n") or header[2] != b"%08x" % crc32(body):
        raise InvalidProgram("it has been edited or cut off, for its checksum is wrong")
    return body


def _variable(address: Address) -> list[Any]:
    tracked = address.flags is not None
    kind = address.kind.name
    return [kind, address.type_name, address.name, address.shape, tracked, address.span]


def _constant(address: Address) -> list[Any]:
    # JSON has no infinity and no NaN, so a float is text.
    value = repr(address.value) if isinstance(address.value, float) else address.value
    return [address.kind.name, address.type_name, value]


def _function(function: Function) -> list[Any]:
    groups = function.parameters, function.locals, function.temporaries
    return [
        function.name,
        function.result.name,
        function.result_type,
        function.span,
        function.start,
        function.end,
        *(list(map(_variable, group)) for group in groups),
    ]
