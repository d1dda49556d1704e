"""Edits object files, and repairs their checksums so that the edits get past the header."""

from __future__ import annotations

import copy
import json
import random
from collections.abc import Callable
from typing import Any

from quadsmith_vm.ir.kinds import Kind
from quadsmith_vm.ir.object_file import seal, unseal
from quadsmith_vm.ir.opcodes import Op

Document = dict[str, Any]

_NUMBERS = [-1, 0, 1, 2, 7, 1000, 2**28 - 1, 2**28, 2**31, 2**63 - 1, -(2**63), 2**63, 10**30]
_ODD_VALUES: list[Any] = [None, True, 0.5, "", "nan", "-inf", "\ud800", "\0", [], [[]], {}, 0]
_KINDS = [kind.name for kind in Kind]


def damaged(data: bytes, chance: random.Random) -> bytes:
    """The object file after one to three edits."""
    body, version = unseal(data)
    document = json.loads(body)
    for _ in range(chance.choice([0, 0, 1, 2])):
        chance.choice(_QUAD_EDITS)(document["quads"], chance)
    if chance.random() < 0.5:
        chance.choice(_QUAD_EDITS)(document["quads"], chance)
    else:
        _edit_anything(document, chance)
    return seal(json.dumps(document).encode(), version)


def _edit_anything(document: Document, chance: random.Random) -> None:
    holder: Any = document
    tables = [name for name, value in document.items() if isinstance(value, list)]
    key: Any = chance.choice([*document, *tables * 5])
    while isinstance(holder[key], list) and holder[key] and chance.random() < 0.9:
        holder, key = holder[key], chance.randrange(len(holder[key]))
    holder[key] = _changed(holder[key], chance)


def _changed(value: Any, chance: random.Random) -> Any:
    if chance.random() < 0.1:
        return chance.choice(_ODD_VALUES)
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return chance.choice([value + 1, value - 1, value * 2, chance.choice(_NUMBERS)])
    if isinstance(value, list):
        return chance.choice([value[1:], value[:-1], value + value[-1:], value[::-1], [*value, 2]])
    return chance.choice(_KINDS if value in _KINDS else _ODD_VALUES)


def _borrow_field(quads: list[Any], chance: random.Random) -> None:
    """An operand or target of a quad nearby is likely to fit, and so to reach the engines."""
    at, field = chance.randrange(len(quads)), chance.randint(1, 4)
    other = chance.choice(quads[max(0, at - 6) : at + 7])
    quads[at][field] = other[4 if field == 4 else chance.randint(1, 3)]


def _change_opcode(quads: list[Any], chance: random.Random) -> None:
    quad = chance.choice(quads)
    quad[0] = chance.choice([op.name for op in Op if op.signatures & Op[quad[0]].signatures])


def _redirect_jump(quads: list[Any], chance: random.Random) -> None:
    at = chance.choice([n for n, quad in enumerate(quads) if Op[quad[0]].jumps] or [0])
    quads[at][4] = at + chance.randint(-12, 12)


def _insert_jump(quads: list[Any], chance: random.Random) -> None:
    at = chance.randrange(len(quads))
    quads[at][:5] = ["GOTO", None, None, None, at + chance.randint(-8, 8)]


def _swap(quads: list[Any], chance: random.Random) -> None:
    at = chance.randrange(len(quads))
    quads[at - 1], quads[at] = quads[at], quads[at - 1]


def _overwrite(quads: list[Any], chance: random.Random) -> None:
    at = chance.randrange(len(quads))
    quads[at] = copy.deepcopy(chance.choice(quads[max(0, at - 6) : at + 7]))


_QUAD_EDITS: list[Callable[[list[Any], random.Random], None]] = [
    _borrow_field, _borrow_field, _change_opcode, _redirect_jump, _insert_jump, _swap, _overwrite,
]  # fmt: skip
