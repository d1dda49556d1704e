"""A compiled program as plain data, for listings, pictures and the playground."""

from __future__ import annotations

from collections import Counter
from typing import Any

from quadsmith_vm.ir.address_map import AddressMap, DoesNotFit, manual_numbers
from quadsmith_vm.ir.addresses import NOTHING, Address, Segment
from quadsmith_vm.ir.opcodes import Target
from quadsmith_vm.ir.program import Function, Quad

from .compiled import Compiled

Data = dict[str, Any]


class Listing:
    """With `manual`, addresses are those of the language's manual. That can raise DoesNotFit."""

    def __init__(self, compiled: Compiled, manual: bool = False) -> None:
        self._compiled = compiled
        self._code = compiled.code
        self._map = AddressMap(self._code)
        self._manual: dict[Address, int] | None = None
        self.hexadecimal = False
        if manual:
            layout = compiled.dialect.manual_addresses
            if layout is None:
                raise DoesNotFit(f"the dialect `{compiled.dialect.name}` declares no layout")
            self._manual, self.hexadecimal = manual_numbers(self._code, layout), layout.hexadecimal

    def to_json(self) -> Data:
        code = self._code
        return {
            "dialect": self._compiled.dialect.name,
            "entry": code.functions[code.entry].name,
            "quads": [self.quad(number, quad) for number, quad in enumerate(code.quads)],
            "functions": [self._function(function) for function in code.functions],
            "globals": [self.operand(address) for address in code.globals],
            "constants": [self.operand(address) for address in code.constants],
            "segments": self._segments(),
        }

    def quad(self, number: int, quad: Quad) -> Data:
        """`target` is a quad's number, or the name of a function or built-in."""
        target: int | str | None = None
        if quad.op.target is Target.QUAD:
            target = quad.target
        elif quad.op.target is Target.FUNCTION:
            target = self._code.functions[quad.target].name
        elif quad.op.target is Target.BUILTIN:
            target = self._code.builtins[quad.target].name
        line, column = self._compiled.source.position(quad.span[0])
        return {
            "number": number,
            "op": quad.op.symbol,
            "left": self.operand(quad.left),
            "right": self.operand(quad.right),
            "result": self.operand(quad.result),
            "target": target,
            "line": line,
            "column": column,
        }

    def operand(self, address: Address) -> Data | None:
        """A constant's name is its value. `address` is None for a cell that a manual lacks."""
        if address is NOTHING:
            return None
        is_constant = address.segment is Segment.CONSTANT
        return {
            "address": self._map[address] if self._manual is None else self._manual.get(address),
            "name": spell_value(address.value) if is_constant else address.name,
            "segment": address.segment.value,
            "type": address.type_name or address.kind.name.lower(),
            "shape": list(address.shape),
        }

    def _function(self, function: Function) -> Data:
        return {
            "name": function.name,
            "result": function.result_type,
            "start": function.start,
            "end": function.end,
            "parameters": [self.operand(address) for address in function.parameters],
            "locals": [self.operand(address) for address in function.locals],
            "temporaries": [self.operand(address) for address in function.temporaries],
        }

    def _segments(self) -> list[Data]:
        """The cells of each type in each segment. Each function has its own of two segments."""
        code = self._code
        owners: list[tuple[str | None, list[Address]]] = [(None, code.globals)]
        owners += [(function.name, function.variables) for function in code.functions]
        rows = []
        for owner, addresses in [*owners, (None, code.constants)]:
            cells: dict[str, Counter[str]] = {}
            for address in addresses:
                type_name = address.type_name or address.kind.name.lower()
                cells.setdefault(address.segment.value, Counter())[type_name] += address.size
            rows += [{"segment": s, "function": owner, "cells": dict(c)} for s, c in cells.items()]
        return rows


def spell_value(value: object) -> str:
    """A scalar as listings and traces show it, on one line."""
    import json

    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else repr(value)
