"""The types and operators of `tiger`. It has no bools: a comparison gives 1 or 0."""

from quadsmith.plugin import INT, REFERENCES, STRING, Cube, Op, left, nonassoc, prefix, rule

TYPES = (INT, STRING)

OPERATORS = [
    left("|"),
    left("&"),
    nonassoc("= <> < > <= >="),
    left("+ -"),
    left("* /"),
    prefix("-"),
]

CUBE = Cube(
    rule("+ - * /", INT, INT, gives=INT),
    rule("-", INT, gives=INT),
    rule("&", INT, INT, gives=INT, op=Op.AND),
    rule("|", INT, INT, gives=INT, op=Op.OR),
    *(rule("< > <= >=", type_, type_, gives=INT) for type_ in TYPES),
    *(rule("=", type_, type_, gives=INT, op=Op.EQ) for type_ in (*TYPES, REFERENCES)),
    *(rule("<>", type_, type_, gives=INT, op=Op.NE) for type_ in (*TYPES, REFERENCES)),
    # Programs write these two as calls.
    rule("not", INT, gives=INT),
    rule("concat", STRING, STRING, gives=STRING, op=Op.JOIN),
    conditions=[INT],
)
