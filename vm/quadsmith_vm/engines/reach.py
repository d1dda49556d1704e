"""Which functions a stretch of quads can call."""

from __future__ import annotations

from collections.abc import Callable

from ..state.machine import Machine


def reachable(machine: Machine, start: int, end: int, follow: Callable[[int], bool]) -> list[int]:
    """The functions called from those quads, directly or not, nearest first.

    `follow` is asked once about each function; one that it refuses is left out with its callees.
    """
    program = machine.program
    waiting = [
        i for n in range(start, end) if program.quads[n].op.invokes for i in program.callees(n)
    ]
    seen: set[int] = set()
    found = []
    for index in waiting:
        if index not in seen:
            seen.add(index)
            if follow(index):
                found.append(index)
                waiting += sorted(machine.flow(program.functions[index]).callees)
    return found
