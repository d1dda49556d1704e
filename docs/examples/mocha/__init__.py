"""A language in the manner of Java: classes, shared arrays, and numbers of 32 bits."""

from fractions import Fraction
from pathlib import Path
from typing import Any

from quadsmith import plugin
from quadsmith import syntax as s
from quadsmith.plugin import (
    CHAR,
    REFERENCES,
    ArrayType,
    Checker,
    Op,
    TopType,
    Type,
    array_of,
    builtin,
    convert,
    on,
    rule,
    widen,
)

from .builder import MochaBuilder

plugin.require_api(2)

INT = Type("int", int, bits=32, wraps=True)
LONG = Type("long", int, wraps=True)
FLOAT = Type("float", float, bits=32)
BOOLEAN = Type("boolean", bool)
STRING = Type("String", str)
RATIO = Type("Ratio", object)
OBJECT = TopType("Object")


@builtin(gives=RATIO)
def ratio(above: int, below: int) -> object:
    """An exact fraction."""
    return Fraction(above, below)


@builtin
def add_ratios(a: Any, b: Any) -> object:
    return a + b


@builtin(gives=array_of(STRING, shared=True), method=True)
def split(text: str) -> list[str]:
    """The words of a string."""
    return text.split()


@on(s.Field)
def array_length(node: s.Field, checker: Checker) -> s.Node | None:
    if node.name == "length" and isinstance(checker.type_of(node.base), ArrayType):
        return s.Length(node.base)
    return None


@on(s.Class)
def capital_letter(node: s.Class, checker: Checker) -> None:
    if not node.name[0].isupper():
        checker.error("bad-declaration", "the name of a class begins with a capital", node.name)


OPERATORS = [
    *map(
        plugin.left, ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >> >>>", "+ -", "* / %"]
    ),
    plugin.prefix("- ! ~"),
    plugin.postfix("++ --"),
]

CUBE = plugin.Cube(
    rule("+ - * / % & | << >>", INT, INT, gives=INT),
    rule("^", INT, INT, gives=INT, op=Op.BIT_XOR),
    rule(">>>", INT, INT, gives=INT, op=Op.SHIFT_RIGHT_ZEROS),
    rule("- ~", INT, gives=INT),
    rule("+ - * / %", LONG, LONG, gives=LONG),
    rule("+ - * /", FLOAT, FLOAT, gives=FLOAT),
    rule("-", FLOAT, gives=FLOAT),
    *(rule("< > <= >= == !=", t, t, gives=BOOLEAN) for t in (INT, LONG, FLOAT, CHAR, STRING)),
    rule("== !=", REFERENCES, REFERENCES, gives=BOOLEAN),
    rule("&& || & | == !=", BOOLEAN, BOOLEAN, gives=BOOLEAN),
    rule("!", BOOLEAN, gives=BOOLEAN),
    rule("+", STRING, STRING, gives=STRING),
    rule("[]", STRING, INT, gives=CHAR),
    rule("+", RATIO, RATIO, gives=RATIO, op=add_ratios),
    *(widen(*pair) for pair in [(INT, LONG), (INT, FLOAT), (CHAR, INT), (CHAR, STRING)]),
    *(convert(INT, wider) for wider in (LONG, FLOAT)),
    *(convert(*pair, at="cast") for pair in [(FLOAT, INT), (LONG, INT), (INT, CHAR)]),
)


@plugin.hookimpl
def quadsmith_dialect() -> plugin.Dialect:
    return plugin.Dialect(
        name="mocha",
        suffixes=[".mocha"],
        grammar="grammar.peg",
        builder=MochaBuilder(),
        types=(INT, LONG, FLOAT, BOOLEAN, CHAR, STRING, RATIO, OBJECT),
        operators=OPERATORS,
        cube=CUBE,
        library=[ratio, split],
        rules=[array_length, capital_letter],
    )


@plugin.hookimpl
def quadsmith_phrasebook() -> Path:
    return Path(__file__).with_name("phrasebook.toml")


@plugin.hookimpl
def quadsmith_cases() -> list[Path]:
    return [Path(__file__).with_name("cases.toml")]
