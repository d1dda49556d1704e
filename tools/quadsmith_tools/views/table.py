"""The listing for people: quads under their source lines, then the tables."""

from __future__ import annotations

from collections.abc import Iterator

from quadsmith.diagnostics.rendering import printable, shortened
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.listing import Data, Listing
from quadsmith.types import spell

from .stages.columns import aligned

_LONGEST_NAME = 24
_LONGEST_LINE = 100


def table(listing: Listing, source: Source) -> Iterator[str]:
    return _Table(listing, source).lines()


class _Table:
    def __init__(self, listing: Listing, source: Source) -> None:
        self._data = listing.to_json()
        self._hexadecimal = listing.hexadecimal
        self._source = source

    def lines(self) -> Iterator[str]:
        data = self._data
        yield from self._quads()
        yield from _section("Function directory", self._directory())
        if data["types"]:
            yield from _section(
                "Types, with each field's word and each method's slot", self._types()
            )
        yield from _section("Globals", aligned(list(map(self._variable, data["globals"]))))
        yield from _section("Constants", aligned(list(map(self._variable, data["constants"]))))
        yield from _section("Segment sizes, in cells", self._segments())

    def _quads(self) -> Iterator[str]:
        quads = self._data["quads"]
        digits = len(str(len(quads) - 1))
        header = ["#".rjust(digits), "op", "left", "right", "result"]
        heading, *rows = aligned([header, *(self._quad(quad, digits) for quad in quads)])
        margin = len(str(len(self._source.lines))) + 2
        indent = " " * (margin + 5)
        yield "Quads"
        yield indent + heading
        for function in self._data["functions"]:
            yield from ("", f"  {function['name']}:")
            line = None
            for number in range(function["start"], function["end"]):
                if quads[number]["line"] != line:
                    line = quads[number]["line"]
                    text = shortened(self._source.lines[line - 1].strip(), _LONGEST_LINE)
                    yield f"{line:>{margin}} | {printable(text)}".rstrip()
                yield indent + rows[number]

    def _quad(self, quad: Data, digits: int) -> list[str]:
        """As in a course, a jump's target stands last, and the callee first."""
        left, right, result = (self._operand(quad[part]) for part in ("left", "right", "result"))
        if isinstance(quad["target"], int):
            result = f"-> {quad['target']}"
        elif quad["target"] is not None:
            left = quad["target"]
        if quad["detail"] and right == "_":
            right = quad["detail"]
        elif quad["detail"]:
            result += f"  ({quad['detail']})"
        return [f"{quad['number']:>{digits}}", quad["op"], left, right, result]

    def _operand(self, operand: Data | None) -> str:
        if operand is None:
            return "_"
        name = printable(shortened(operand["name"], _LONGEST_NAME))
        links = "^" * operand.get("links", 0)
        return name if operand["address"] is None else f"{name} {links}@{self._address(operand)}"

    def _address(self, operand: Data) -> str:
        number = operand["address"]
        return "_" if number is None else f"0x{number:08X}" if self._hexadecimal else str(number)

    def _variable(self, operand: Data) -> list[str]:
        name = printable(shortened(operand["name"], _LONGEST_LINE))
        type_ = "var " * ("by_reference" in operand) + spell(operand["type"], operand["shape"])
        return [self._address(operand), type_, name]

    def _types(self) -> Iterator[str]:
        for type_ in self._data["types"]:
            if type_["form"] != "record":
                yield f"{type_['name']}: {type_['form']} of {type_['fields'][0]['type']}"
                continue
            yield f"{type_['name']}: record" + f", derived from {type_['parent']}" * bool(
                type_["parent"]
            )
            rows = [[f"  +{n}", f["type"], f["name"]] for n, f in enumerate(type_["fields"], 1)]
            rows += [[f"  slot {n}", "method", name] for n, name in enumerate(type_["methods"])]
            yield from aligned(rows)

    def _directory(self) -> Iterator[str]:
        for function in self._data["functions"]:
            start = "; the program starts here" * (function["name"] == self._data["entry"])
            quads = f"quads {function['start']} to {function['end'] - 1}"
            inside = f"; its static link leads to {function['parent']}" * bool(function["parent"])
            yield f"{function['name']}: {function['result']}, {quads}{start}{inside}"
            rows = [["  parameter", *self._variable(v)] for v in function["parameters"]]
            rows += [["  local", *self._variable(v)] for v in function["locals"]]
            yield from aligned(rows)

    def _segments(self) -> Iterator[str]:
        segments = self._data["segments"]
        types = list(dict.fromkeys(name for segment in segments for name in segment["cells"]))
        rows = [
            [row["segment"], row["function"] or "", *(str(row["cells"].get(t, 0)) for t in types)]
            for row in segments
        ]
        return aligned([["segment", "function", *types], *rows] if rows else [])


def _section(title: str, lines: Iterator[str]) -> list[str]:
    return ["", title, *([f"  {line}" for line in lines] or ["  none"])]
