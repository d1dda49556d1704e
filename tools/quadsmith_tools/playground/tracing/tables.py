"""The parts of a trace that no step changes: the quads, the functions and the variables."""

from __future__ import annotations

from collections.abc import Container

from quadsmith.pipeline.compiled import Compiled
from quadsmith.pipeline.listing import Listing, textbook_fields
from quadsmith_vm.ir.addresses import Address, Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Quad

from ..values import Data, describe_variable, text_of


class TraceTables:
    def __init__(self, compiled: Compiled) -> None:
        self._compiled = compiled
        self._listing = Listing(compiled)
        code = compiled.code
        self._owners: dict[Address, int | None] = dict.fromkeys(code.globals + code.constants)
        for number, function in enumerate(code.functions):
            self._owners |= dict.fromkeys(function.variables, number)
        self.numbers = {address: number for number, address in enumerate(self._owners)}
        """The place of each variable in the table of variables."""

    def to_json(self) -> Data:
        code = self._compiled.code
        return {
            "quads": [self._quad(number, quad) for number, quad in enumerate(code.quads)],
            "meanings": {quad.op.symbol: quad.op.meaning for quad in code.quads},
            "variables": [self._variable(address) for address in self.numbers],
            "functions": [
                {
                    "name": function.name,
                    "start": function.start,
                    "parameters": [self.numbers[address] for address in function.parameters],
                }
                for function in code.functions
            ],
            "entry": code.entry,
        }

    def stops(self, lines: Container[int]) -> set[int]:
        """The quads at which breakpoints on those lines take effect."""
        numbers = range(len(self._compiled.code.quads))
        return {n for n in numbers if self._line(n) in lines and self._begins_line(n)}

    def _line(self, number: int) -> int:
        return self._compiled.source.position(self._compiled.code.quads[number].span[0])[0]

    def _begins_line(self, number: int) -> bool:
        """A loop's jump back, or a function's end, points at a line that has long begun."""
        code = self._compiled.code
        quad = code.quads[number]
        if quad.op is Op.ENDFUNC or (quad.op is Op.GOTO and quad.target <= number):
            return False
        is_first = number == code.function_at(number).start
        return is_first or self._line(number - 1) != self._line(number)

    def _quad(self, number: int, quad: Quad) -> Data:
        listed = self._listing.quad(number, quad)
        fields = textbook_fields(listed)
        end_line, end_column = self._compiled.source.position(quad.span[1])
        place = {"line": listed["line"], "column": listed["column"]}
        return {"operator": listed["op"], **fields, **place} | {
            "end_line": end_line,
            "end_column": end_column,
            "begins_line": self._begins_line(number),
        }

    def _variable(self, address: Address) -> Data:
        listed = self._listing.operand(address)
        assert listed is not None
        return describe_variable(address) | {
            "address": listed["address"],
            "segment": listed["segment"],
            "function": self._owners[address],
            "initial": text_of(self._initial(address)),
        }

    def _initial(self, address: Address) -> object:
        letter = address.kind.letter
        if letter in "ro":
            return None
        if address.segment is Segment.CONSTANT:
            return chr(int(address.value)) if letter == "c" else address.value
        if self._compiled.dialect.unset_variables:
            return None
        return {"t": "", "c": "\0"}.get(letter, address.kind.zero)
