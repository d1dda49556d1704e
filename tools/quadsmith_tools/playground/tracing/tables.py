"""The parts of a trace that no step changes: the quads, the functions and the variables."""

from __future__ import annotations

from quadsmith.pipeline.compiled import Compiled
from quadsmith.pipeline.listing import Listing
from quadsmith_vm.ir.addresses import Address, Segment
from quadsmith_vm.ir.program import Quad

from .values import Data, describe_variable, text_of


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

    def _quad(self, number: int, quad: Quad) -> Data:
        listed = self._listing.quad(number, quad)
        fields = {
            field: listed[field]["name"] if listed[field] else ""
            for field in ("left", "right", "result")
        }
        if listed["target"] is not None:
            # As in a textbook, a jump's target is its result, and a call names its function first.
            fields["result" if quad.op.jumps else "left"] = str(listed["target"])
        end_line, end_column = self._compiled.source.position(quad.span[1])
        place = {"line": listed["line"], "column": listed["column"]}
        return {"operator": listed["op"], **fields, **place} | {
            "end_line": end_line,
            "end_column": end_column,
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
        if address.segment is Segment.CONSTANT:
            return address.value
        return None if self._compiled.dialect.unset_variables else address.kind.zero
