"""A compiled program as plain data, for listings, pictures and the playground."""

from __future__ import annotations

from collections import Counter
from typing import Any

from quadsmith_vm.ir.address_map import AddressMap, DoesNotFit, manual_numbers
from quadsmith_vm.ir.addresses import NOTHING, Address, Kind, Segment
from quadsmith_vm.ir.heap_types import HeapType
from quadsmith_vm.ir.opcodes import Op, Target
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
        self._owners = {v: f for f in self._code.functions for v in f.variables if v.captured}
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
            "types": list(map(self._heap_type, code.types)),
        }

    def quad(self, number: int, quad: Quad) -> Data:
        """`target` is a quad's number, or the name of a function or built-in.

        `detail` is what else the opcode names: a field, a type, the lowest index or a count.
        """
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
            "left": self._used(quad.left, number),
            "right": self._used(quad.right, number),
            "result": self._used(quad.result, number),
            "target": target,
            "detail": self._detail(number, quad),
            "line": line,
            "column": column,
        }

    def _detail(self, number: int, quad: Quad) -> str | None:
        if quad.op.target is Target.FIELD:
            return f".{quad.field.name} +{quad.target + 1}"
        if quad.op.target is Target.TYPE:
            return self._code.types[quad.target].name
        if quad.op in (Op.NEW, Op.CAST) and quad.result.heap_type:
            return quad.result.heap_type.name
        if quad.op is Op.DISPATCH:
            return f"slot {self._code.method_slot(number)[1]}"
        if quad.op.target is Target.NUMBER and quad.target:
            return f"{'count' if quad.op is Op.REF else 'from'} {quad.target}"
        return None

    def _used(self, address: Address, number: int) -> Data | None:
        """`links` counts the static links that lead to a variable of an outer function."""
        operand = self.operand(address)
        if operand and address.captured:
            functions = list(self._code.function_at(number).enclosing())
            operand["links"] = functions.index(self._owners[address])
        return operand

    def operand(self, address: Address) -> Data | None:
        """A constant's name is its value. `address` is None for a cell that a manual lacks."""
        if address is NOTHING:
            return None
        return {
            "address": self._map[address] if self._manual is None else self._manual.get(address),
            "name": _name_of(address),
            "segment": address.segment.value,
            "type": _type_name(address),
            "shape": list(address.shape),
        } | ({"by_reference": True} if address.by_reference else {})

    def _heap_type(self, heap_type: HeapType) -> Data:
        return {
            "name": heap_type.name,
            "form": heap_type.form.value,
            "parent": heap_type.parent and heap_type.parent.name,
            "fields": [{"name": field.name, "type": field.type_name} for field in heap_type.fields],
            "methods": [self._code.functions[number].name for number in heap_type.methods],
        }

    def _function(self, function: Function) -> Data:
        return {
            "name": function.name,
            "result": function.result_type,
            "parent": function.parent and function.parent.name,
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
                type_name = _type_name(address)
                cells.setdefault(address.segment.value, Counter())[type_name] += address.cells
            rows += [{"segment": s, "function": owner, "cells": dict(c)} for s, c in cells.items()]
        return rows


def textbook_fields(quad: Data) -> dict[str, str]:
    """A listed quad's three fields as text: a jump's target is its result, a callee comes first."""
    fields = {
        name: quad[name]["name"] if quad[name] else "" for name in ("left", "right", "result")
    }
    if quad["target"] is not None:
        fields["result" if isinstance(quad["target"], int) else "left"] = str(quad["target"])
    if quad["detail"]:
        fields["right"] = f"{fields['right']} {quad['detail']}".lstrip()
    return fields


def _type_name(address: Address) -> str:
    return address.type_name or address.kind.name.lower().rpartition("_")[2]


def _name_of(address: Address) -> str:
    if address.segment is not Segment.CONSTANT:
        return address.name
    if address.kind is Kind.CHAR:
        return f"'{spell_value(chr(int(address.value)))[1:-1]}'"
    return "nil" if address.kind.letter in "ro" else spell_value(address.value)


def spell_value(value: object) -> str:
    """A scalar as listings and traces show it, on one line."""
    import json

    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else repr(value)
