"""An extension: it has no language of its own, and adds a built-in to two dialects."""

import math

from quadsmith.plugin import Builtin, builtin, hookimpl, require_api

require_api(1)


@builtin
def gcd(a: int, b: int) -> int:
    """The greatest common divisor."""
    return math.gcd(a, b)


@hookimpl
def quadsmith_builtins(dialect: str) -> list[Builtin]:
    return [gcd] if dialect in ("stat", "tensor") else []
