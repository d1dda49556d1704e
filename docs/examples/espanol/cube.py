"""Types and operators. The types have Spanish names, which errors then use too."""

from quadsmith.plugin import Cube, Op, Type, convert, left, nonassoc, prefix, rule, widen

ENTERO = Type("entero", int)
REAL = Type("real", float)
LOGICO = Type("lógico", bool)
TEXTO = Type("texto", str)
TYPES = {type_.name: type_ for type_ in (ENTERO, REAL, LOGICO, TEXTO)}

OPERATORS = [
    left("o"),
    left("y"),
    prefix("no"),
    nonassoc("< <= > >= = <>"),
    left("+ -"),
    left("* / div mod"),
    prefix("-"),
]

CUBE = Cube(
    *(rule("+ - *", number, number, gives=number) for number in (ENTERO, REAL)),
    *(rule("< <= > >=", number, number, gives=LOGICO) for number in (ENTERO, REAL)),
    *(rule("-", number, gives=number) for number in (ENTERO, REAL)),
    *(rule("=", any_, any_, gives=LOGICO, op=Op.EQ) for any_ in TYPES.values()),
    *(rule("<>", any_, any_, gives=LOGICO, op=Op.NE) for any_ in TYPES.values()),
    rule("/", REAL, REAL, gives=REAL, op=Op.CHECKED_DIV),
    rule("div", ENTERO, ENTERO, gives=ENTERO, op=Op.DIV),
    rule("mod", ENTERO, ENTERO, gives=ENTERO, op=Op.REM),
    rule("y", LOGICO, LOGICO, gives=LOGICO, op=Op.AND),
    rule("o", LOGICO, LOGICO, gives=LOGICO, op=Op.OR),
    rule("no", LOGICO, gives=LOGICO, op=Op.NOT),
    widen(ENTERO, REAL),
    convert(ENTERO, REAL),
)
