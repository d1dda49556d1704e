"""The types and operators of `chocopy`. Every value is also an `object`."""

from quadsmith.plugin import (
    BOOL,
    SHARED_ARRAYS,
    Cube,
    Op,
    TopType,
    Type,
    left,
    nonassoc,
    prefix,
    rule,
)

INT = Type("int", int, bits=32, wraps=True)
STR = Type("str", str)
OBJECT = TopType("object")
TYPES = (INT, BOOL, STR, OBJECT)

OPERATORS = [
    left("or"),
    left("and"),
    prefix("not"),
    nonassoc("== != < > <= >= is"),
    left("+ -"),
    left("* // %"),
    prefix("-"),
]

CUBE = Cube(
    rule("+ - *", INT, INT, gives=INT),
    rule("//", INT, INT, gives=INT, op=Op.FLOOR_DIV),
    rule("%", INT, INT, gives=INT, op=Op.FLOOR_REM),
    rule("-", INT, gives=INT),
    rule("< > <= >= == !=", INT, INT, gives=BOOL),
    rule("and or == !=", BOOL, BOOL, gives=BOOL),
    rule("not", BOOL, gives=BOOL),
    rule("== !=", STR, STR, gives=BOOL),
    rule("+", STR, STR, gives=STR),
    rule("[]", STR, INT, gives=STR),
    rule("+", SHARED_ARRAYS, SHARED_ARRAYS, gives=SHARED_ARRAYS),
    rule("is", OBJECT, OBJECT, gives=BOOL, op=Op.EQ),
)
