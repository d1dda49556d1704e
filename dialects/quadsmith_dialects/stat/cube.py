"""The types and operators of `stat`. An int widens beside a float; nothing else converts."""

from quadsmith.plugin import BOOL, FLOAT, INT, STRING, Cube, left, nonassoc, prefix, rule, widen

TYPES = (INT, FLOAT, BOOL, STRING)

_COMPARISONS = "< <= > >= == !="

OPERATORS = [
    left("||"),
    left("&&"),
    nonassoc(_COMPARISONS),
    left("+ -"),
    left("* / %"),
    prefix("-"),
]

CUBE = Cube(
    rule("+ - * / %", INT, INT, gives=INT),
    rule("+ - * /", FLOAT, FLOAT, gives=FLOAT),
    rule(_COMPARISONS, INT, INT, gives=BOOL),
    rule(_COMPARISONS, FLOAT, FLOAT, gives=BOOL),
    rule("== != && ||", BOOL, BOOL, gives=BOOL),
    rule("-", INT, gives=INT),
    rule("-", FLOAT, gives=FLOAT),
    widen(INT, FLOAT),
)
