from typing import TypeVar

import pytest

import quadsmith
from quadsmith.plugin import (
    FLOAT,
    INT,
    STRING,
    Array,
    Console,
    Cube,
    ShapeError,
    builtin,
    convert,
    rule,
)

Number = TypeVar("Number", int, float)


@builtin(per_row=True)
def total(values: Array[Number]) -> Number:
    return sum(values.values())


@builtin(per_row=True)
def backwards(values: Array[int]) -> Array[int]:
    return values.values()[::-1]


@builtin(elementwise=True)
def half(x: float) -> float:
    return x / 2


def same_length(a, b):
    if a != b:
        raise ShapeError("the lengths differ")


@builtin(rank=1, shape=same_length)
def dot(a: Array[int], b: Array[int]) -> int:
    return sum(x * y for x, y in zip(a.values(), b.values(), strict=True))


@builtin(fills="keep")
def digits(n: int) -> Array[int]:
    return [int(digit) for digit in str(n)]


@builtin(first="changed", method=True)
def add(x: int, y: int) -> int:
    return x + y


@builtin(first="changed")
def order(values: Array[int]) -> None:
    values.fill(sorted(values.values()))


class Counter:
    count = 0


@builtin
def tick(console: Console, counter: Counter) -> None:
    counter.count += 1
    console.write(str(counter.count), " ")


@builtin
def even(n: int) -> bool:
    return n % 2 == 0


LIBRARY = [total, backwards, half, dot, digits, add, order, tick]


@pytest.fixture(scope="module")
def language(tiny_with):
    library = [*LIBRARY, half.using(name="exact", exact=True)]
    return tiny_with(rule("@", INT, INT, gives=INT, op=dot), library=library)


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("print total([1, 2]), total([0.5]), total([[1, 2], [3, 4]]);", "3 0.5 [3 7]"),
        ("let m = [[1, 2], [3, 4]]; m = backwards(m); print m;", "[[2 1] [4 3]]"),
        ("let m = [[1, 2], [3, 4]]; m[1] = backwards(m[0]); print m;", "[[1 2] [2 1]]"),
        ("print half(3), half([[1, 2]]);", "1.5 [[0.5 1.0]]"),
        ("let f: float[2] = backwards([1, 2]); print f;", "[2.0 1.0]"),
        ("print dot([1, 2], [3, 4]), [1, 2] @ [3, 4] + 1;", "11 12"),
        ("let a = [7, 7, 7]; a = digits(12); digits(12345); print a;", "[1 2 7]"),
        ("let a: int[2]; a = digits(123);", "bad-value@1"),
        ("let a = [1, 2]; a[1].add(5); print a;", "[1 7]"),
        ("let m = [[2, 1], [4, 3]]; m[1].order(); print m;", "[[2 1] [3 4]]"),
        ("let x = 1; fn f(): int { x = 10; return 1; } x.add(f()); print x;", "11"),
        ("tick(); tick();", "1 2"),
        ("fn half(x: int): int { return 0; } print half(4);", "0"),
    ],
)
def test_calls(language, source, printed):
    assert language.prints(source) == printed


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("total();", "argument-count"),
        ("total(1);", "shape-mismatch"),
        ("total([[[1]]]);", "shape-mismatch"),
        ("total([true]);", "type-mismatch"),
        ("exact(1);", "type-mismatch"),
        ("dot([1], [1, 2]);", "shape-mismatch"),
        ("print 1 @ 2;", "shape-mismatch"),
        ("print digits(1);", "shape-mismatch"),
        ("let x: int; x = digits(1);", "shape-mismatch"),
        ("let a: float[2]; a = digits(1);", "type-mismatch"),
        ("let x: int; add(x, 1);", "undeclared-name"),
        ("let x: int; print x.add(1);", "void-value"),
        ("order([2, 1]);", "type-mismatch"),
    ],
)
def test_wrong_calls(language, source, code):
    assert language.errors(source) == [f"{code}@1"]


def test_a_dialect_without_ints_or_bools_can_take_a_library(tiny_with):
    floats = tiny_with(
        types=[FLOAT, STRING], cube=Cube(), library=[total, digits.using(fills="clear")]
    )
    assert floats.prints("let a = [9.0, 9.0]; a = digits(4.0); print a;") == "[4.0 0.0]"
    assert floats.prints("digits(4.5);") == "bad-value@1"
    assert tiny_with(types=[INT], library=[even]).prints("print even(2) + even(4);") == "2"


def test_default_values_make_overloads(tiny_with):
    @builtin
    def scaled(x: int, factor: int = 10) -> int:
        return x * factor

    assert tiny_with(library=[scaled]).prints("print scaled(2), scaled(2, 3);") == "20 6"


def test_a_conversion_can_be_a_built_in(tiny_with):
    @builtin
    def spelled(n: int) -> str:
        return f"<{n}>"

    language = tiny_with(convert(INT, STRING, op=spelled))
    assert language.prints("let s: string[2] = [1, 2]; let a = [3, 4]; s = a; print s;") == (
        "[<3> <4>]"
    )


def test_a_cube_entry_that_the_vm_cannot_perform_is_refused():
    with pytest.raises(quadsmith.PluginError, match="`%` on float and float"):
        rule("%", FLOAT, FLOAT, gives=FLOAT)
