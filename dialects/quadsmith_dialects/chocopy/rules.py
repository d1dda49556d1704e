"""The rules of `chocopy` that other languages with classes and nested functions do not have."""

from __future__ import annotations

from typing import Any

from quadsmith import syntax as s
from quadsmith.plugin import NIL, ArrayType, Checker, on

from .builder import CONSTRUCTOR
from .library import LIBRARY

_PREDEFINED = {"int", "bool", "str", "object", *(function.name for function in LIBRARY)}


@on(s.Module)
def global_names(node: s.Module, checker: Checker) -> None:
    """Classes share their names with all that is global, and a base comes before its classes."""
    definitions: Any = node.items[0]
    classes, earlier = {it.name for it in definitions if isinstance(it, s.Class)}, set[str]()
    for it in definitions:
        if it.name in _PREDEFINED:
            checker.error("duplicate-name", f"`{it.name}` is predefined", it.name)
        elif it.name in earlier and it.name in classes:
            checker.error("duplicate-name", f"`{it.name}` is declared twice", it.name)
        earlier.add(it.name)
        base = it.base if isinstance(it, s.Class) else None
        if isinstance(base, s.TypeName) and base.name in classes and base.name not in earlier:
            checker.error("undeclared-name", f"`{base.name}` must be defined first", base)


@on(s.Declare, s.Function)
def classes_stay_visible(node: s.Declare | s.Function, checker: Checker) -> None:
    if checker.function and checker.type_named(node.name):
        checker.error("duplicate-name", f"`{node.name}` is the name of a class", node.name)


@on(s.Function)
def overrides_exactly(node: s.Function, checker: Checker) -> None:
    own = checker.enclosing_class
    if own is None or own.base is None or checker.function:
        return
    result, inherited = checker.resolve(node.result), checker.member(own.base, node.name)
    if node.name == CONSTRUCTOR and (result is not NIL or len(node.parameters) > 1):
        checker.error(
            "type-mismatch", f"`{CONSTRUCTOR}` takes only `self`, and gives nothing", node.name
        )
    elif inherited and inherited.type is not result and checker.fits(result, inherited.type):
        checker.error("type-mismatch", f"`{node.name}` must give `{inherited.type}`", node.name)


@on(s.Assign, s.ForEach)
def assigns_own_variables(node: s.Assign | s.ForEach, checker: Checker) -> None:
    target = node.target if isinstance(node, s.Assign) else node.variable
    meaning = checker.lookup(target.name) if isinstance(target, s.Variable) else None
    if isinstance(target, s.Variable) and meaning and not meaning.is_local:
        word = "global" if meaning.is_global else "nonlocal"
        notes = [f"to assign it, begin the function with `{word} {target.name}`"]
        message = f"`{target.name}` is not a variable of this function"
        checker.error("undeclared-name", message, target, notes * (meaning.kind != "function"))


@on(s.Declare)
def one_type_for_a_list(node: s.Declare, checker: Checker) -> None:
    """After `a = b = [None]`, one list could have two types."""
    if node.type is None and node.initial and str(node.name) == "value":
        given = checker.type_of(node.initial)
        if isinstance(given, ArrayType) and given.element is NIL:
            checker.error("type-mismatch", "a list of only `None` can have just one target", node)


RULES = [
    global_names,
    classes_stay_visible,
    overrides_exactly,
    assigns_own_variables,
    one_type_for_a_list,
]
