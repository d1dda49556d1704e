"""Which functions can recurse, and so which calls need which checks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from ..limits import MAX_CALL_DEPTH
from ..opcodes import Op
from ..program import Program


class CallGraph:
    def __init__(self, program: Program) -> None:
        callees = {
            index: {q.target for q in program.quads[f.start : f.end] if q.op is Op.GOSUB}
            for index, f in enumerate(program.functions)
        }
        callers: dict[int, set[int]] = {index: set() for index in callees}
        for caller, called in callees.items():
            for callee in called:
                callers[callee].add(caller)
        below_cycle = _after_cycles(callees)
        self.deep = below_cycle if len(callees) <= MAX_CALL_DEPTH else set(callees)
        """The functions whose calls may nest past the limit."""
        self.recursive = below_cycle & _after_cycles(callers)
        """The functions on a cycle of calls, or between two."""


def _after_cycles(edges: Mapping[int, set[int]]) -> set[int]:
    """The nodes that a cycle leads to: what is left when nodes that none points at are removed."""
    incoming = Counter(target for targets in edges.values() for target in targets)
    removed = [node for node in edges if not incoming[node]]
    for node in removed:
        for target in edges[node]:
            incoming[target] -= 1
            if not incoming[target]:
                removed.append(target)
    return set(edges).difference(removed)
