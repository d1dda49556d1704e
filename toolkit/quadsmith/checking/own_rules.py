"""Runs a dialect's own rules, and answers what they ask."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .. import syntax
from ..description.rules import Meaning, Rule
from ..diagnostics.diagnostic import COMPILE_CODES, listed
from ..diagnostics.errors import PluginError, blame
from ..parsing.matching import place
from ..types import UNKNOWN, ClassType, RecordType, Type
from .constants import NotConstant, constant_of
from .context import Context
from .conversions import fits
from .dispatch import any_expression
from .symbols import FieldSymbol, FunctionSymbol, VariableSymbol
from .tree import Value
from .type_expressions import resolve, type_named


def install_rules(context: Context) -> None:
    table = _Rules(context)
    context.ruled, context.rewriting = frozenset(table.by_class), table.rewriting


class _Rules:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.by_class: dict[type, list[Rule]] = {}
        for node_class in (getattr(syntax, name) for name in syntax.__all__):
            for rule in context.dialect.rules if isinstance(node_class, type) else ():
                if issubclass(node_class, rule.node_classes):
                    self.by_class.setdefault(node_class, []).append(rule)
        self._done: dict[syntax.Node, int] = {}
        """A replacement may hold the node itself, which then meets only the later rules."""

    @contextmanager
    def rewriting(self, node: syntax.Node) -> Iterator[Any]:
        rules, before = self.by_class[type(node)], self._done.get(node, 0)
        for count, rule in enumerate(rules[before:], before + 1):
            replacement = self._apply(rule, node)
            if replacement is not None and replacement is not node:
                place(replacement, node.span)
                self._done[node] = count
                yield replacement
                self._done[node] = before
                return
        yield node

    def _apply(self, rule: Rule, node: syntax.Node) -> Any:
        try:
            return rule.function(node, _Answers(self._context, node))
        except (RecursionError, MemoryError, PluginError):
            raise
        except Exception as error:
            name = getattr(rule.function, "__name__", "?")
            raise PluginError(f"the rule `{name}` failed: {blame(error)}") from error


class _Answers:
    """The `Checker` that one call of a rule gets."""

    def __init__(self, context: Context, node: syntax.Node) -> None:
        self._context = context
        self._node = node
        self._met_error = False

    @property
    def function(self) -> str | None:
        return self._context.function.name if self._context.may_return else None

    @property
    def enclosing_class(self) -> ClassType | None:
        return self._context.scopes[-1].member_of or self._context.enclosing_class

    def type_of(self, expression: syntax.Expression) -> Type:
        return self._checked(expression).type

    def value_of(self, expression: syntax.Expression) -> int | float | bool | str | None:
        value = self._checked(expression)
        try:
            found = None if value.type.shared else constant_of(value)
        except NotConstant:
            return None
        return chr(found) if found is not None and value.type.character else found

    def resolve(self, type: Type | syntax.TypeExpression) -> Type:
        found = resolve(self._context, type)
        self._met_error |= found is UNKNOWN
        return found

    def lookup(self, name: str) -> Meaning | None:
        context = self._context
        own = [scope for scope in context.scopes if scope.function is context.function]
        is_local = any(name in scope.variables or name in scope.functions for scope in own)
        return _meaning(context.variable(name) or context.function_named(name), is_local)

    def member(self, type: Type, name: str) -> Meaning | None:
        if members := self._context.members.get(type):
            return _meaning(members.variables.get(name) or members.functions.get(name), False)
        found = type.fields.get(name) if isinstance(type, RecordType) else None
        return Meaning("field", found, False, False) if found else None

    def type_named(self, name: str) -> Type | None:
        return type_named(self._context, name)

    def fits(self, source: Type, target: Type) -> bool:
        return UNKNOWN in (source, target) or fits(self._context, source, target, "assignment")

    def error(
        self, code: str, message: str, at: syntax.Node | str, notes: Sequence[str] = ()
    ) -> None:
        if code not in COMPILE_CODES:
            raise ValueError(f"the code of a compile error is {listed(COMPILE_CODES)}")
        if not self._met_error:
            self._context.error(code, message, getattr(at, "span", self._node.span), notes)

    def _checked(self, expression: syntax.Expression) -> Value:
        place(expression, self._node.span)
        value = self._context.checked_ahead[expression] = any_expression(self._context, expression)
        self._met_error |= value.type is UNKNOWN
        return value


def _meaning(
    symbol: VariableSymbol | FieldSymbol | FunctionSymbol | None, is_local: bool
) -> Meaning | None:
    if isinstance(symbol, FunctionSymbol):
        parameters = [parameter.type for parameter in symbol.parameters]
        if symbol.slot is not None:
            return Meaning("method", symbol.result, False, is_local, parameters[1:])
        return Meaning("function", symbol.result, symbol.parent is None, is_local, parameters)
    if not isinstance(symbol, VariableSymbol):
        return Meaning("field", symbol.type, False, is_local) if symbol else None
    kind: Any = "parameter" if symbol.is_parameter else "variable"
    kind = kind if symbol.constant is None else "constant"
    return Meaning(kind, symbol.type, symbol.owner is None, is_local)
