"""Finds the function that checks a node. Those functions come back here for the node's parts."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

from quadsmith_vm.ir.addresses import Span

from .. import syntax
from ..parsing.nesting import MAX_NESTING
from ..syntax import flatten
from ..types import VOID, is_open
from .context import Context
from .conversions import one_of, truth
from .tree import Apply, Block, Evaluate, Statement, Value

Check = TypeVar("Check", bound=Callable[..., Any])
_EXPRESSIONS: dict[type, Callable[[Context, Any], Value]] = {}
_STATEMENTS: dict[type, Callable[[Context, Any], Block]] = {}

# Brackets are counted before parsing, so this only stops the likes of `- - - x`. It leaves room
# for an operator of each precedence between one bracket and the next.
_DEEPEST = 9 * MAX_NESTING


def checks(*node_classes: type) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        for node_class in node_classes:
            has_value = issubclass(node_class, syntax.Expression)
            (_EXPRESSIONS if has_value else _STATEMENTS)[node_class] = check
        return check

    return register


def expression(context: Context, node: Any) -> Value:
    """An expression whose value is used."""
    value = any_expression(context, node)
    if value.type is VOID:
        return no_value(context, node, value.span)
    if value.type.shape and is_filling(value):
        message = "this gives any number of elements, so it can only be assigned to an array"
        return context.error("shape-mismatch", message, value.span)
    return value


def any_expression(context: Context, node: Any) -> Value:
    """Also one that gives nothing, or any number of elements."""
    check = _EXPRESSIONS.get(type(node))
    if check is None:
        if isinstance(node, syntax.Print | syntax.Read):
            return no_value(context, node, node.span)
        raise context.misbuilt(node, "an expression")
    if node in context.checked_ahead:
        return context.checked_ahead.pop(node)
    if context.depth >= _DEEPEST:
        return context.error("too-large", "this expression is nested too deeply", node.span)
    context.depth += 1
    value = _by_rules(context, node) if type(node) in context.ruled else check(context, node)
    context.depth -= 1
    return value


def _by_rules(context: Context, node: syntax.Expression) -> Value:
    if type(node) is syntax.Binary:
        # A rule asks for the left operand's type. In a long sum, that must not recurse.
        for link in reversed(left_chain(context, node)[1:]):
            context.checked_ahead[link] = any_expression(context, link)
    with context.rewriting(node) as replacement:
        if replacement is node:
            return _EXPRESSIONS[type(node)](context, node)
        if not isinstance(replacement, syntax.Expression):
            replacement = syntax.Compound([replacement, syntax.Block(())])
            replacement.span = node.span
        return any_expression(context, replacement)


def left_chain(context: Context, node: syntax.Binary) -> list[syntax.Binary]:
    """The node, its left operand if that is a Binary still to be checked, and so on."""
    chain = [node]
    while type(inner := chain[-1].left) is syntax.Binary and inner not in context.checked_ahead:
        chain.append(inner)
    return chain


def is_filling(value: Value) -> bool:
    return type(value) is Apply and is_open(value.type)


def no_value(context: Context, node: object, span: Span) -> Value:
    what = "this" if isinstance(node, syntax.Compound | syntax.Conditional) else "this call"
    return context.error("void-value", f"{what} gives no value that could be used", span)


def condition(context: Context, node: Any) -> Value:
    value = expression(context, node)
    return truth(one_of(context, value, context.cube.conditions, "a condition"))


def statements(context: Context, nodes: Any) -> list[Statement]:
    checked: list[Statement] = []
    for node in flatten(nodes):
        if isinstance(node, syntax.Expression):
            checked.append(Evaluate(node.span, any_expression(context, node)))
        elif (check := _STATEMENTS.get(type(node))) is None:
            raise context.misbuilt(node, "a statement")
        elif type(node) not in context.ruled or type(node) in RULED_IN_GROUPS:
            checked += check(context, node)
        else:
            with context.rewriting(node) as other:
                checked += check(context, node) if other is node else statements(context, other)
    return checked


RULED_IN_GROUPS = (syntax.Function, syntax.Class, syntax.DeclareType)
"""The rules for these wait until the types that are declared beside them are known."""


def block(context: Context, nodes: Any, owner: syntax.Node, loops: int = 0) -> Block:
    """The body of a branch, or of so many more loops."""
    # Brackets were counted before parsing, but a block need not have any.
    if context.blocks >= MAX_NESTING:
        context.error("too-large", f"blocks nest more than {MAX_NESTING} deep", owner.span)
        return []
    context.blocks += 1
    context.loops += loops
    with context.scope() if context.dialect.block_scopes else nullcontext():
        checked = statements(context, nodes)
    context.blocks -= 1
    context.loops -= loops
    return checked


def after_rules(context: Context, node: Any) -> Any:
    """A declaration or a type as the dialect's rules leave it. It stays a node of its class."""
    if type(node) not in context.ruled:
        return node
    with context.rewriting(node) as replacement:
        family = syntax.TypeExpression if isinstance(node, syntax.TypeExpression) else type(node)
        if not isinstance(replacement, family):
            raise context.misbuilt(replacement, f"a {family.__name__} from a rule")
        return replacement
