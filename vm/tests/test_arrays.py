"""The view of an array that built-ins get."""

import pytest

from quadsmith_vm.ir.addresses import Kind
from quadsmith_vm.state.arrays import Array, allocate
from quadsmith_vm.state.faults import Fault


@pytest.fixture(params=[(Kind.INT, [1, 2, 3]), (Kind.TEXT, ["a", "b", "c"])])
def filled(request):
    kind, values = request.param
    array = Array(kind, (2, 2), allocate(kind, 4), allocate(Kind.BOOL, 4))
    array.fill(values)
    return array, values


def test_unset_elements(filled):
    array, values = filled
    assert (array.values(), array.elements()) == (values, [*values, None])


def test_the_first_elements(filled):
    array, values = filled
    assert [array.elements(limit) for limit in (0, 2, 9)] == [[], values[:2], [*values, None]]
    assert array.rows()[1].elements(1) == [values[2]]


def test_too_many_values_change_nothing(filled):
    array, values = filled
    with pytest.raises(Fault, match="6 elements"):
        array.fill(values * 2)
    assert array.values() == values


@pytest.mark.parametrize("kind", [Kind.INT, Kind.TEXT])
def test_a_gap_among_the_elements_that_are_set(kind):
    one, flags = kind.python_type(1), allocate(Kind.BOOL, 5)
    array = Array(kind, (5,), cells := allocate(kind, 5), flags)
    for index in (0, 3):
        cells[index], flags[index] = one, True
    assert (array.values(), array.elements()) == ([one, one], [one, None, None, one, None])
    assert array.elements(3) == [one, None, None]
    array.fill([one, one])
    assert array.elements() == [one, one, None, None, None]
    assert list(cells) == [one, one, *[kind.zero] * 3]
