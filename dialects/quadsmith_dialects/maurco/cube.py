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
    *(rule("+ - *", type_, type_, gives=type_) for type_ in (INT, FLOAT)),
    rule("/", FLOAT, FLOAT, gives=FLOAT, op=Op.CHECKED_DIV),
    *(rule("-", type_, gives=type_) for type_ in (INT, FLOAT)),
    *(rule("< >", type_, type_, gives=INT) for type_ in (INT, FLOAT)),
    *(rule("== !=", type_, type_, gives=INT) for type_ in TYPES),
    *(rule("&", type_, type_, gives=INT, op=Op.AND) for type_ in (INT, FLOAT)),
    *(rule("|", type_, type_, gives=INT, op=Op.OR) for type_ in (INT, FLOAT)),
    widen(INT, FLOAT),
    convert(INT, FLOAT),
    conditions=[INT, FLOAT],
)
