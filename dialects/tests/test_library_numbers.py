"""The numeric libraries against C, exact fractions and plain loops."""

import ctypes
import ctypes.util
import math
import random
from array import array
from fractions import Fraction
from itertools import accumulate, product

import numpy
import pytest

from quadsmith.plugin import Array, Fault
from quadsmith_dialects.libraries import aggregates, mathematics, statistics, tensors
from quadsmith_vm.ir.addresses import Kind

pytestmark = pytest.mark.filterwarnings("error")

INT_MAX = 2**63 - 1
EPSILON = 2.0**-52
POSITIVE = [0.0, 5e-324, 0.5, 1.0, 2.0, 2.5, 3.0, 709.9, 1025.0, 2.0**53, 1e308, math.inf]
FLOATS = [*POSITIVE, *(-x for x in POSITIVE), math.nan]


def array_of(values):
    values = numpy.array(values)
    kind, code = (Kind.FLOAT, "d") if values.dtype == float else (Kind.INT, "q")
    return Array(kind, values.shape, memoryview(array(code, values.flat)))


def outcome(function, *arguments):
    """The result as text, which tells -0 from 0 and lets NaN equal NaN; or the error's code."""
    try:
        result = function(*arguments)
    except Fault as fault:
        return fault.code
    return repr(result.tolist() if hasattr(result, "tolist") else result)


@pytest.mark.parametrize(
    "function",
    [f for f in mathematics.MATHEMATICS if f.native and "_" not in f.native],
    ids=lambda function: function.native,
)
def test_a_float_function_gives_what_c_gives(function):
    in_c = getattr(ctypes.CDLL(ctypes.util.find_library("m") or "ucrtbase"), function.native)
    count = function.function.__code__.co_argcount
    in_c.restype, in_c.argtypes = ctypes.c_double, [ctypes.c_double] * count
    for arguments in product(FLOATS, repeat=count):
        assert outcome(function, *arguments) == outcome(in_c, *arguments), arguments


def test_a_logarithm_to_a_base_divides_as_floats_do():
    for x, base in product(FLOATS, repeat=2):
        with numpy.errstate(all="ignore"):
            expected = numpy.float64(mathematics.ln(x)) / mathematics.ln(base)
        assert outcome(mathematics.log, x, base) == repr(float(expected))


@pytest.mark.parametrize("name", sorted(set(aggregates.__all__) - {"AGGREGATES"}))
def test_an_aggregate_is_the_same_with_and_without_numpy(name, monkeypatch):
    chance = random.Random(name)
    pools = [
        FLOATS, [0.0, -0.0], [0.0, -0.0, 1.0, -1.0], [0.1, 0.7, 1.3, -1.1], [1e16, 1.0, -1e16],
        [0, 1, -1, 2], [1, -1], [INT_MAX, -INT_MAX - 1, 1, -1, 0], [2**53, 2**53 + 1, 3],
    ]  # fmt: skip
    monkeypatch.setattr(aggregates, "_elements_until_numpy", 0)
    for pool, size, _ in product(pools, [1, 2, 3, 6, 41, 300], range(6)):
        values = array_of(chance.choices(pool, k=size))
        outcomes = set()
        for shortest in (0, 1000):
            monkeypatch.setattr(aggregates, "_SHORT", shortest)
            outcomes.add(outcome(getattr(aggregates, name), values))
        assert len(outcomes) == 1, values.values()


def test_a_long_sum_goes_from_left_to_right():
    values = numpy.random.default_rng(1).normal(size=1_200_000)
    *_, expected = accumulate(values.tolist())
    assert expected != values.sum()
    assert aggregates.total(Array(Kind.FLOAT, values.shape, memoryview(values))) == expected


def exact_products(xs, ys):
    xs, ys = list(map(Fraction, xs)), list(map(Fraction, ys))
    return sum(x * y for x, y in zip(xs, ys, strict=True)) - sum(xs) * sum(ys) / len(xs)


def root(fraction):
    return Fraction(math.isqrt(int(fraction * 4**400)), 2**400)


def assert_accurate(ours, numpys, exact, scale=None):
    """As close as NumPy comes, or else within the few roundings that any formula has."""
    allowed = max(abs(Fraction(numpys) - exact), 4 * EPSILON * abs(scale or exact))
    assert abs(Fraction(ours) - exact) <= allowed


@pytest.mark.parametrize("size", [3, 10, 500])
@pytest.mark.parametrize("offset", [0, 1e9, -1e12, 1e15])
def test_statistics_are_as_accurate_as_numpy(offset, size):
    chance = random.Random(size)
    steps = [0, 9, *(chance.randrange(10) for _ in range(size - 2))]
    xs = [offset + step / 10 for step in steps]
    ys = [offset + (3 * step + chance.randrange(10)) / 10 for step in steps]
    x, y = array_of(xs), array_of(ys)
    xx, xy, yy = exact_products(xs, xs), exact_products(xs, ys), exact_products(ys, ys)
    mean_x, mean_y = sum(map(Fraction, xs)) / size, sum(map(Fraction, ys)) / size
    stdev = root(xx / (size - 1))

    assert_accurate(statistics.variance(x), numpy.var(xs, ddof=1), xx / (size - 1))
    assert_accurate(statistics.stdev(x), numpy.std(xs, ddof=1), stdev)
    assert_accurate(statistics.cov(x, y), numpy.cov(xs, ys)[0, 1], xy / (size - 1))
    assert_accurate(statistics.corr(x, y), numpy.corrcoef(xs, ys)[0, 1], xy / root(xx * yy))
    theirs = (xs[0] - numpy.mean(xs)) / numpy.std(xs, ddof=1)
    assert_accurate(statistics.zscore(x)[0], theirs, (Fraction(xs[0]) - mean_x) / stdev)

    intercept, slope = statistics.linreg(x, y)
    theirs = numpy.polyfit(xs, ys, 1, full=True)[0]
    assert_accurate(slope, theirs[0], xy / xx)
    assert_accurate(intercept, theirs[1], mean_y - xy / xx * mean_x, scale=xy / xx * mean_x)

    low, fraction = divmod(Fraction("0.37") * (size - 1), 1)
    below, above = map(Fraction, sorted(xs)[low : low + 2])
    assert statistics.quantile(x, 0.37) == float(below + (above - below) * fraction)


@pytest.mark.parametrize("unit", [2.0**-1060, 2.0**-600, 2.0**600, 2.0**1022])
def test_spread_is_found_where_its_square_is_no_float(unit):
    x, y = array_of([unit, 2 * unit, 3 * unit]), array_of([3.0, 2.0, 1.0])
    assert statistics.stdev(x) == unit
    assert statistics.corr(x, y) == -1
    assert statistics.zscore(x).tolist() == [-1, 0, 1]
    assert statistics.linreg(y, x) == [4 * unit, -unit]


def test_no_special_value_brings_a_warning_or_an_exception():
    for pair in product([0.0, -1.0, 5e-324, 1.7e308, -1.7e308, math.inf, math.nan], repeat=2):
        vector, matrix = array_of(pair), array_of([pair, [1.0, pair[0]]])
        arguments = {"quantile": (vector, 0.3), "scale": (matrix, pair[1]), "dot": (vector, vector)}
        arguments["outer"] = arguments["dot"]
        for functions, given in [(statistics.STATISTICS, vector), (tensors.TENSORS, matrix)]:
            for function in functions:
                count = len(function.function.__annotations__) - 1
                found = outcome(function, *arguments.get(function.name, [given] * count))
                assert found == "bad-value" or found[0] in "[-ni0123456789"


def test_sorting_keeps_the_order_of_the_two_zeros():
    values = random.Random(1).choices([0.0, -0.0, 1.0, -1.0], k=500)
    assert outcome(statistics.sort, array_of(values)) == repr(sorted(values))


@pytest.mark.parametrize("bits", [4, 26, 30, 31, 32, 55, 63])
def test_int_tensors_are_exact_or_overflow(bits):
    chance = random.Random(bits)
    near = [0, 1, -1, 2**bits - 1, -(2**bits), 2 ** (bits - 1) + 1]
    operations = {
        "matmul": numpy.matmul, "add": numpy.add, "sub": numpy.subtract, "mul": numpy.multiply,
        "dot": numpy.dot, "outer": numpy.outer,
    }  # fmt: skip
    for (name, operation), _ in product(operations.items(), range(150)):
        shape = (2,) if name in ("dot", "outer") else (2, 2)
        a, b = (numpy.reshape(chance.choices(near, k=2 ** len(shape)), shape) for _ in "ab")
        exact = numpy.array(operation(a.astype(object), b.astype(object)), object)
        fits = all(-INT_MAX - 1 <= value <= INT_MAX for value in exact.flat)
        found = outcome(getattr(tensors, name), array_of(a), array_of(b))
        assert found == (repr(exact.tolist()) if fits else "integer-overflow")


@pytest.mark.parametrize("size", [2, 3, 4, 10, 40])
def test_singular_matrices_are_told_from_regular_ones(size):
    chance = numpy.random.default_rng(size)
    for _ in range(100):
        singular = chance.integers(-9, 10, (size, size - 1)) @ chance.integers(
            -9, 10, (size - 1, size)
        )
        assert outcome(tensors.inverse, array_of(singular)) == "bad-value"
        assert outcome(tensors.inverse, array_of(singular / 10)) == "bad-value"
        regular = chance.normal(size=(size, size)) * 10.0 ** chance.integers(-30, 30, (size, 1))
        assert numpy.allclose(tensors.inverse(array_of(regular)) @ regular, numpy.eye(size))


def test_a_negative_pivot_leaves_no_minus_zero():
    matrix = array_of([[-2, 0], [0, 4]])
    assert outcome(tensors.inverse, matrix) == "[[-0.5, 0.0], [0.0, 0.25]]"
    assert outcome(tensors.solve, matrix, array_of([0, 4])) == "[0.0, 1.0]"


def test_an_ill_conditioned_system_is_still_solved():
    hilbert = 1 / numpy.add.outer(numpy.arange(10.0), numpy.arange(1, 11))
    solution = tensors.solve(array_of(hilbert), array_of(hilbert.sum(axis=1)))
    assert numpy.allclose(solution, 1, atol=0.01)
