"""The types and operators."""

from quadsmith import plugin
from quadsmith.plugin import CHAR, REFERENCES, STRING, Op, RecordType, Type, convert, rule, widen

INTEGER = Type("integer", int, bits=32)
REAL = Type("real", float)
BOOLEAN = Type("boolean", bool)
DIVISION = RecordType("division", {"quotient": INTEGER, "rest": INTEGER})
TYPES = (INTEGER, REAL, BOOLEAN, CHAR, STRING, DIVISION)

OPERATORS = [
    plugin.nonassoc("= <> < > <= >="),
    plugin.left("+ - or"),
    plugin.left("* / div mod and"),
    plugin.prefix("not -"),
]

ORDERED = (INTEGER, REAL, CHAR, STRING)

CUBE = plugin.Cube(
    *(rule("+ - *", type_, type_, gives=type_) for type_ in (INTEGER, REAL)),
    *(rule("-", type_, gives=type_) for type_ in (INTEGER, REAL)),
    rule("/", REAL, REAL, gives=REAL, op=Op.CHECKED_DIV),
    rule("div", INTEGER, INTEGER, gives=INTEGER, op=Op.DIV),
    rule("mod", INTEGER, INTEGER, gives=INTEGER, op=Op.FLOOR_REM),
    rule("and", BOOLEAN, BOOLEAN, gives=BOOLEAN, op=Op.BIT_AND),
    rule("or", BOOLEAN, BOOLEAN, gives=BOOLEAN, op=Op.BIT_OR),
    rule("not", BOOLEAN, gives=BOOLEAN),
    rule("+", STRING, STRING, gives=STRING),
    *(rule("< > <= >=", type_, type_, gives=BOOLEAN) for type_ in ORDERED),
    *(rule("=", t, t, gives=BOOLEAN, op=Op.EQ) for t in (*ORDERED, BOOLEAN, REFERENCES)),
    *(rule("<>", t, t, gives=BOOLEAN, op=Op.NE) for t in (*ORDERED, BOOLEAN, REFERENCES)),
    widen(INTEGER, REAL),
    widen(CHAR, STRING),
    convert(INTEGER, REAL),
    convert(CHAR, STRING),
    convert(CHAR, INTEGER, at="cast"),
    convert(INTEGER, CHAR, at="cast"),
)
