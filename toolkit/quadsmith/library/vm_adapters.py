"""Makes a built-in's overload into the function that the VM calls."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from quadsmith_vm.ir.builtin_signatures import Fill, HostFunction
from quadsmith_vm.state.arrays import Array
from quadsmith_vm.state.faults import Fault

from ..description.builtins import Builtin, Ref
from ..types import kind_of
from .overloads import Overload, Slot, mistake

_FILLS = {None: Fill.EXACT, "keep": Fill.KEEP_REST, "clear": Fill.CLEAR_REST}

_Converter = Callable[[Any], Any] | None


def host_functions(overload: Overload) -> dict[str, HostFunction]:
    """The forms in which quads can call the overload, by the letter of their result."""
    builtin, result = overload.builtin, _letter(overload.result)
    function = _with_stand_ins(overload) if _has_stand_ins(overload) else builtin.function
    refers = [Ref if s.by_reference and not s.is_array else None for s in overload.parameters]
    if any(refers):
        function = _taking(function, [*[None] * len(overload.context), *refers])
    functions = {result: function}
    if builtin.per_row:
        functions[result.upper()] = _per_row(function, overload.result.is_array)
    if builtin.fills:
        functions["-"] = function
    elif result.isupper() or builtin.per_row:
        # Where only the run shows the result's length, it is a new shared array.
        functions["r"] = functions[result.upper()]

    arguments = "".join(map(_letter, overload.parameters))
    native = builtin.native if function is builtin.function else ""
    return {
        letter: HostFunction(
            builtin.name,
            arguments + letter,
            function,
            overload.context,
            _FILLS[builtin.fills],
            _native_form(overload, native, arguments + letter),
            overload.key,
        )
        for letter, function in functions.items()
    }


def verify_native_forms(overloads: Iterable[Overload]) -> None:
    """Refuse a native form that does not exist, or that no overload of its built-in can use."""
    used: dict[Builtin, bool] = {}
    for overload in overloads:
        builtin, hosts = overload.builtin, host_functions(overload).values()
        if builtin.native and not _has_stand_ins(overload):
            used[builtin] = used.get(builtin, False) or any(host.native for host in hosts)
    for builtin in (builtin for builtin, is_used in used.items() if not is_used):
        raise mistake(builtin, f"does not have the signature of the form `{builtin.native}`")


def _has_stand_ins(overload: Overload) -> bool:
    slots = (*overload.parameters, overload.result)
    return any(slot.storage is not slot.type.storage for slot in slots)


def _letter(slot: Slot) -> str:
    letter = kind_of(slot.type).letter
    return letter.upper() if slot.is_array or slot.by_reference else letter


def _native_form(overload: Overload, name: str, signature: str) -> str:
    """The form's name, for the overloads that have its signature."""
    if not name:
        return ""
    from quadsmith_vm.ir.native_forms import FORMS

    if name not in FORMS:
        raise mistake(overload.builtin, f"names no native form; there are {', '.join(FORMS)}")
    return name if FORMS[name].signature == signature else ""


def _per_row(function: Callable[..., Any], gives_arrays: bool) -> Callable[..., Any]:
    @wraps(function)
    def on_each_row(*arguments: Any) -> Any:
        rank, count = next((len(a.shape), a.shape[0]) for a in arguments if isinstance(a, Array))
        if rank == 1:
            return function(*arguments)
        columns = [a.rows() if isinstance(a, Array) else [a] * count for a in arguments]
        results = [function(*row) for row in zip(*columns, strict=True)]
        return [value for row in results for value in _as_list(row)] if gives_arrays else results

    return on_each_row


def _as_list(values: Any) -> Any:
    if isinstance(values, Array):
        return values.values()
    return values.tolist() if hasattr(values, "tolist") else values


def _with_stand_ins(overload: Overload) -> Callable[..., Any]:
    """For a dialect that has floats in place of ints, or ints in place of bools."""
    function, result = overload.builtin.function, overload.result
    converters: list[_Converter] = [None] * len(overload.context)
    for slot in overload.parameters:
        stands_in = slot.storage is not slot.type.storage and not slot.by_reference
        converters.append(None if not stands_in else _whole if slot.storage is int else bool)

    function = _taking(function, converters) if any(converters) else function
    # The VM itself takes an int where a float is due.
    if result.storage is result.type.storage or (result.storage is int and not result.is_array):
        return function
    return _giving(function, result)


def _taking(function: Callable[..., Any], converters: list[_Converter]) -> Callable[..., Any]:
    @wraps(function)
    def converting(*arguments: Any) -> Any:
        pairs = zip(converters, arguments, strict=True)
        return function(*[convert(given) if convert else given for convert, given in pairs])

    return converting


def _giving(function: Callable[..., Any], result: Slot) -> Callable[..., Any]:
    stored = result.type.storage

    @wraps(function)
    def converting(*arguments: Any) -> Any:
        value = function(*arguments)
        return list(map(stored, _as_list(value))) if result.is_array else stored(value)

    return converting


def _whole(value: float) -> int:
    if not value.is_integer():
        raise Fault(f"{value} is not a whole number")
    return int(value)
