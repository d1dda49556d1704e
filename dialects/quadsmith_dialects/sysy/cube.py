"""The types and operators of `sysy`: C's `int` and `float`, which convert to each other."""

from quadsmith.plugin import Cube, Type, convert, left, prefix, rule, widen

INT = Type("int", int, bits=32, wraps=True)
FLOAT = Type("float", float, bits=32)
TYPES = (INT, FLOAT)

OPERATORS = [
    left("||"),
    left("&&"),
    left("== !="),
    left("< > <= >="),
    left("+ -"),
    left("* / %"),
    prefix("+ - !"),
]

CUBE = Cube(
    rule("+ - * / %", INT, INT, gives=INT),
    rule("+ - * /", FLOAT, FLOAT, gives=FLOAT),
    rule("< > <= >= == != && ||", INT, INT, gives=INT),
    rule("< > <= >= == != && ||", FLOAT, FLOAT, gives=INT),
    rule("+ - !", INT, gives=INT),
    rule("+ -", FLOAT, gives=FLOAT),
    rule("!", FLOAT, gives=INT),
    widen(INT, FLOAT),
    convert(INT, FLOAT),
    convert(FLOAT, INT),
    conditions=TYPES,
)
