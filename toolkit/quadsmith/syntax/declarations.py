"""The nodes that give a name its meaning."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from ..types import Type
from .nodes import Expression, Node, Statements, TypeExpression


class Declare(Node):
    """A variable, constant, parameter or field. Without a `type`, it takes that of `initial`.

    A parameter whose first dimension is None takes an array of any length, by reference.
    """

    name: str
    type: Type | TypeExpression | None
    dimensions: Sequence[Expression | None] = ()
    initial: Expression | None = None
    constant: bool = False
    """Its value is computed by the compiler, so it can stand in a dimension."""
    read_only: bool = False
    """It cannot be assigned after its first value."""
    by_reference: bool = False
    """A `var` parameter: another name for the variable, element or field that the caller gives."""


class DeclareType(Node):
    """Names a type. With `distinct`, an `ArrayOf` is a new type, as a `RecordOf` always is."""

    name: str
    type: Type | TypeExpression
    distinct: bool = False


class Function(Node):
    """A function, which may stand in another one and use its variables, or a method."""

    name: str
    parameters: Sequence[Declare]
    result: Type | TypeExpression
    body: Statements | None
    """None announces a function that is defined further on."""
    result_dimensions: Sequence[Expression] = ()
    """For a language that forbids them: the checker reports any. Use `ArrayOf` to return arrays."""
    missing_return: Literal["fails", "refused", "zero"] = "fails"
    """Reaching the end where a value is due fails, or does not compile, or gives zero or nil."""
    result_variable: str | None = None
    """A local of this name holds the result, which the end and a bare `Return` give."""


class Class(Node):
    """A class. `members` are a `Declare` for each field and a `Function` for each method.

    A method's first parameter is its receiver, unless `this` names the receiver: then it is
    implied, and methods can name the members without it.
    """

    name: str
    base: Type | TypeExpression | None
    members: Statements
    constructor: str | None = None
    """The method that `New` calls. A class without it uses the constructor of its base."""
    this: str | None = None
    statics: Statements = ()
    """Variables and functions of the class itself, named inside it or as members of its name."""


class Together(Node):
    """Declarations that all see one another, whatever their order."""

    items: Statements


class Outer(Node):
    """Makes a variable of an enclosing function, or a global one, a name of this scope too."""

    name: str
    is_global: bool = False


class Module(Node):
    """A program. `items` holds declarations, and statements that run first.

    Then `main` runs: statements with locals of their own, or one of the functions in `items`.
    The items see one another as in `Together`, unless `in_order` asks for declaration before use.
    """

    items: Statements
    main: Statements | Function = ()
    in_order: bool = False
