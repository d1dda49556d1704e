"""Built-ins as the VM sees them, and the checks on what they return."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple

from ..ir.addresses import INT_MAX, INT_MIN, Kind, Scalar
from .arrays import Array, store_packed
from .faults import Fault, integer_overflow


class Fill(Enum):
    """How an array result goes into its target."""

    EXACT = "exact"
    KEEP_REST = "keep"
    CLEAR_REST = "clear"


class HostFunction(NamedTuple):
    """A Python function that quads can call.

    `signature` has a letter for each argument and a last one for the result, as in `Op`.
    The function first gets one object for each class in `context`, made once per run.
    """

    name: str
    signature: str
    function: Callable[..., Any]
    context: tuple[type, ...] = ()
    fill: Fill = Fill.EXACT
    native: str = ""
    """The name of a form in `native_forms` that gives the same result without Python."""
    key: str = ""
    """Tells the function from all others of its dialect, so that an object file can name it."""


def scalar_result(host: HostFunction, kind: Kind, value: Any) -> Scalar:
    """The value as the VM stores it. A built-in is plugin code, so nothing is taken on trust."""
    if kind is Kind.FLOAT and type(value) is int:
        return float(value)
    is_bool = type(value).__name__ in ("bool", "bool_")  # NumPy has its own.
    if kind is Kind.TEXT and isinstance(value, str):
        return value
    if kind is Kind.BOOL and is_bool:
        return bool(value)
    if kind is Kind.FLOAT and isinstance(value, numbers.Real) and not is_bool:
        return float(value)
    if kind is Kind.INT and isinstance(value, numbers.Integral) and not is_bool:
        if not INT_MIN <= int(value) <= INT_MAX:
            raise integer_overflow()
        return int(value)
    raise _wrong_result(host, f"{type(value).__name__} instead of {kind.python_type.__name__}")


def storing(
    host: HostFunction, function: Callable[..., Any], charge_text: Callable[[int], None]
) -> Callable[..., None]:
    """For a built-in that gives an array: the same with the result's target as a first argument."""
    keep_rest, is_exact = host.fill is Fill.KEEP_REST, host.fill is Fill.EXACT
    gives_text = host.signature[-1] == "T"

    def call_and_store(target: Array[Any], *arguments: Any) -> None:
        values = function(*arguments)
        try:
            if gives_text and type(values) is list:
                # Joining checks the types and adds up the lengths, much faster than a loop.
                charge_text(len("".join(values)))
                count = store_packed(target, values, keep_rest)
            else:
                count = target.fill(values, keep_rest)
        except TypeError as error:
            raise _wrong_result(host, f"the wrong kind of array ({error})") from None
        if is_exact and count != target.size:
            raise _wrong_result(host, f"{count} elements instead of {target.size}")

    return call_and_store


def raised(host: HostFunction, error: BaseException) -> Fault:
    """The fault for a built-in that raised something other than a Fault."""
    detail = ": ".join(filter(None, [type(error).__name__, str(error)]))
    return Fault(f"`{host.name}` failed: {detail}", notes=_definition(host))


def _wrong_result(host: HostFunction, what: str) -> Fault:
    return Fault(f"`{host.name}` returned {what}", notes=_definition(host))


def _definition(host: HostFunction) -> list[str]:
    import inspect

    code = getattr(inspect.unwrap(host.function), "__code__", None)
    return [f"the built-in is defined at {code.co_filename}:{code.co_firstlineno}"] if code else []
