"""Functions of single numbers.

Those from floats to a float give exactly what C gives, and so never fail. Python's `math` raises
where C gives NaN or an infinity, which is why most of them are more than one line.
"""

from __future__ import annotations

import math

from quadsmith.plugin import Fault, builtin

from ._numeric.numbers import checked, nearest

__all__ = [
    "MATHEMATICS", "abs_float", "abs_int", "acos", "asin", "atan", "atan2", "ceil", "ceil_int",
    "cos", "exp", "floor", "floor_int", "ln", "log", "mod_float", "mod_int", "power", "round_int",
    "round_places", "sin", "sqrt", "sqrt_int", "tan", "to_float",
]  # fmt: skip


@builtin(native="sin")
def sin(x: float) -> float:
    """The sine of an angle in radians."""
    return math.nan if math.isinf(x) else math.sin(x)


@builtin(native="cos")
def cos(x: float) -> float:
    """The cosine of an angle in radians."""
    return math.nan if math.isinf(x) else math.cos(x)


@builtin(native="tan")
def tan(x: float) -> float:
    """The tangent of an angle in radians."""
    return math.nan if math.isinf(x) else math.tan(x)


@builtin(native="asin")
def asin(x: float) -> float:
    """The angle in radians whose sine is `x`; NaN outside -1 to 1."""
    return math.nan if abs(x) > 1 else math.asin(x)


@builtin(native="acos")
def acos(x: float) -> float:
    """The angle in radians whose cosine is `x`; NaN outside -1 to 1."""
    return math.nan if abs(x) > 1 else math.acos(x)


@builtin(native="atan")
def atan(x: float) -> float:
    """The angle in radians whose tangent is `x`."""
    return math.atan(x)


@builtin(native="atan2")
def atan2(y: float, x: float) -> float:
    """The direction of the point (`x`, `y`) in radians, from -π to π."""
    return math.atan2(y, x)


@builtin(native="exp")
def exp(x: float) -> float:
    """The number e raised to the power `x`."""
    try:
        return math.exp(x)
    except OverflowError:
        return math.inf


@builtin(native="log")
def ln(x: float) -> float:
    """The natural logarithm: minus infinity for 0, and NaN below."""
    return math.nan if x < 0 else -math.inf if x == 0 else math.log(x)


@builtin(native="log_base")
def log(x: float, base: float) -> float:
    """The logarithm to a base, computed as `ln(x) / ln(base)`."""
    above: float = ln(x)
    below: float = ln(base)
    return above / below if below else above * math.inf


@builtin(name="pow", native="pow")
def power(x: float, y: float) -> float:
    """`x` raised to the power `y`."""
    try:
        return math.pow(x, y)
    except (OverflowError, ValueError):
        if x < 0 and not y.is_integer():
            return math.nan
        return math.copysign(math.inf, x) if y % 2 == 1 else math.inf


@builtin(native="sqrt")
def sqrt(x: float) -> float:
    """The square root; NaN for a negative number."""
    return math.nan if x < 0 else math.sqrt(x)


@builtin(name="sqrt", native="isqrt")
def sqrt_int(x: int) -> int:
    """The square root of an int, rounded down; `bad-value` for a negative one."""
    if x < 0:
        raise Fault(f"{x} is negative, so it has no square root")
    return math.isqrt(x)


@builtin(name="abs", native="fabs")
def abs_float(x: float) -> float:
    """The absolute value."""
    return abs(x)


@builtin(name="abs", native="abs_int")
def abs_int(x: int) -> int:
    """The absolute value."""
    return checked(abs(x))


@builtin(native="floor")
def floor(x: float) -> float:
    """Rounds down to a whole number, which stays a float."""
    return math.copysign(math.floor(x), x) if math.isfinite(x) else x


@builtin(native="ceil")
def ceil(x: float) -> float:
    """Rounds up to a whole number, which stays a float."""
    return math.copysign(math.ceil(x), x) if math.isfinite(x) else x


@builtin(name="floor", native="floor_int")
def floor_int(x: float) -> int:
    """Rounds down to an int."""
    return math.floor(_within_ints(x))


@builtin(name="ceil", native="ceil_int")
def ceil_int(x: float) -> int:
    """Rounds up to an int."""
    return math.ceil(_within_ints(x))


@builtin(name="round")
def round_int(x: float) -> int:
    """Rounds to the nearest int, halves away from zero."""
    return nearest(_within_ints(x))


@builtin(name="round")
def round_places(x: float, places: int) -> float:
    """Rounds the digits that `x` prints with to so many decimal places, halves away from zero."""
    from decimal import ROUND_HALF_UP, Context, Decimal

    digits = Decimal(repr(x))
    exponent = digits.as_tuple().exponent
    if not isinstance(exponent, int) or exponent >= -places:
        return x
    # No float has a digit 400 places before the point.
    unit = Decimal(f"1e{min(-places, 400)}")
    # Adding zero keeps a small negative number from becoming `-0`.
    return float(digits.quantize(unit, context=Context(rounding=ROUND_HALF_UP))) + 0.0


@builtin(name="toFloat", native="to_float")
def to_float(x: int) -> float:
    """The number as a float."""
    return float(x)


@builtin(name="mod", native="fmod")
def mod_float(a: float, b: float) -> float:
    """The remainder of `a / b`, with the sign of `a`; NaN if `b` is 0."""
    return math.nan if b == 0 or math.isinf(a) else math.fmod(a, b)


@builtin(name="mod", native="rem_int")
def mod_int(a: int, b: int) -> int:
    """The remainder of two ints, with the sign of `a`; `division-by-zero` if `b` is 0."""
    if b == 0:
        raise Fault("division by zero", "division-by-zero")
    return a % abs(b) if a >= 0 else -(-a % abs(b))


def _within_ints(x: float) -> float:
    if not -(2.0**63) <= x < 2.0**63:
        raise Fault(f"{x} does not fit in an int")
    return x


# A float form comes first, so that it is the one chosen in a dialect without ints.
MATHEMATICS = [
    sin, cos, tan, asin, acos, atan, atan2, exp, ln, log, power, sqrt, abs_float, abs_int,
    floor, ceil, round_int, round_places, to_float, mod_float, mod_int,
]  # fmt: skip
