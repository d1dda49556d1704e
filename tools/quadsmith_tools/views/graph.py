"""The control-flow graph: its basic blocks and edges, and the same in Graphviz's dot language."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from quadsmith.diagnostics.rendering import printable, shortened
from quadsmith.pipeline.listing import Data, Listing
from quadsmith_vm.ir.opcodes import Op

_LONGEST_NAME = 24

# Graphviz refuses a label of more than 16 KB, and nobody reads a box that tall.
_MOST_ROWS = 100

# What each of these quads does: the label of its jump and of its way on, or None for no edge.
_EXITS: dict[str, tuple[str | None, str | None]] = {
    Op.GOTO.symbol: ("", None),
    Op.GOTOF.symbol: ("false", "true"),
    Op.GOTOT.symbol: ("true", "false"),
    Op.RETURN.symbol: (None, None),
    Op.ENDFUNC.symbol: (None, None),
}


class Block(NamedTuple):
    """A basic block: control enters only at its first quad, and leaves only at its last."""

    quads: range
    edges: list[tuple[int, str]]
    """The first quad of each block that can come next, with the label of the edge."""


def basic_blocks(quads: list[Data], function: Data) -> list[Block]:
    """A block begins with the function, at the target of a jump, and after a jump or return."""
    start, end = function["start"], function["end"]
    leaders = {start, end}
    for quad in quads[start:end]:
        if quad["op"] in _EXITS:
            leaders.add(quad["number"] + 1)
        if isinstance(quad["target"], int):
            leaders.add(quad["target"])
    return [
        Block(range(first, after), _edges(quads[after - 1]))
        for first, after in pairwise(sorted(leaders))
    ]


def graph(listing: Listing) -> Iterator[str]:
    data = listing.to_json()
    yield "digraph program {"
    yield '  graph [fontname="Helvetica", labeljust=l, color=gray60];'
    yield '  node [shape=box, fontname="Courier", fontsize=11];'
    yield '  edge [fontname="Helvetica", fontsize=10];'
    for index, function in enumerate(data["functions"]):
        yield f"  subgraph cluster_{index} {{"
        yield f'    label="{_escaped(function["name"])}";'
        for block in basic_blocks(data["quads"], function):
            yield from (f"    {line}" for line in _box(block, data["quads"]))
        yield "  }"
    yield "}"


def _edges(last: Data) -> list[tuple[int, str]]:
    jump, onward = _EXITS.get(last["op"], (None, ""))
    ways = (last["number"] + 1, onward), (last["target"], jump)
    return [(target, label) for target, label in ways if label is not None]


def _box(block: Block, quads: list[Data]) -> Iterator[str]:
    rows = [_row(quads[number]) for number in block.quads]
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = ["..."]
    name = f"q{block.quads.start}"
    label = "".join(_escaped(row) + r"\l" for row in rows)
    yield f'{name} [label="{label}"];'
    for target, text in block.edges:
        yield f"{name} -> q{target}" + (f' [label=" {text}"];' if text else ";")


def _row(quad: Data) -> str:
    names = [quad[part]["name"] for part in ("left", "right", "result") if quad[part]]
    if quad["target"] is not None:
        names.insert(len(names) if isinstance(quad["target"], int) else 0, str(quad["target"]))
    names += [quad["detail"]] * bool(quad["detail"])
    operands = ", ".join(shortened(name, _LONGEST_NAME) for name in names)
    return f"{quad['number']:>3}  {quad['op']:<7} {operands}".rstrip()


def _escaped(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', r"\"").replace("&", "&amp;")
