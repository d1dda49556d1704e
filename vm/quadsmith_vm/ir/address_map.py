"""Virtual addresses as numbers: ours, and those of a language's own manual."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .addresses import Address, Kind, Segment
from .program import Function, Program

_USUAL_KINDS = (Kind.INT, Kind.FLOAT, Kind.BOOL, Kind.TEXT)


class AddressMap:
    """Numbers the runs of cells, one for each segment and kind, a `stride` apart.

    The stride is the least power of ten, from 1000 up, that holds the longest run. So a small
    program has global ints from 1000, global floats from 2000, and text constants from 16000.
    A program that uses other kinds than those four has runs for just the kinds that it uses.
    """

    def __init__(self, program: Program) -> None:
        addresses = program.addresses()
        longest = max((address.offset + address.cells for address in addresses), default=0)
        self.stride = 1000
        while self.stride < longest:
            self.stride *= 10
        used = {address.kind for address in addresses}
        self.kinds = list(_USUAL_KINDS)
        if not used <= set(_USUAL_KINDS):
            self.kinds = sorted(
                filter(used.__contains__, Kind), key=lambda k: "ifbctro".index(k.letter)
            )

    def base(self, segment: Segment, kind: Kind) -> int:
        run = list(Segment).index(segment) * len(self.kinds) + self.kinds.index(kind)
        return (run + 1) * self.stride

    def __getitem__(self, address: Address) -> int:
        return self.base(address.segment, address.kind) + address.offset


class ManualLayout(NamedTuple):
    """The addresses that a language's manual uses. They appear in listings only.

    `ranges` gives, for each segment name and type name, the numbers that it may use. Segments
    that name equal ranges share them.
    """

    ranges: Mapping[str, Mapping[str, range]]
    result_cells: bool = False
    """Each function with a result takes a global cell, after the global variables."""
    temporaries_restart: bool = True
    first_constants: Sequence[tuple[str, object]] = ()
    """Constants that every program has, as type name and value."""
    hexadecimal: bool = False


class DoesNotFit(Exception):
    """The program needs cells that the manual's layout does not have."""


def manual_numbers(program: Program, layout: ManualLayout) -> dict[Address, int]:
    """Hand out the manual's addresses in order of appearance."""
    used: Counter[range] = Counter()
    # Cells of our own making have no place in any manual, nor has a type that it leaves out.
    known_types = {name for types in layout.ranges.values() for name in types}

    def take(segment: Segment, type_name: str, cells: int) -> int:
        numbers = layout.ranges.get(segment.value, {}).get(type_name)
        if numbers is None:
            raise DoesNotFit(f"the manual has no {segment.value} segment for {type_name}")
        if used[numbers] + cells > len(numbers):
            raise DoesNotFit(
                f"the manual has room for {len(numbers):,} {segment.value} {type_name} cells,"
                " and the program needs more"
            )
        used[numbers] += cells
        return numbers[used[numbers] - cells]

    def number(addresses: list[Address]) -> dict[Address, int]:
        placed = [address for address in addresses if address.type_name in known_types]
        return {a: take(a.segment, a.type_name, a.cells) for a in placed}

    def restart(segment: Segment) -> None:
        for numbers in layout.ranges.get(segment.value, {}).values():
            used[numbers] = 0

    def has_result_cell(function: Function) -> bool:
        return layout.result_cells and function.result_type in known_types

    found = number(program.globals)
    for function in filter(has_result_cell, program.functions):
        take(Segment.GLOBAL, function.result_type, 1)
    first = {key: take(Segment.CONSTANT, key[0], 1) for key in layout.first_constants}
    for constant in program.constants:
        key = constant.type_name, constant.value
        found |= {constant: first[key]} if key in first else number([constant])
    for function in program.functions:
        restart(Segment.LOCAL)
        if layout.temporaries_restart:
            restart(Segment.TEMPORARY)
        found |= number(function.variables)
    return found
