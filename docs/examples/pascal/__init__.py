"""A small Pascal: `var` parameters, copied records, arrays that start at 1, nested routines."""

from pathlib import Path

from quadsmith import plugin
from quadsmith import syntax as s
from quadsmith.plugin import CHAR, Checker, Instance, Ref, builtin, on

from .builder import PascalBuilder
from .cube import CUBE, DIVISION, INTEGER, OPERATORS, TYPES

plugin.require_api(2)


@builtin
def swap(a: Ref[int], b: Ref[int]) -> None:
    """Exchanges two integers."""
    a.value, b.value = b.value, a.value


@builtin(gives=DIVISION)
def divide(a: int, b: int) -> dict[str, int]:
    """The quotient and the rest."""
    return {"quotient": a // b, "rest": a % b}


@builtin
def describe(record: Instance) -> str:
    """The fields of any record."""
    return " ".join(f"{name}={value}" for name, value in record.fields().items())


@on(s.Variable)
def call_without_brackets(node: s.Variable, checker: Checker) -> s.Node | None:
    meaning = checker.lookup(node.name)
    return s.Call(node.name) if meaning and meaning.kind == "function" else None


@on(s.Call)
def standard_routines(node: s.Call, checker: Checker) -> s.Node | None:
    if checker.lookup(node.name) or len(node.arguments) != 1:
        return None
    (argument,) = node.arguments
    if node.name == "new":
        return s.Assign(argument, s.New(checker.type_of(argument)))
    if node.name in ("ord", "chr"):
        return s.Cast(argument, INTEGER if node.name == "ord" else CHAR)
    return s.Length(argument) if node.name == "length" else None


@plugin.hookimpl
def quadsmith_dialect() -> plugin.Dialect:
    return plugin.Dialect(
        name="pascal",
        suffixes=[".pas"],
        grammar="grammar.peg",
        builder=PascalBuilder(),
        types=TYPES,
        operators=OPERATORS,
        cube=CUBE,
        library=[swap, divide, describe],
        rules=[call_without_brackets, standard_routines],
        comments=[("{", "}")],
        ignore_case=True,
        exact_output=True,
    )


@plugin.hookimpl
def quadsmith_phrasebook() -> Path:
    return Path(__file__).with_name("phrasebook.toml")


@plugin.hookimpl
def quadsmith_cases() -> list[Path]:
    return [Path(__file__).with_name("cases.toml")]
