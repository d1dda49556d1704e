"""The checks on what a built-in returns."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

from ..ir.addresses import Kind, Scalar
from ..ir.builtin_signatures import Fill, HostFunction
from ..ir.kinds import to_binary32
from .arrays import Array, store_packed
from .faults import Fault, integer_overflow


def scalar_result(host: HostFunction, kind: Kind, value: Any) -> Scalar:
    """The value as the VM stores it. A built-in is plugin code, so nothing is taken on trust."""
    if kind is Kind.FLOAT and type(value) is int:
        return float(value)
    is_bool = type(value).__name__ in ("bool", "bool_")  # NumPy has its own.
    if kind is Kind.TEXT and isinstance(value, str):
        return value
    if kind is Kind.BOOL and is_bool:
        return bool(value)
    if kind.letter == "f" and isinstance(value, numbers.Real) and not is_bool:
        return to_binary32(float(value)) if kind is Kind.FLOAT32 else float(value)
    if kind.letter == "i" and isinstance(value, numbers.Integral) and not is_bool:
        if not kind.wraps and not kind.lowest <= int(value) <= kind.highest:
            raise integer_overflow(kind)
        return kind.wrapped(int(value))
    raise wrong_result(host, f"{type(value).__name__} instead of {kind.python_type.__name__}")


def storing(
    host: HostFunction, function: Callable[..., Any], charge_text: Callable[[int], None]
) -> Callable[..., None]:
    """For a built-in that gives an array: the same with the result's target as a first argument."""
    keep_rest, is_exact = host.fill is Fill.KEEP_REST, host.fill is Fill.EXACT
    gives_text = host.signature[-1] == "T"

    def call_and_store(target: Array[Any], *arguments: Any) -> None:
        values = function(*arguments)
        try:
            if gives_text and type(values) is list and type(target) is Array:
                # Joining checks the types and adds up the lengths, much faster than a loop.
                charge_text(len("".join(values)))
                count = store_packed(target, values, keep_rest)
            else:
                count = target.fill(values, keep_rest)
        except TypeError as error:
            raise wrong_result(host, f"the wrong kind of array ({error})") from None
        if is_exact and count != target.size:
            raise wrong_result(host, f"{count} elements instead of {target.size}")

    return call_and_store


def raised(host: HostFunction, error: BaseException) -> Fault:
    """The fault for a built-in that raised something other than a Fault."""
    detail = ": ".join(filter(None, [type(error).__name__, str(error)]))
    return Fault(f"`{host.name}` failed: {detail}", notes=_definition(host))


def wrong_result(host: HostFunction, what: str) -> Fault:
    return Fault(f"`{host.name}` returned {what}", notes=_definition(host))


def _definition(host: HostFunction) -> list[str]:
    import inspect

    code = getattr(inspect.unwrap(host.function), "__code__", None)
    return [f"the built-in is defined at {code.co_filename}:{code.co_firstlineno}"] if code else []
