"""Reads a built-in's annotations as signatures in the types of one dialect."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Iterator, Sequence
from itertools import product
from types import NoneType, UnionType
from typing import Any, TypeVar

from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.heap.views import Instance

from ..description.builtins import Builtin, Ref
from ..diagnostics.errors import PluginError
from ..record import Record
from ..types import ANY_RECORD, STRING, VOID, ArrayType, RecordType, TopType, Type

_STORAGES = (int, float, bool, str)
_OF_OBJECTS = (object, Instance, dict)

# A dialect that lacks the first of these storages uses the second in its place.
_STAND_INS = {int: float, bool: int}

_Choice = tuple[type, bool]
"""A storage, and whether it is an array of that."""


class Slot(Record):
    """A parameter or a result. `storage` is the annotation's, which a stand-in type lacks."""

    name: str
    type: Type
    is_array: bool
    storage: object
    by_reference: bool = False

    def __str__(self) -> str:
        return f"{'var ' * self.by_reference}{self.type}{'[]' * self.is_array}"


class Overload(Record):
    """One signature of a built-in."""

    builtin: Builtin
    context: tuple[type, ...]
    parameters: tuple[Slot, ...]
    result: Slot

    @property
    def key(self) -> str:
        return f"{self.builtin.name}({', '.join(map(str, self.parameters))}) {self.result}"

    @property
    def gives(self) -> Type:
        """The type of a call. One that changes its first argument has no value."""
        return self.result.type if self.builtin.first == "read" else VOID

    def __str__(self) -> str:
        """As manuals and editors show it."""
        parameters = [f"{slot.name}: {slot}" for slot in self.parameters]
        receiver = f"{self.parameters[0]}." if self.builtin.method else ""
        result = "" if self.gives is VOID else f" -> {self.result}"
        return f"{receiver}{self.builtin.name}({', '.join(parameters[bool(receiver) :])}){result}"


def overloads_of(builtin: Builtin, types: Sequence[Type]) -> list[Overload]:
    """Every signature that the dialect has the types for."""
    hints, optional = _annotations(builtin)
    context = []
    while _is_context(next(iter(hints.values()))) and len(hints) > 1:
        context.append(hints.pop(next(iter(hints))))
    wanted = [*[*builtin.takes, *[None] * len(hints)][: len(hints) - 1], builtin.gives]

    written = {name for name, hint in hints.items() if typing.get_origin(hint) is Ref}
    hints |= {name: typing.get_args(hints[name])[0] for name in written}
    if unknown := set(builtin.writes) - hints.keys():
        raise mistake(builtin, f"has no parameter `{min(unknown)}` that it could write to")

    choices = list(_expand(builtin, list(hints.values())))
    # Stand-ins are a last resort: `sum` needs no int form in a dialect that has only floats.
    for stand_ins in ({}, _STAND_INS):
        found = []
        for choice in choices:
            rows = zip(hints, choice, wanted, strict=True)
            slots = [_slot(name, *chosen, want, types, stand_ins) for name, chosen, want in rows]
            if all(slots):
                *parameters, result = filter(None, slots)
                for slot in parameters:
                    slot.by_reference = slot.name in (*written, *builtin.writes)
                for count in range(max(0, len(parameters) - optional), len(parameters) + 1):
                    found.append(Overload(builtin, (*context,), (*parameters[:count],), result))
        if found:
            _require_what_options_need(builtin, found)
            return found
    raise mistake(builtin, "has no signature in the dialect's types: see `types`, `takes`, `gives`")


def mistake(builtin: Builtin, problem: str) -> PluginError:
    code = getattr(inspect.unwrap(builtin.function), "__code__", None)
    place = f"{code.co_filename}:{code.co_firstlineno}: " if code else ""
    return PluginError(f"{place}the built-in `{builtin.name}` {problem}")


def _require_what_options_need(builtin: Builtin, overloads: list[Overload]) -> None:
    for overload in overloads:
        if not overload.parameters and (builtin.method or builtin.first != "read"):
            raise mistake(builtin, "needs a first parameter")
        has_shape = builtin.shape or builtin.fills or any(p.is_array for p in overload.parameters)
        if overload.result.is_array and not has_shape:
            raise mistake(
                builtin, "gives an array, so it needs `shape=` or `fills=`, or a shared `gives=`"
            )


def _annotations(builtin: Builtin) -> tuple[dict[str, Any], int]:
    """The annotation of each parameter and last of the result, and how many have a default."""
    try:
        hints = typing.get_type_hints(builtin.function)
        parameters = inspect.signature(builtin.function).parameters
    except Exception as error:
        raise mistake(builtin, f"has annotations that cannot be read: {error}") from None
    if any(p.kind > p.POSITIONAL_OR_KEYWORD for p in parameters.values()):
        raise mistake(builtin, "can have only plain parameters, with no `*` or `**`")
    if inspect.iscoroutinefunction(builtin.function):
        raise mistake(builtin, "cannot be async")
    names = [*parameters, "return"]
    for name in names:
        if name != "return" and typing.get_origin(hints.get(name)) in (list, Sequence):
            raise mistake(builtin, f"gets `{name}` as an Array[...], and must annotate it so")
        if name not in hints:
            what = "its result" if name == "return" else f"`{name}`"
            raise mistake(builtin, f"needs a type annotation for {what}")
    optional = sum(p.default is not p.empty for p in parameters.values())
    return {name: hints[name] for name in names}, optional


def _is_context(hint: Any) -> bool:
    is_class = isinstance(hint, type) and typing.get_origin(hint) is None
    is_value = hint in (Array, Instance, Ref)
    return is_class and not is_value and hint.__module__ not in ("builtins", "typing")


def _expand(builtin: Builtin, hints: list[Any]) -> Iterator[tuple[_Choice, ...]]:
    """One signature for each value of the type variables and each member of the unions."""
    variables = list(dict.fromkeys(v for hint in hints for v in _type_variables(hint)))
    for values in product(*(variable.__constraints__ or _STORAGES for variable in variables)):
        bound = dict(zip(variables, values, strict=True))
        *parameters, results = [_choices(builtin, hint, bound) for hint in hints]
        if len(results) > 1:
            raise mistake(builtin, "cannot give a union; use a type variable")
        if any(storage is NoneType for choices in parameters for storage, _ in choices):
            raise mistake(builtin, "cannot take None")
        yield from product(*parameters, results)


def _type_variables(hint: Any) -> list[Any]:
    if isinstance(hint, TypeVar):
        return [hint]
    return [variable for part in typing.get_args(hint) for variable in _type_variables(part)]


def _choices(builtin: Builtin, hint: Any, bound: dict[Any, type]) -> list[_Choice]:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, UnionType):
        return [choice for part in parts for choice in _choices(builtin, part, bound)]
    # A result may be any sequence of the elements, or a NumPy array.
    if origin in (Array, list, Sequence):
        return [(storage, True) for storage, _ in _choices(builtin, parts[0], bound)]
    storage = bound[hint] if isinstance(hint, TypeVar) else origin or hint
    storage = object if storage is Any else storage
    if isinstance(storage, Type):
        advice = f"annotate with `{storage.storage.__name__}`, and put the Type in takes= or gives="
        raise mistake(builtin, f"has the Type `{storage}` as an annotation; {advice}")
    if storage not in (*_STORAGES, *_OF_OBJECTS, NoneType):
        usable = "int, float, bool, str, object, Instance, Ref[...] and Array[...]"
        raise mistake(builtin, f"uses {hint!r}; it can use {usable}")
    return [(storage, False)]


def _slot(
    name: str,
    storage: type,
    is_array: bool,
    wanted: Type | None,
    types: Sequence[Type],
    stand_ins: dict[type, type],
) -> Slot | None:
    if is_array and type(wanted) is ArrayType and wanted.shared:
        return Slot(name, wanted, False, wanted.storage)
    if storage in _OF_OBJECTS:
        found = wanted or _usual_object(storage, name == "return", types)
        return Slot(name, found, is_array, found.storage) if found else None
    if wanted and wanted.character:
        return Slot(name, wanted, is_array, int) if storage is str else None
    allowed = [storage]
    # An array argument is the program's own memory, so nothing can stand in for its elements.
    if storage in stand_ins and (name == "return" or not is_array):
        allowed.append(stand_ins[storage])
    # A printer gives text even in a dialect that has no type for it.
    results = [VOID, STRING] if name == "return" else []
    for acceptable in allowed:
        for candidate in [wanted] if wanted else [*types, *results]:
            if candidate.storage is acceptable and not candidate.character:
                return Slot(name, candidate, is_array, storage)
    return None


def _usual_object(storage: type, is_result: bool, types: Sequence[Type]) -> Type | None:
    if storage is object:
        tops = [type_ for type_ in types if type(type_) is TopType]
        return next(iter([t for t in types if t.storage is object] + [*tops]), None)
    records = (t for t in types if isinstance(t, RecordType) and type(t) is not TopType)
    return next(records, None) if is_result else ANY_RECORD
