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
    *(rule("+ - * /", type_, type_, gives=type_) for type_ in (INT, FLOAT)),
    *(rule("-", type_, gives=type_) for type_ in (INT, FLOAT)),
    *(rule("< <= > >=", type_, type_, gives=BOOL) for type_ in (INT, FLOAT)),
    *(rule("=", type_, type_, gives=BOOL, op=Op.EQ) for type_ in (INT, FLOAT, BOOL)),
    *(rule("/=", type_, type_, gives=BOOL, op=Op.NE) for type_ in (INT, FLOAT, BOOL)),
    rule("and or", BOOL, BOOL, gives=BOOL),
    rule("not", BOOL, gives=BOOL),
    widen(INT, FLOAT),
    convert(INT, FLOAT, at="assignment argument"),
    convert(FLOAT, INT, at="assignment argument"),
)
