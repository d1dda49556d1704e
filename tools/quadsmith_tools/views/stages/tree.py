"""The syntax tree as an outline, read from the fields of its nodes, whichever they are.

A field that holds nodes gives rows one level deeper, and any other is said in its node's own row:

    Assign
      target: Variable  name=x
      value: Binary  operator=+
        left: Variable  name=y
        right: Literal  value=1 type=int
"""

from __future__ import annotations

import json
from collections.abc import Iterator

from quadsmith.pipeline.analysis import Analysis
from quadsmith.pipeline.listing import Data
from quadsmith.record import fields_of
from quadsmith.syntax import Node, flatten

from .columns import one_line, place

# A sum of 10,000 terms is that deep, and its margin alone would fill 100 MB.
_DEEPEST_MARGIN = 40


def rows(analysis: Analysis) -> Iterator[Data]:
    """Parents first. A row without a `kind` stands for a list, and `field` is its name."""
    waiting: list[tuple[int, str, object]] = [(0, "", analysis.module)] if analysis.module else []
    while waiting:
        depth, field, item = waiting.pop()
        row: Data = {"depth": depth, "field": field, "kind": "", "details": [], "span": None}
        if isinstance(item, Node):
            fields = fields_of(item)
            children = [(name, value) for name, value in fields.items() if _holds_nodes(value)]
            row["kind"], row["details"] = type(item).__name__, _details(item)
            row["span"] = item.span if item.span[0] >= 0 else None
        else:
            children = _members(item)
        yield row
        waiting += [(depth + 1, name, child) for name, child in reversed(children)]


def lines(analysis: Analysis, outline: Iterator[Data]) -> Iterator[str]:
    for row in outline:
        depth = row["depth"]
        margin = "  " * min(depth, _DEEPEST_MARGIN) + f"({depth}) " * (depth > _DEEPEST_MARGIN)
        title = " ".join(filter(None, [row["field"] and f"{row['field']}:", row["kind"]]))
        details = " ".join(f"{name}={one_line(value)}" for name, value in row["details"])
        yield f"{place(analysis.source, row['span']):<8}{margin}{title}  {details}".rstrip()


def _holds_nodes(value: object) -> bool:
    return any(isinstance(item, Node) for item in flatten(value))


def _members(items: object) -> list[tuple[str, object]]:
    """Nested lists of statements are one list, but a pair, like an arm of `If`, stays together."""
    assert isinstance(items, list | tuple)
    members: list[tuple[str, object]] = []
    for item in filter(_holds_nodes, items):
        if isinstance(item, Node):
            members.append(("", item))
        elif isinstance(item, tuple) and len(item) == 2:
            members.append((str(len(members) + 1), item))
        else:
            members += _members(item)
    return members


def _details(node: Node) -> list[tuple[str, str]]:
    """The fields that hold no nodes, unless they are empty or have their default."""
    return [
        (name, _spelled(name, value))
        for name, value in fields_of(node).items()
        if not _holds_nodes(value)
        and any(True for _ in flatten(value))
        and not (hasattr(type(node), name) and getattr(type(node), name) == value)
    ]


def _spelled(field: str, value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(_spelled(field, item) for item in value)}]"
    is_text = isinstance(value, str) and (field == "value" or value.split() != [value])
    return json.dumps(value, ensure_ascii=False) if is_text or type(value) is bool else str(value)
