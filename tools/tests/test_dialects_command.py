"""`tk dialects`, and the tables that it shares with the docs."""

from pathlib import Path
from typing import TypeVar

import pytest

import quadsmith
from quadsmith.plugin import (
    BOOL,
    FLOAT,
    INT,
    Array,
    Builder,
    Cube,
    Dialect,
    Op,
    builtin,
    convert,
    rule,
    widen,
)
from quadsmith_tools.views.reference import builtin_table, cube_table

CALCULATOR = Path(__file__).parents[2] / "docs/examples/calculator.py"
Number = TypeVar("Number", int, float)


def dialect_with(*entries, library=(), **options):
    return Dialect("toy", "a = b", Builder(), Cube(*entries, **options), library=library)


def test_the_list_has_every_dialect_with_aliases_and_suffixes(tk):
    done = tk("dialects")
    header, *rows = [line.split() for line in done.stdout.splitlines() if line[0] != " "]
    assert (done.returncode, done.stderr) == (0, "")
    assert header == ["name", "aliases", "suffixes", "description"]
    assert [row[0] for row in rows] == quadsmith.dialect_names()
    assert ["stat", "bistat", ".bs"] in [row[:3] for row in rows]


@pytest.mark.parametrize("name", quadsmith.dialect_names())
def test_a_dialect_is_shown_with_all_its_operators_and_built_ins(tk, name):
    done, dialect = tk("dialects", name), quadsmith.load_dialect(name)
    assert (done.returncode, done.stderr) == (0, "")
    assert [b.name for b in dialect.library if f"{b.name}(" not in done.stdout] == []
    assert [c.symbol for c in dialect.cube.cells if c.symbol not in done.stdout] == []


def test_a_path_shows_postfix_and_array_operators(tk):
    lines = [" ".join(line.split()) for line in tk("dialects", CALCULATOR).stdout.splitlines()]
    assert "types int float money" in lines
    assert any(line.startswith("x! int int The product of") for line in lines)
    assert any(line.startswith("@ float[] with float[]") for line in lines)


def test_an_unknown_name_gets_a_suggestion(tk):
    done = tk("dialects", "tensr")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == "tk: there is no dialect named `tensr`; did you mean `tensor`?\n"


def test_cells_are_grouped():
    dialect = dialect_with(
        rule("+ -", INT, INT, gives=INT),
        rule("/", INT, INT, gives=INT, op=Op.FLOOR_DIV),
        rule("+ -", FLOAT, FLOAT, gives=FLOAT),
        rule("||", BOOL, BOOL, gives=BOOL),
        widen(INT, FLOAT),
        convert(FLOAT, INT, at="assignment return"),
        conditions=[BOOL, INT],
    )
    assert cube_table(dialect).splitlines() == [
        "| operators | operands | result | remark |",
        "| --- | --- | --- | --- |",
        "| `+` `-` | int with int | int |  |",
        "| `+` `-` | float with float, float with int, int with float | float |  |",
        "| `/` | int with int | int | Rounds down. |",
        r"| `\|\|` | bool with bool | bool |  |",
        "",
        "- `int` converts to `float` where an operator or built-in needs it.",
        "- `float` converts to `int` in an assignment and as a function's result.",
        "- Nothing else converts.",
        "- A condition is `bool` or `int`; a number is true unless it is 0.",
        "- An index is `int`.",
    ]


@builtin(per_row=True)
def total(a: Array[Number]) -> Number:
    """The sum.

    This paragraph is left out.
    """


@builtin(elementwise=True)
def scale(x: int | float, by: float = 2) -> float:
    """Multiplies."""


@builtin(name="same")
def same_ints(a: int, b: int) -> bool:
    """Compares."""


@builtin(name="same")
def same_mixed(a: float, b: str) -> bool:
    """Compares."""


@builtin(name="same")
def same_floats(a: float, b: int) -> bool:
    """Compares."""


def test_overloads_are_grouped_and_their_traits_explained():
    assert builtin_table(dialect_with(library=[total])).splitlines()[2:] == [
        "| `total(a: T[]) -> T`, T is int or float | The sum. (per row) |",
        "",
        "- (per row): it also takes a matrix, and gives one result for each row.",
    ]
    table = builtin_table(dialect_with(library=[scale]))
    assert "`scale(x: int or float) -> float`" in table
    assert "`scale(x: int or float, by: float) -> float`" in table


def test_grouping_promises_no_overload_that_is_missing():
    table = builtin_table(dialect_with(library=[same_ints, same_mixed, same_floats]))
    assert table.count("`same(") == 3
    assert " or " not in table
