"""A dialect's own checks and rewrites, which run once names and types are known.

@on(Field)
def array_length(node: Field, checker: Checker) -> Node | None:
    if node.name == "length" and isinstance(checker.type_of(node.base), ArrayType):
        return Length(node.base)
    return None
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal, Protocol

from ..diagnostics.errors import PluginError
from ..record import Record
from ..syntax import Expression, Node, TypeExpression
from ..types import ClassType, Type


class Meaning(Record):
    """What a name stands for at some point of a program."""

    kind: Literal["variable", "constant", "parameter", "field", "function", "method"]
    type: Type
    """For a function or method, that of its result."""
    is_global: bool
    is_local: bool
    """The function that is being checked declares it, or names it in an `Outer`."""
    parameters: Sequence[Type] = ()


class Checker(Protocol):
    """What a rule can ask, at the point of the program where its node stands."""

    @property
    def function(self) -> str | None:
        """The name of the function around the node."""

    @property
    def enclosing_class(self) -> ClassType | None:
        """The class around the node."""

    def type_of(self, expression: Expression) -> Type:
        """The type of a part of the node. If the part has an error, the rule's own are dropped."""

    def value_of(self, expression: Expression) -> int | float | bool | str | None:
        """The value of a constant expression, or None if it is not one."""

    def resolve(self, type: Type | TypeExpression) -> Type:
        """The type that a type expression means."""

    def lookup(self, name: str) -> Meaning | None:
        """The variable of that name, or else the function."""

    def member(self, type: Type, name: str) -> Meaning | None:
        """The field or method of a record or class."""

    def type_named(self, name: str) -> Type | None:
        """The type of that name, of the program or of the dialect."""

    def fits(self, source: Type, target: Type) -> bool:
        """Whether a `source` can be assigned to a `target`."""

    def error(self, code: str, message: str, at: Node | str, notes: Sequence[str] = ()) -> None:
        """Report a compile error at a node or token."""


class Rule(Record):
    """A function and the classes of the nodes that it is called for. `@on` makes one."""

    function: Callable[[Any, Checker], Any]
    node_classes: tuple[type[Node], ...]


def on(*node_classes: type[Node]) -> Callable[[Callable[[Any, Checker], Any]], Rule]:
    """Make a function a rule for `Dialect.rules`.

    It is called with each such node just before the checker takes it up. It gives None to leave
    the node as it is, or what is to be checked in its place, which may contain the node itself.
    """
    are_nodes = [isinstance(given, type) and issubclass(given, Node) for given in node_classes]
    if not are_nodes or not all(are_nodes):
        raise PluginError("`on` takes classes of nodes, as in `@on(Call)`")
    return lambda function: Rule(function, node_classes)
