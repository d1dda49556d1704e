"""What all nodes have in common, and how to walk a tree of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..record import Record, fields_of

if TYPE_CHECKING:
    from quadsmith_vm.ir.addresses import Span


class Token(str):
    """A piece of the source: a string that knows its place."""

    __slots__ = ("span",)
    span: Span


class _HiddenName(str):
    __slots__ = ()
    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __deepcopy__(self, memo: object) -> str:
        return self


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


class TypeExpression(Node):
    """A type as a program writes it. It may stand wherever a node takes a `Type`."""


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


PREVIOUS = Expression()
"""In a suffix such as `.name` or `[i]`, stands for what comes before it. See `chain`."""
PREVIOUS.span = 0, 0


def chain(first: Expression, suffixes: Sequence[Expression]) -> Expression:
    """Put `first` in place of PREVIOUS in the first suffix, that in the second, and so on.

    This is how a grammar without left recursion builds `a.b[i].c()`.
    """
    for suffix in suffixes:
        before = first
        first = type(suffix)(
            *(before if it is PREVIOUS else it for it in fields_of(suffix).values())
        )
        first.span = before.span[0], suffix.span[1]
    return first
