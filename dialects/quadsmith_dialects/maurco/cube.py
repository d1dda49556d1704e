"""The types and operators of `maurco`. Truth is the int 1 or 0, and `/` always gives a float."""

from quadsmith.plugin import (
    FLOAT,
    INT,
    Cube,
    Op,
    Type,
    convert,
    left,
    nonassoc,
    prefix,
    rule,
    widen,
)

CHAR = Type("char", str)
TYPES = (INT, FLOAT, CHAR)

OPERATORS = [
    left("|"),
    left("&"),
    nonassoc("< > == !="),
    left("+ -"),
    left("* /"),
    prefix("-"),
]

CUBE = Cube(
    rule("+ - *", INT, INT, gives=INT),
    rule("+ - *", FLOAT, FLOAT, gives=FLOAT),
    rule("/", FLOAT, FLOAT, gives=FLOAT, op=Op.CHECKED_DIV),
    rule("-", INT, gives=INT),
    rule("-", FLOAT, gives=FLOAT),
    rule("< > == !=", INT, INT, gives=INT),
    rule("< > == !=", FLOAT, FLOAT, gives=INT),
    rule("== !=", CHAR, CHAR, gives=INT),
    rule("&", INT, INT, gives=INT, op=Op.AND),
    rule("&", FLOAT, FLOAT, gives=INT, op=Op.AND),
    rule("|", INT, INT, gives=INT, op=Op.OR),
    rule("|", FLOAT, FLOAT, gives=INT, op=Op.OR),
    widen(INT, FLOAT),
    convert(INT, FLOAT),
    conditions=[INT, FLOAT],
)
