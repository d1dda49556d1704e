"""Addresses as numbers."""

import pytest

from quadsmith_vm.ir.address_map import AddressMap, DoesNotFit, ManualLayout, manual_numbers


@pytest.fixture
def program(assemble):
    program = assemble("global int[3] a; global text s; global int n; func main")
    for address in program.globals:
        address.type_name = address.kind.name.lower()
    return program


def test_each_segment_and_kind_has_its_own_thousand(program):
    assert [AddressMap(program)[address] for address in program.globals[:2]] == [1000, 4000]


def test_a_type_that_the_manual_leaves_out_gets_no_address(program):
    numbers = manual_numbers(program, ManualLayout({"global": {"int": range(50, 54)}}))
    assert {address.name: number for address, number in numbers.items()} == {"a": 50, "n": 53}


def test_a_program_can_outgrow_the_manual(program):
    with pytest.raises(DoesNotFit, match="room for 3"):
        manual_numbers(program, ManualLayout({"global": {"int": range(3)}}))
