"""The three predefined functions of `chocopy`, and what calling a class means."""

from __future__ import annotations

from quadsmith import syntax as s
from quadsmith.plugin import (
    BOOL,
    Array,
    ArrayType,
    Checker,
    ClassType,
    Console,
    Fault,
    Type,
    builtin,
    on,
)

from ..libraries import stdio
from .builder import CONSTRUCTOR
from .cube import INT, OBJECT, STR

_NO_LENGTH = "`len` takes a list or a string"


@builtin(name="print")
def print_object(console: Console, value: object) -> None:
    """Prints an int, a bool or a string, and ends the line."""
    if not isinstance(value, int | str):
        raise Fault("`print` takes an int, a bool or a string")
    console.write(f"{value}\n")


@builtin(name="len")
def length(value: object) -> int:
    """The number of elements of a list, or of characters of a string."""
    if isinstance(value, Array):
        return value.size
    if not isinstance(value, str):
        raise Fault(_NO_LENGTH)
    return len(value)


LIBRARY = [print_object, length, stdio.get_line.using(name="input")]


@on(s.Call)
def predefined(node: s.Call, checker: Checker) -> s.Node | None:
    """Where the type of the argument is known, it need not become an `object` first."""
    if checker.lookup(node.name):
        return None
    if type_ := checker.type_named(node.name):
        return _instance(node, type_)
    if node.name not in ("print", "len") or len(node.arguments) != 1:
        return None
    value, given = node.arguments[0], checker.type_of(node.arguments[0])
    if node.name == "len":
        return _length(value, given)
    if given is BOOL:
        value = s.Conditional(value, s.Literal("True", STR), s.Literal("False", STR))
    line = s.Print([value, s.Literal("\n", STR)], separator="", end_line=False)
    return s.Compound([line if given in (INT, BOOL, STR) else node, s.Nil()])


def _instance(node: s.Call, type_: Type) -> s.Expression:
    if isinstance(type_, ClassType):
        return s.New(s.TypeName(node.name), node.arguments)
    if node.arguments:
        return s.Invalid("argument-count", f"`{type_}` takes no arguments")
    return s.Literal(type_.storage(), type_)


def _length(value: s.Expression, given: Type) -> s.Expression | None:
    if not isinstance(given, ArrayType):
        return s.Length(value) if given is STR else None
    items = s.Variable(s.hidden_name("list"))
    refusal = s.If([(s.Binary(items, "is", s.Nil()), [s.Fail(s.Literal(_NO_LENGTH, STR))])])
    return s.Compound([s.Declare(items.name, None, initial=value), refusal, s.Length(items)])


@on(s.MethodCall)
def plain_constructor(node: s.MethodCall, checker: Checker) -> s.Node | None:
    """The `__init__` of `object` does nothing."""
    if node.name != CONSTRUCTOR or node.arguments:
        return None
    is_predefined = checker.type_of(node.receiver) in (OBJECT, INT, BOOL, STR)
    return s.Compound([node.receiver, s.Nil()]) if is_predefined else None
