"""What operators give and how values print, by the languages' rules."""

import math
import operator
from decimal import Decimal

from .trees import FLOAT, INT, INT_MAX, INT_MIN


class Failure(Exception):
    """A run-time error of the program."""

    def __init__(self, code):
        self.code = code


class Typed(str):
    """Text that was read, which Kotoba prints without quotes."""


_PLAIN = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "negate": operator.neg, "abs": abs,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne, "not": operator.not_,
}  # fmt: skip


def apply(name, values, language):
    if any(isinstance(value, float) for value in values):
        values = [float(value) for value in values]
    result = _PLAIN[name](*values) if name in _PLAIN else _SPECIAL[name](language, *values)
    if type(result) is int and not INT_MIN <= result <= INT_MAX:
        raise Failure("integer-overflow")
    return convert(result, language.truth) if isinstance(result, bool) else result


def convert(value, type_name):
    if type_name == FLOAT:
        return float(value)
    if type_name != INT:
        return value
    if not (math.isfinite(value) and INT_MIN <= int(value) <= INT_MAX):
        raise Failure("bad-value")
    return int(value)


def _divide(language, left, right):
    ints = isinstance(left, int) and language.int_division
    if right == 0:
        if ints or not language.ieee_division:
            raise Failure("division-by-zero")
        return left * math.copysign(math.inf, right)
    if not ints:
        return float(left) / float(right)
    if language.int_division == "down" or (left < 0) == (right < 0):
        return left // right
    return -(abs(left) // abs(right))


def _root(language, value):
    if isinstance(value, float):
        return math.nan if value < 0 else math.sqrt(value)
    if value < 0:
        raise Failure("bad-value")
    return math.isqrt(value)


def _sum(language, elements):
    total = type(elements[0])(0)
    for element in elements:
        total = apply("+", [total, element], language)
    return total


_SPECIAL = {
    "/": _divide,
    "%": lambda language, left, right: left - right * _divide(language, left, right),
    "sqrt": _root,
    "to int": lambda _, value: convert(math.floor(value) if math.isfinite(value) else value, INT),
    "sum": _sum,
    "join": lambda _, left, right: "".join([left, " " if left and right else "", right, ""]),
}


def show(value, language):
    if isinstance(value, list):
        return "[" + " ".join(show(element, language) for element in value) + "]"
    if isinstance(value, bool):
        return language.bools[value]
    if isinstance(value, float) and language.go_floats:
        return _shortest(value)
    if type(value) is str and "quotes" in language.extras:
        return f'"{value}"'
    return str(value)


def _shortest(value):
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "+Inf" if value > 0 else "-Inf"
    exact = Decimal(repr(value)).normalize()
    if value == 0 or 0.0001 <= abs(value) < 1000000:
        return format(exact, "f")
    digits, exponent = format(exact, "e").split("e")
    return f"{digits}e{int(exponent):+03d}"
