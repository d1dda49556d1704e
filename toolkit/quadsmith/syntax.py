"""The syntax tree that all dialects share. A dialect's builder makes these nodes.

Wherever a list of statements is due, lists may be nested, so one rule can give several.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .record import Record, fields_of
from .types import Type

if TYPE_CHECKING:
    from quadsmith_vm.ir.addresses import Span

__all__ = [
    "ArrayLiteral", "Assign", "Binary", "Block", "Break", "Call", "Continue", "Declare",
    "Expression", "ForEach", "Function", "Group", "If", "Invalid", "Literal", "Loop", "Module",
    "Node", "Print", "Read", "Return", "Statements", "Token", "Unary", "Variable", "hidden_name",
    "walk",
]  # fmt: skip


class Token(str):
    """A piece of the source: a string that knows its place."""

    __slots__ = ("span",)
    span: Span


class _HiddenName(str):
    __slots__ = ()
    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other


def hidden_name(hint: str) -> str:
    """A name that equals no other, for a variable that a builder makes up."""
    return _HiddenName(hint)


def is_hidden(name: str) -> bool:
    return type(name) is _HiddenName


class Node(Record):
    """Any part of a program. The parser sets `span` to the text of the rule that built it."""

    span = (-1, -1)


Statements = Sequence["Node | Statements"]


class Expression(Node):
    """Something with a value. As a statement, it is evaluated and the value is dropped."""


class Invalid(Expression):
    """A mistake that the builder has found. The checker reports it, wherever it stands."""

    code: str
    message: str


class Literal(Expression):
    value: int | float | bool | str
    type: Type


class ArrayLiteral(Expression):
    """Elements, or rows of them. With `in_turn`, each is stored before the next is evaluated."""

    items: Sequence[Expression]
    in_turn: bool = False


class Variable(Expression):
    """A variable, or an element or row of it."""

    name: str
    indexes: Sequence[Expression] = ()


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


class Call(Expression):
    """A call of a function or built-in.

    With a `receiver` it names a built-in, whose first argument is the receiver, evaluated last.
    """

    name: str
    arguments: Sequence[Expression] = ()
    receiver: Expression | None = None


class Declare(Node):
    """A variable or parameter. Without a `type`, it takes the type and shape of `initial`."""

    name: str
    type: Type | None
    dimensions: Sequence[Expression] = ()
    initial: Expression | None = None


class Assign(Node):
    target: Variable
    value: Expression


class Block(Node):
    """Statements whose variables end with them, whatever the dialect's `block_scopes` says."""

    body: Statements


class If(Node):
    """Runs the body of the first arm whose condition holds, or else `otherwise`."""

    arms: Sequence[tuple[Expression, Statements]]
    otherwise: Statements | None = None


class Loop(Node):
    """Repeats `body` and then `step` while `condition` holds, or for ever without one."""

    condition: Expression | None
    body: Statements
    step: Statements = ()
    test_first: bool = True


class ForEach(Node):
    """Runs `body` with each element of a one-dimensional array in `variable`."""

    variable: Variable
    array: Expression
    body: Statements


class Break(Node):
    """Leaves the innermost loop."""


class Continue(Node):
    """Goes on to the innermost loop's step and test."""


class Return(Node):
    value: Expression | None = None


class Print(Node):
    """Prints each item as it is evaluated, or with `evaluate_first`, once all of them are."""

    items: Sequence[Expression]
    separator: str = " "
    end_line: bool = True
    evaluate_first: bool = False


class Read(Node):
    """Fills the targets from the input, one after another.

    `prompt` runs for each target, after its indexes are checked and before it is read.
    """

    targets: Sequence[Variable]
    prompt: Statements = ()


class Function(Node):
    name: str
    parameters: Sequence[Declare]
    result: Type
    body: Statements
    result_dimensions: Sequence[Expression] = ()
    """No function can return an array; the checker says so."""


class Module(Node):
    """A program. `items` holds functions, and statements that run first and declare the globals.

    Then `main` runs: statements with locals of their own, or one of the functions in `items`.
    """

    items: Statements
    main: Statements | Function = ()


def walk(tree: Any) -> Iterator[Node]:
    """Every node in a node or list, parents first."""
    waiting = [tree]
    while waiting:
        item = waiting.pop()
        if isinstance(item, Node):
            yield item
            waiting += reversed(fields_of(item).values())
        elif isinstance(item, list | tuple):
            waiting += reversed(item)


def flatten(statements: Any) -> Iterator[Any]:
    """The statements of nested lists. None stands for no statement."""
    if isinstance(statements, list | tuple):
        for item in statements:
            if isinstance(item, Node):
                yield item
            else:
                yield from flatten(item)
    elif statements is not None:
        yield statements


def place_of(name: str, node: Node) -> Span:
    """Where a name or operator stands, or else where its node does."""
    return name.span if type(name) is Token else node.span
