"""The types and operators of `tensor`. Ints and floats convert both ways, but not in `return`."""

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

# No variable holds a string, but `print` takes them and the manual gives them addresses.
TYPES = (INT, FLOAT, BOOL, STRING)

OPERATORS = [
    left("or"),
    left("and"),
    prefix("not"),
    nonassoc("= /= < <= > >="),
    left("+ -"),
    left("* /"),
    prefix("-"),
]

CUBE = Cube(
    rule("+ - * /", INT, INT, gives=INT),
    rule("+ - * /", FLOAT, FLOAT, gives=FLOAT),
    rule("-", INT, gives=INT),
    rule("-", FLOAT, gives=FLOAT),
    rule("< <= > >=", INT, INT, gives=BOOL),
    rule("< <= > >=", FLOAT, FLOAT, gives=BOOL),
    rule("=", INT, INT, gives=BOOL, op=Op.EQ),
    rule("=", FLOAT, FLOAT, gives=BOOL, op=Op.EQ),
    rule("=", BOOL, BOOL, gives=BOOL, op=Op.EQ),
    rule("/=", INT, INT, gives=BOOL, op=Op.NE),
    rule("/=", FLOAT, FLOAT, gives=BOOL, op=Op.NE),
    rule("/=", BOOL, BOOL, gives=BOOL, op=Op.NE),
    rule("and or", BOOL, BOOL, gives=BOOL),
    rule("not", BOOL, gives=BOOL),
    widen(INT, FLOAT),
    convert(INT, FLOAT, at="assignment argument"),
    convert(FLOAT, INT, at="assignment argument"),
)
