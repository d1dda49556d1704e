"""Checks the loops that count, and those that go through an array or a string.

A counting loop becomes a plain one. It tests before it steps, so its counter cannot overflow:

    for i := 1 to n do S        i = 1; last = n
                                while i <= last: S; if not i < last: break; i = i + 1
"""

from __future__ import annotations

from contextlib import nullcontext
from typing import Any

from quadsmith_vm.ir.opcodes import Op

from ... import syntax
from ...description.cube import Op as Operation
from ...types import (
    BOOL,
    INT,
    STRING,
    UNKNOWN,
    ArrayType,
    Type,
    is_copied_record,
    is_subtype,
    kind_of,
)
from .. import tree
from ..constants import NotConstant, constant_of
from ..context import Context
from ..conversions import converted, describe, fit, fits, scalar
from ..declarations.variables import declare, hidden_local
from ..dispatch import after_rules, block, checks, expression
from ..expressions.assignments import target
from ..tree import Apply, Block, Constant, Place, Value
from ..type_expressions import declared_type
from .control import failure


@checks(syntax.For)
def count(context: Context, node: syntax.For) -> Block:
    first, last = expression(context, node.first), expression(context, node.last)
    step = None if node.step is None else expression(context, node.step)
    with context.scope():
        counter = _loop_variable(context, node.variable, first.type)
        type_ = counter.type
        if type_ is not UNKNOWN and (
            type_.storage not in (int, float) or type(counter) is not tree.Whole
        ):
            message = f"a loop counts in a variable of numbers, but this is {describe(counter)}"
            type_ = context.error("type-mismatch", message, counter.span).type
        first = fit(context, first, type_, "assignment", "the first value of the loop")
        last = fit(context, last, type_, "assignment", "the last value of the loop")
        counts_in = context.own_type(INT) if type_.character else type_
        step = step and fit(context, step, counts_in, "assignment", "the step of the loop")
        body = _body(context, node, counter)
    if type(counter) is not tree.Whole or UNKNOWN in (type_, first.type, last.type):
        return []
    return _Counting(context, node, counter, counts_in).loop(first, last, step, body)


def _loop_variable(context: Context, node: Any, given: Type) -> Value:
    if type(node) is not syntax.Declare:
        return scalar(context, target(context, node), "a loop's variable")
    node = after_rules(context, node)
    type_ = given if node.type is None else declared_type(context, node, "variable")
    symbol = declare(context, node, type_)
    context.function.locals.append(symbol)
    return tree.Whole(symbol, symbol.span)


def _body(context: Context, node: syntax.For, counter: Value) -> Block:
    if not node.read_only or type(counter) is not tree.Whole:
        return block(context, node.body, node, loops=1)
    before, counter.variable.read_only = counter.variable.read_only, True
    body = block(context, node.body, node, loops=1)
    counter.variable.read_only = before
    return body


class _Counting:
    def __init__(
        self, context: Context, node: syntax.For, counter: tree.Whole, type_: Type
    ) -> None:
        self._context = context
        self._node = node
        self._counter = counter
        self._type = type_
        self._span = counter.span
        self._start: list[tree.Statement] = []

    def loop(self, first: Value, last: Value, step: Value | None, body: Block) -> Block:
        node, span, counter = self._node, self._span, self._counter
        if last.effects or (step and step.effects) or type(node.variable) is not syntax.Declare:
            first = self._once("first", first)
        last = self._once("last", self._number(last))
        step = self._once("step", step or self._constant(1))
        if node.down:
            step = self._once("step", self._apply(Op.NEG, step))
        self._start.append(tree.Store(span, counter, first))
        now = self._number(counter)

        if type(step) is not Constant:
            zero = Constant("the step of the loop is 0", self._context.own_type(STRING), step.span)
            stop = failure(self._context, zero, "bad-value", step.span)
            self._start.append(tree.Branch(span, [(self._test(Op.EQ, step, 0), [stop])], ()))
            rises = self._test(Op.GT, step, 0)
            ways = [self._tests(now, last, step, upward) for upward in (True, False)]
            holds, goes_on = (
                tree.Choice(rises, up, down, span) for up, down in zip(*ways, strict=True)
            )
        elif not step.value:
            self._context.error("bad-declaration", "the step of a loop cannot be 0", step.span)
            return []
        else:
            holds, goes_on = self._tests(now, last, step, float(step.value) > 0)  # type: ignore[assignment]
        following = converted(self._context, self._apply(Op.ADD, now, step), counter.type, "cast")
        advance = [tree.Store(span, counter, following)]
        tested = None if self._may_pass(last, step) else goes_on
        return [*self._start, tree.Repeat(node.span, holds, body, advance, True, tested)]

    def _tests(self, now: Value, last: Value, step: Value, upward: bool) -> tuple[Value, Value]:
        """Whether the counter is in range, and whether it will be after one more step."""
        before, up_to = (Op.LT, Op.LE) if upward else (Op.GT, Op.GE)
        within = up_to if self._node.inclusive else before
        holds, goes_on = self._test(within, now, last), self._test(before, now, last)
        if type(step) is Constant and step.value in (1, -1) and self._type.storage is int:
            return holds, goes_on
        # Before zero a sum cannot overflow, and beyond it a difference cannot.
        has_room: Value = self._test(within, self._apply(Op.ADD, now, step), last)
        if self._type.storage is int:
            is_short = self._test(within, step, self._apply(Op.SUB, last, now))
            is_before_zero = self._test(Op.LT if upward else Op.GE, now, 0)
            has_room = tree.Choice(is_before_zero, has_room, is_short, self._span)
        return holds, tree.Logical(True, [goes_on, has_room], BOOL, self._span)

    def _may_pass(self, last: Value, step: Value) -> bool:
        """Whether stepping first and testing then can neither overflow nor be seen."""
        if type(step) is not Constant or step.value not in (1, -1) or self._counter.type.character:
            return False
        if not self._node.inclusive:
            return self._type.storage is int
        kind, is_own = kind_of(self._type), type(self._node.variable) is syntax.Declare
        return is_own and type(last) is Constant and kind.lowest < float(last.value) < kind.highest

    def _once(self, hint: str, value: Value) -> Value:
        try:
            return Constant(constant_of(value), value.type, value.span)
        except NotConstant:
            kept = hidden_local(self._context, hint, value.type, value.span)
            self._start.append(tree.Store(value.span, kept, value))
            return kept

    def _number(self, value: Value) -> Value:
        return converted(self._context, value, self._type, "cast")

    def _constant(self, number: int) -> Constant:
        return Constant(self._type.storage(number), self._type, self._span)

    def _apply(self, op: Op, *operands: Value) -> Value:
        return Apply(op, operands, self._type, self._span)

    def _test(self, op: Op, left: Value, right: Value | int) -> Value:
        other = self._constant(right) if isinstance(right, int) else right
        return Apply(op, [left, other], BOOL, self._span)


@checks(syntax.ForEach)
def for_each(context: Context, node: syntax.ForEach) -> Block:
    array = expression(context, node.array)
    element = tree.Given(_element_of(context, array), array.span)
    with context.scope() if type(node.variable) is syntax.Declare else nullcontext():
        place, value = _loop_variable(context, node.variable, element.type), element
        is_held = is_subtype(element.type, place.type) or (
            place.type.shared and fits(context, element.type, place.type, "")
        )
        if not is_held and UNKNOWN not in (place.type, element.type):
            message = f"the elements are `{element.type}`, but this variable is `{place.type}`"
            context.error("type-mismatch", message, place.span)
        body = block(context, node.body, node, loops=1)
    if not isinstance(place, Place) or not is_held:
        return []
    is_new = type(node.variable) is syntax.Declare and is_copied_record(place.type.innermost)
    made = [tree.Reset(place.span, place.variable)] if is_new and type(place) is tree.Whole else []
    store = tree.Store(array.span, place, converted(context, value, place.type, ""))
    return [*made, tree.Each(node.span, element, array, [store, *body])]


def _element_of(context: Context, array: Value) -> Type:
    type_ = array.type
    if type(type_) is ArrayType and len(type_.shape) < 2:
        return type_.element
    for cell in context.cube.cells:
        if cell.op is Operation.ELEMENT and cell.operands[0] is type_:
            return cell.gives
    if type_ is not UNKNOWN:
        message = f"the loop needs an array of one dimension, but this is {describe(array)}"
        context.error("shape-mismatch", message, array.span)
    return UNKNOWN
