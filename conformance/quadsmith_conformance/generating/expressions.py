"""Draws well-typed expressions, from what a phrasebook has."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache
from typing import Any, TypeVar

from hypothesis import strategies as st

from ..neutral import trees as t
from ..neutral.phrasebook import Phrasebook

T = TypeVar("T")

_SMALL: dict[str, tuple[Any, ...]] = {
    t.INT: (1, 0, 2, 3, -1, 7, -4, 10, 16, -9, 100),
    t.FLOAT: (1.0, 0.0, 0.5, 2.0, -1.5, 0.25, 3.0, -7.0, 12.5),
    t.BOOL: (False, True),
    t.TEXT: ("a", "", "b", "a b", "ab", "año", "日本"),
}
_ODD_FLOATS = (math.nan, math.inf, -0.0, 0.1, 1e30, 1e-30, 2.0**63, -(2.0**63), 2.0**53, 2.0**31)
_WIDEST_DRAW = 100
_DIVISIONS = ("/", "div", "floor_div", "rem", "mod")
_ON_INTS = ("div", "floor_div", "rem", "mod", "abs", "bit_and", "bit_or", "bit_xor", "shift_right")


@cache
def _below(count: int) -> st.SearchStrategy[int]:
    return st.integers(0, count - 1)


def constant(value: Any) -> t.Expression:
    """An expression for the value; only finite, unsigned numbers have literals."""
    if type(value) is int and value in (-(2**31), -(2**63)):
        return t.Operation("-", [constant(value + 1), t.Literal(1)])
    if repr(value) == "inf":
        # Eleven of these are too much for 64 bits, and each is little enough for 32.
        product: t.Expression = t.Literal(1e30)
        for _ in range(10):
            product = t.Operation("*", [product, t.Literal(1e30)])
        return product
    if repr(value) == "nan":
        return t.Operation("*", [constant(math.inf), t.Literal(0.0)])
    if repr(value).startswith("-"):
        return t.Operation("negate", [t.Literal(-value)])
    return t.Literal(value)


class Expressions:
    """With `errors`, programs now and then do what may fail."""

    def __init__(self, draw: st.DrawFn, book: Phrasebook, errors: bool) -> None:
        self.draw = draw
        self.book = book
        self.has = book.has
        ints = book.stored_as(int)
        self.whole_type = t.INT if ints else t.FLOAT
        self.largest = 2 ** (ints.bits - 1) - 1 if ints else 2**53
        usable = [n for n in t.SCALARS if n in book.types and not book.is_denied(f"print_{n}")]
        self.types = [name for name in usable if name != t.INT or ints]
        self.numbers = [name for name in (t.INT, t.FLOAT) if name in self.types]
        self.callable: list[t.Function] = []
        """The functions that an expression may call."""
        self.variables: dict[str, t.Variable] = {}
        self.counters: list[tuple[t.Variable, int]] = []
        """The counters of the enclosing loops, each with the number that it stays below."""
        self.fuel: t.Expression = self.whole(0)
        """The first argument of a call, which bounds the depth of recursion."""
        # Most programs should get far, so they differ in how often they risk an error.
        self.caution = self.pick([100, 40, 12, 250, 5]) if errors else 0

    def pick(self, options: Iterable[T]) -> T:
        choices = list(options)
        return choices[self.draw(_below(len(choices)))] if len(choices) > 1 else choices[0]

    def one_in(self, count: int) -> bool:
        # Into wider ranges Hypothesis mixes constants from whatever modules are loaded.
        if count > _WIDEST_DRAW:
            return self.one_in(10) and self.one_in(count // 10)
        return self.draw(_below(count)) == count // 2

    def risk(self) -> bool:
        return self.caution > 0 and self.one_in(self.caution)

    def converts(self, source: type, target: type, *contexts: str) -> bool:
        one, other = self.book.stored_as(source), self.book.stored_as(target)
        cube = self.book.dialect.cube
        return bool(one and other and all(cube.conversion(one, other, c) for c in contexts))

    def whole(self, number: int) -> t.Expression:
        return constant(number if self.whole_type == t.INT else float(number))

    def literal(self, type_: str) -> t.Expression:
        if type_ in (t.INT, t.FLOAT) and (self.risk() or self.risk()):
            big = self.largest
            odd_ints = (big, -big - 1, big - 1, big // 2 + 1, math.isqrt(big) + 1, -(big // 2))
            return constant(self.pick(odd_ints if type_ == t.INT else _ODD_FLOATS))
        is_ascii = not self.has("text in any script")
        return constant(self.pick(v for v in _SMALL[type_] if not is_ascii or str(v).isascii()))

    def of_type(self, type_: str) -> list[t.Variable]:
        return [variable for variable in self.variables.values() if variable.type == type_]

    def place(self, variable: t.Variable, depth: int) -> t.Place:
        is_checked = len(variable.shape) < 2 or self.has("checked rows")
        return t.Place(variable, [self.index(size, depth, is_checked) for size in variable.shape])

    def index(self, size: int, depth: int, may_fail: bool = True) -> t.Expression:
        if may_fail and depth > 0 and self.risk():
            return self.expression(self.whole_type, depth - 1)
        slack = may_fail and 0 < self.caution < 20
        counters = [t.Place(counter) for counter, bound in self.counters if bound <= size + slack]
        return self.pick([*map(self.whole, range(size)), *counters * 3])

    def storable(self, type_: str, depth: int) -> t.Expression:
        """A value for a variable or a parameter of this type."""
        widens = type_ == t.FLOAT and self.converts(int, float, "assignment", "argument")
        return self.expression(self.pick(self.numbers[::-1]) if widens else type_, depth)

    def condition(self, depth: int) -> t.Expression:
        if self.book.stored_as(int) in self.book.dialect.cube.conditions and self.one_in(5):
            return t.Operation("truth", [self.expression(t.INT, depth)])
        return self.pick([self.comparison, self.truth])(depth)

    def call(self, function: t.Function, depth: int) -> t.Call:
        arguments = [self.fuel]
        for due in function.parameters[1:]:
            if due.shape:
                arguments.append(t.Place(self.pick(self.arrays_for(due))))
            elif due.by_reference:
                arguments.append(self.place(self.pick(self.of_type(due.type)), 0))
            else:
                arguments.append(self.storable(due.type, depth - 1))
        return t.Call(function.name, arguments, function.result)

    def arrays_for(self, due: t.Variable) -> list[t.Variable]:
        alike = [v for v in self.of_type(due.type) if v.shape == due.shape]
        return [v for v in alike if due.by_reference or not v.by_reference]

    def expression(self, type_: str, depth: int) -> t.Expression:
        kind = self.pick(["literal", "place", "place"] + ["operation"] * 4 + ["call"])
        callees = [function for function in self.callable if function.result == type_]
        if depth > 0 and kind == "call" and callees:
            return self.call(self.pick(callees), depth)
        if depth > 0 and kind == "operation" and (node := self.operation(type_, depth - 1)):
            return node
        variables = self.of_type(type_) + [c for c, _ in self.counters if c.type == type_]
        if kind == "literal" or not variables:
            return self.literal(type_)
        return self.place(self.pick(variables), depth)

    def operation(self, type_: str, depth: int) -> t.Expression | None:
        if type_ == t.TEXT:
            return self.apply("join", [t.TEXT, t.TEXT], depth) if self.has("join") else None
        return self.truth(depth) if type_ == t.BOOL else self.arithmetic(type_, depth)

    def apply(self, operator: str, types: list[str], depth: int) -> t.Operation:
        return t.Operation(operator, [self.expression(name, depth) for name in types])

    def arithmetic(self, type_: str, depth: int) -> t.Expression:
        optional: tuple[str, ...] = _ON_INTS if type_ == t.INT else ("/", "/", "abs")
        if self.caution and t.FLOAT in self.types:
            optional += ("floor", "int_sqrt") if type_ == t.INT else ("sqrt",)
        operator = self.pick(filter(self.has, ["+", "-", "*", "+", "-", "*", "negate", *optional]))
        if operator in ("negate", "abs", "sqrt", "int_sqrt", "floor"):
            return self.apply(operator, [t.FLOAT if operator == "floor" else type_], depth)
        if operator == "shift_right":
            return t.Operation(
                operator, [self.expression(type_, depth), self.whole(self.pick([1, 4]))]
            )
        types = [type_, type_]
        if type_ == t.FLOAT and t.INT in self.types and self.converts(int, float, "operand"):
            types = self.pick([types, [t.INT, t.FLOAT], [t.FLOAT, t.INT]])
        if operator in _DIVISIONS and not (self.risk() or self.risk() or self.risk()):
            divisor = constant(self.pick(filter(None, _SMALL[types[1]])))
            return t.Operation(operator, [self.expression(types[0], depth), divisor])
        return self.apply(operator, types, depth)

    def truth(self, depth: int) -> t.Expression:
        operator = self.pick(["compare", "compare", *filter(self.has, ["and", "or", "not"])])
        if operator == "compare" or depth == 0:
            return self.comparison(depth)
        count = 1 if operator == "not" else 2
        return t.Operation(operator, [self.expression(t.BOOL, depth) for _ in range(count)])

    def comparison(self, depth: int) -> t.Expression:
        type_ = self.pick([*self.numbers * 3, *filter(self._has_equality, (t.BOOL, t.TEXT))])
        if type_ not in self.numbers:
            return self.apply(self.pick(["==", "!="]), [type_, type_], depth)
        operator = self.pick(filter(self.has, t.COMPARISONS[:6]))
        other = self.pick(self.numbers) if self.converts(int, float, "operand") else type_
        left = self.expression(type_, depth)
        # Equal operands tell `<` from `<=`, and chance alone seldom gives them.
        is_same = isinstance(left, t.Place | t.Literal) and self.one_in(6)
        return t.Operation(
            operator, [left, copied(left) if is_same else self.expression(other, depth)]
        )

    def _has_equality(self, name: str) -> bool:
        type_ = self.book.stored_as(bool if name == t.BOOL else str)
        cube = self.book.dialect.cube
        return bool(name in self.types and type_ and cube.lookup(self.book["=="], type_, type_))


def copied(node: t.Expression) -> t.Expression:
    """No node stands in a tree twice, so that a change in one place changes no other."""
    if isinstance(node, t.Place):
        return t.Place(node.variable, list(node.indexes))
    return node
