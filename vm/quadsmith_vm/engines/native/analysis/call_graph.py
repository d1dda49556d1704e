"""Which functions can recurse, and which have effects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from ....ir.addresses import Kind, Segment
from ....ir.native_forms import only_computes
from ....ir.opcodes import Op
from ....ir.program import Function, Program
from ....limits import MAX_CALL_DEPTH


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
        impure = [i for i, f in enumerate(program.functions) if not _keeps_to_itself(program, f)]
        self.pure = set(callees).difference(impure)
        """The functions that only compute a result from their arguments."""
        for index in impure:
            impure += callers[index] & self.pure
            self.pure -= callers[index]


def _keeps_to_itself(program: Program, function: Function) -> bool:
    for op, left, right, result, target, _ in program.quads[function.start : function.end]:
        if op is Op.WRITE or op is Op.NEWLINE:
            return False
        if op is Op.CALL and not only_computes(program.builtins[target]):
            return False
        for operand in (left, right, result):
            if operand.segment is Segment.GLOBAL or operand.shape or operand.kind is Kind.TEXT:
                return False
    return not any(p.shape or p.kind is Kind.TEXT for p in function.parameters)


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
