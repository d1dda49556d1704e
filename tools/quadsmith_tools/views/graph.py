"""The control-flow graph, in Graphviz's dot language: a box for each basic block."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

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


def graph(listing: Listing) -> Iterator[str]:
    data = listing.to_json()
    yield "digraph program {"
    yield '  graph [fontname="Helvetica", labeljust=l, color=gray60];'
    yield '  node [shape=box, fontname="Courier", fontsize=11];'
    yield '  edge [fontname="Helvetica", fontsize=10];'
    for index, function in enumerate(data["functions"]):
        yield f"  subgraph cluster_{index} {{"
        yield f'    label="{_escaped(function["name"])}";'
        for block in _blocks(data["quads"], function["start"], function["end"]):
            yield from (f"    {line}" for line in _box(block))
        yield "  }"
    yield "}"


def _blocks(quads: list[Data], start: int, end: int) -> list[list[Data]]:
    """Control enters a block only at its first quad, and leaves only at its last."""
    leaders = {start, end}
    for quad in quads[start:end]:
        if quad["op"] in _EXITS:
            leaders.add(quad["number"] + 1)
        if isinstance(quad["target"], int):
            leaders.add(quad["target"])
    return [quads[first:after] for first, after in pairwise(sorted(leaders))]


def _box(block: list[Data]) -> Iterator[str]:
    rows = list(map(_row, block))
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = ["..."]
    name, last = f"q{block[0]['number']}", block[-1]
    label = "".join(_escaped(row) + r"\l" for row in rows)
    yield f'{name} [label="{label}"];'
    jump, onward = _EXITS.get(last["op"], (None, ""))
    for target, text in (last["number"] + 1, onward), (last["target"], jump):
        if text is not None:
            yield f"{name} -> q{target}" + (f' [label=" {text}"];' if text else ";")


def _row(quad: Data) -> str:
    names = [quad[part]["name"] for part in ("left", "right", "result") if quad[part]]
    if quad["target"] is not None:
        names.insert(len(names) if isinstance(quad["target"], int) else 0, str(quad["target"]))
    operands = ", ".join(shortened(name, _LONGEST_NAME) for name in names)
    return f"{quad['number']:>3}  {quad['op']:<7} {operands}".rstrip()


def _escaped(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', r"\"").replace("&", "&amp;")
