"""What operators give, by the languages' rules."""

import math
import operator

import numpy

from quadsmith_conformance.neutral.trees import FLOAT, INT


class Failure(Exception):
    """A run-time error of the program."""

    def __init__(self, code):
        self.code = code


_PLAIN = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "negate": operator.neg, "abs": abs,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne, "not": operator.not_, "truth": bool,
    "is_not": operator.is_not, "join": operator.add, "bit_and": operator.and_,
    "bit_or": operator.or_, "bit_xor": operator.xor, "shift_right": operator.rshift,
    "floor_div": operator.floordiv, "mod": operator.mod,
    "div": lambda a, b: a // b if (a < 0) == (b < 0) else -(abs(a) // abs(b)),
    "rem": lambda a, b: a - b * _PLAIN["div"](a, b),
    "sqrt": lambda x: math.nan if x < 0 else math.sqrt(x),
}  # fmt: skip


def apply(name, values, language):
    if any(isinstance(value, float) for value in values):
        values = [convert(value, FLOAT, language) for value in values]
    try:
        result = _PLAIN[name](*values) if name in _PLAIN else _SPECIAL[name](language, *values)
    except ZeroDivisionError:
        raise Failure("division-by-zero") from None
    if type(result) is not int:
        return convert(result, FLOAT, language) if type(result) is float else result
    half = 2 ** (language.int_bits - 1)
    if not language.wraps and not -half <= result < half:
        raise Failure("integer-overflow")
    return (result + half) % (2 * half) - half


def convert(value, type_name, language):
    if type_name == FLOAT:
        with numpy.errstate(over="ignore"):
            return float(numpy.float32(value) if language.float_bits == 32 else value)
    if type_name != INT or type(value) is not float:
        return value
    half = 2 ** (language.int_bits - 1)
    if not (math.isfinite(value) and -half <= int(value) < half):
        raise Failure("bad-value")
    return int(value)


def printed(value, language):
    is_short = type(value) is float and language.prints_shortest_of_32_bits
    return repr(float(str(numpy.float32(value)))) if is_short else str(value)


def _divide(language, left, right):
    if right == 0 and language.ieee_division:
        return left * math.copysign(math.inf, right)
    return left / right


def _root(_language, value):
    if value < 0:
        raise Failure("bad-value")
    return math.isqrt(value)


def _floor(language, value):
    return convert(float(math.floor(value)) if math.isfinite(value) else value, INT, language)


_SPECIAL = {"/": _divide, "int_sqrt": _root, "floor": _floor}
