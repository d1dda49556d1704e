"""The types and operators of `giga`. An int may stand wherever a float is due."""

from quadsmith.plugin import (
    BOOL,
    FLOAT,
    INT,
    STRING,
    Cube,
    Op,
    convert,
    left,
    nonassoc,
    prefix,
    rule,
    widen,
)

TYPES = (INT, FLOAT, BOOL, STRING)

OPERATORS = [
    left("||"),
    left("&&"),
    nonassoc("< > <= >= == !="),
    left("+ -"),
    left("* /"),
    prefix("+ -"),
]

CUBE = Cube(
    *(rule("+ - *", type_, type_, gives=type_) for type_ in (INT, FLOAT)),
    rule("/", INT, INT, gives=INT, op=Op.FLOOR_DIV),
    rule("/", FLOAT, FLOAT, gives=FLOAT, op=Op.CHECKED_DIV),
    *(rule("+ -", type_, gives=type_) for type_ in (INT, FLOAT)),
    *(rule("< > <= >=", type_, type_, gives=BOOL) for type_ in (INT, FLOAT)),
    *(rule("== !=", type_, type_, gives=BOOL) for type_ in TYPES),
    rule("&& ||", BOOL, BOOL, gives=BOOL),
    widen(INT, FLOAT),
    convert(INT, FLOAT),
)
