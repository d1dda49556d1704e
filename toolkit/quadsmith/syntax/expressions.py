"""The nodes that have a value."""

from __future__ import annotations

from collections.abc import Sequence

from ..types import Type
from .nodes import Expression, Statements, TypeExpression


class Invalid(Expression):
    """A mistake that the builder has found. The checker reports it, wherever it stands."""

    code: str
    message: str


class Literal(Expression):
    """The value is of the type's storage. A character may be given as a string."""

    value: int | float | bool | str
    type: Type


class Nil(Expression):
    """The reference to nothing. Its type is NIL, which fits the shared types."""


class ArrayLiteral(Expression):
    """The elements of a copied array, or rows of them.

    With `in_turn`, each is stored before the next is evaluated. A `partial` one is a first value
    as in C: inner braces may be left out, and the elements that it lacks are zero.
    """

    items: Sequence[Expression]
    in_turn: bool = False
    partial: bool = False


class Variable(Expression):
    """A variable, or an element or row of it.

    With `flat`, as in C, an index may run past its row: only the whole variable bounds an access.
    """

    name: str
    indexes: Sequence[Expression] = ()
    flat: bool = False


class Index(Expression):
    """An element of any array. For a base of another type, the cube's rule for `[]`."""

    base: Expression
    index: Expression


class Field(Expression):
    """A field of a record or object."""

    base: Expression
    name: str


class Dereference(Expression):
    """What a value of a `PointerTo` type points at."""

    pointer: Expression


class Length(Expression):
    """The number of elements of an array, or of characters of a string."""

    value: Expression


class Group(Expression):
    """An expression in parentheses."""

    inner: Expression


class Unary(Expression):
    operator: str
    operand: Expression
    postfix: bool = False


class Binary(Expression):
    left: Expression
    operator: str
    right: Expression


class Conditional(Expression):
    """`then` or `otherwise`, as the nearest type that both fit, or neither with a value.

    Without `otherwise`, `then` must have no value.
    """

    condition: Expression
    then: Expression
    otherwise: Expression | None = None


class Compound(Expression):
    """Statements as an expression, in a scope of their own.

    Its value is that of the last, if that is an expression. Otherwise it has none.
    """

    body: Statements


class Let(Expression):
    """`body`, after declarations that may each hide an earlier one of the same name."""

    declarations: Statements
    body: Expression


class Update(Expression):
    """An assignment with a value: the one that it stores, or with `gives_old` the one before.

    With an `operator` it stores `target operator value`, and finds the target only once.
    """

    target: Expression
    value: Expression
    operator: str = ""
    gives_old: bool = False


class Expect(Expression):
    """`value`, which must fit `type` as in an assignment. With VOID, it must have no value.

    `what` names it in the error, as in "the body of a loop".
    """

    value: Expression
    type: Type | TypeExpression
    what: str = "this"


class Call(Expression):
    """A call of a function or built-in.

    With a `receiver` it names a built-in, whose first argument is the receiver, evaluated last.
    """

    name: str
    arguments: Sequence[Expression] = ()
    receiver: Expression | None = None


class MethodCall(Expression):
    """A call of the method that the receiver's class has at run time. The receiver goes first.

    For a receiver that is no object, it calls the built-in of that name.
    """

    receiver: Expression
    name: str
    arguments: Sequence[Expression] = ()


class SuperCall(Expression):
    """In a method, a call of the base class's method, or of its constructor if `name` is None."""

    name: str | None
    arguments: Sequence[Expression] = ()


class New(Expression):
    """A new object, whose constructor gets the arguments.

    Also a new record, or the target of a pointer: all zero, or with one argument for each field.
    """

    type: Type | TypeExpression
    arguments: Sequence[Expression] = ()


class NewRecord(Expression):
    """A new record with a value for each field, in the declared order unless `any_order`."""

    type: Type | TypeExpression
    fields: Sequence[tuple[str, Expression]]
    any_order: bool = False


class NewArray(Expression):
    """A new shared array of `type`. Further `lengths` make the arrays inside it too.

    Each innermost element is `fill`, which is evaluated once, or else zero.
    """

    type: Type | TypeExpression
    lengths: Sequence[Expression]
    fill: Expression | None = None


class NewList(Expression):
    """A new shared array of the items: of `type`, or else of the nearest type that all fit."""

    items: Sequence[Expression]
    type: Type | TypeExpression | None = None


class IsInstance(Expression):
    """Whether the value is now of that type, or of a class derived from it. Nil is of none."""

    value: Expression
    type: Type | TypeExpression


class Cast(Expression):
    """The value as that type: by a conversion of the cube, or after a test of its class."""

    value: Expression
    type: Type | TypeExpression
