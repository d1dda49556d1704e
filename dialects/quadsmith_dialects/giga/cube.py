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
    rule("+ - *", INT, INT, gives=INT),
    rule("+ - *", FLOAT, FLOAT, gives=FLOAT),
    rule("/", INT, INT, gives=INT, op=Op.FLOOR_DIV),
    rule("/", FLOAT, FLOAT, gives=FLOAT, op=Op.CHECKED_DIV),
    rule("+ -", INT, gives=INT),
    rule("+ -", FLOAT, gives=FLOAT),
    rule("< > <= >= == !=", INT, INT, gives=BOOL),
    rule("< > <= >= == !=", FLOAT, FLOAT, gives=BOOL),
    rule("== !=", BOOL, BOOL, gives=BOOL),
    rule("== !=", STRING, STRING, gives=BOOL),
    rule("&& ||", BOOL, BOOL, gives=BOOL),
    widen(INT, FLOAT),
    convert(INT, FLOAT),
)
