"""The checked tree as an outline: each value with its type, and each name with its symbol."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from quadsmith.checking import tree
from quadsmith.library.overloads import Overload
from quadsmith.pipeline.analysis import Analysis
from quadsmith.pipeline.listing import Data, spell_value
from quadsmith.record import fields_of
from quadsmith_vm.ir.opcodes import Op

_NODES = (tree.Value, tree.Statement)


def rows(analysis: Analysis) -> Iterator[Data]:
    """In the form of the syntax tree's rows."""
    for function, body in analysis.checked.bodies.items() if analysis.checked else ():
        yield _row(0, "", "Function", [("name", str(function.name))], function.extent)
        waiting = [(1, "", statement) for statement in reversed(body)]
        while waiting:
            depth, field, node = waiting.pop()
            yield _row(depth, field, type(node).__name__, _details(node), node.span)
            parts = [(name, it) for name, value in _fields(node).items() for it in _nodes(value)]
            waiting += [(depth + 1, name, part) for name, part in reversed(parts)]


def _row(depth: int, field: str, kind: str, details: list[Any], span: object) -> Data:
    return {"depth": depth, "field": field, "kind": kind, "details": details, "span": span}


def _fields(node: Any) -> dict[str, Any]:
    if isinstance(node, tree.Statement):
        return fields_of(node)
    return {name: getattr(node, name) for name in type(node).__slots__}


def _nodes(value: object) -> Iterator[Any]:
    if isinstance(value, _NODES):
        yield value
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _nodes(item)


def _details(node: Any) -> list[tuple[str, str]]:
    details = []
    for name, value in _fields(node).items():
        if isinstance(node, tree.Constant):
            details.append((name, "nil" if node.type.shared else spell_value(value)))
        elif isinstance(value, Op | Overload):
            details.append((name, value.symbol if isinstance(value, Op) else value.builtin.name))
        elif name in ("variable", "function", "name"):
            details.append((name, str(getattr(value, "name", value))))
    return [*details, ("type", str(node.type))] if isinstance(node, tree.Value) else details
