"""Checks the declarations of types, which may refer to one another and to themselves.

A record, a class or a distinct shared array is made at once as an empty shell, and filled when all
names are known. Any other type is found when it is first needed. So `list = {tail: list}`
finds its own shell, and `a = b, b = a` meets a name that is still being looked for.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ... import syntax
from ...syntax import place_of
from ...types import UNKNOWN, ArrayType, ClassType, RecordType, Type, is_copied_record
from ..context import Context
from ..symbols import TypeSymbol
from ..type_expressions import add_fields, resolve, storable, type_of_symbol

Declaration = syntax.DeclareType | syntax.Class


class TypeGroup:
    """Enters the names of types that are declared together. `complete` then finds the types."""

    def __init__(self, context: Context, nodes: list[Declaration]) -> None:
        self._context = context
        self._fillings: list[Callable[[], None]] = []
        self.symbols: dict[Declaration, TypeSymbol] = {}
        scope, beside = context.scopes[-1], dict[str, TypeSymbol]()
        for node in nodes:
            symbol = self.symbols[node] = TypeSymbol(node.name, place_of(node.name, node))
            context.references.append((symbol.span, symbol))
            if earlier := (beside if scope.may_hide else scope.types).get(node.name):
                context.duplicate(earlier, symbol)
            else:
                scope.types[node.name] = beside[node.name] = symbol
            if isinstance(node, syntax.Class):
                symbol.type = ClassType(str(node.name))
            else:
                self._prepare(symbol, node)

    def _prepare(self, symbol: TypeSymbol, node: syntax.DeclareType) -> None:
        context, name, spelled = self._context, str(node.name), node.type
        if type(spelled) is syntax.RecordOf:
            symbol.type = RecordType(name, {}, spelled.shared)
            self._fillings.append(partial(add_fields, context, symbol.type, spelled.fields))
        elif type(spelled) is syntax.ArrayOf and spelled.shared and node.distinct:
            shell = symbol.type = ArrayType(name, UNKNOWN, None, 0, True, spelled.takes_nil)

            def fill() -> None:
                shell.element = storable(context, spelled.element, "an element", spelled.span)

            self._fillings.append(fill)
        else:
            symbol.pending = partial(_named, context, node)

    def complete(self) -> None:
        for symbol in self.symbols.values():
            type_of_symbol(self._context, symbol)
        for fill in self._fillings:
            fill()
        for symbol in self.symbols.values():
            if type(record := symbol.type) is RecordType and _holds_itself(record):
                message = f"a `{record}` cannot hold a copy of itself"
                self._context.error(
                    "bad-declaration", message, symbol.span, ["refer to it instead"]
                )
                record.fields = dict.fromkeys(record.fields, UNKNOWN)


def _named(context: Context, node: syntax.DeclareType) -> Type:
    type_ = resolve(context, node.type)
    if node.distinct and type(node.type) is syntax.ArrayOf and type(type_) is ArrayType:
        return ArrayType(str(node.name), type_.element, type_.length, type_.lower, False, False)
    return type_


def _holds_itself(record: RecordType) -> bool:
    waiting, seen = [record], set[Type]()
    while waiting:
        for held in {field.innermost for field in waiting.pop().fields.values()} - seen:
            if type(held) is RecordType and is_copied_record(held):
                seen.add(held)
                waiting.append(held)
    return record in seen
