"""Which functions can recurse, collect or have effects, and which outer variables each needs.

Native code has no static links. It lifts lambdas: each outer variable that a nested function
needs, for itself or for a function that it calls, becomes one more parameter.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from ....ir.addresses import Address, Kind, Segment
from ....ir.native_forms import only_computes
from ....ir.opcodes import Op
from ....ir.program import Function, Program
from ....limits import MAX_CALL_DEPTH


class CallGraph:
    def __init__(self, program: Program) -> None:
        numbers = [range(f.start, f.end) for f in program.functions]
        callees = {
            index: {i for n in own if program.quads[n].op.invokes for i in program.callees(n)}
            for index, own in enumerate(numbers)
        }
        self.call_sites = Counter(quad.target for quad in program.quads if quad.op.invokes)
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
        self.pure = set(callees) - _with_callers(impure, callers)
        """The functions that only compute a result from their arguments."""
        self.has_heap = program.has_heap()
        allocating = (i for i, own in enumerate(numbers) if any(map(program.may_allocate, own)))
        self.collecting = _with_callers(allocating if self.has_heap else (), callers)
        """The functions during which the collector may run."""
        self.lifted = _lifted(program, callers)
        """For each function, the variables of outer functions that a call hands to it."""


def _with_callers(functions: Iterable[int], callers: Mapping[int, set[int]]) -> set[int]:
    waiting = list(functions)
    found = set(waiting)
    for index in waiting:
        waiting += callers[index] - found
        found |= callers[index]
    return found


def _lifted(program: Program, callers: Mapping[int, set[int]]) -> list[list[Address]]:
    needs: list[dict[Address, None]] = [{} for _ in program.functions]
    own = [set(f.parameters + f.locals) for f in program.functions]
    waiting = [
        (index, operand)
        for index, function in enumerate(program.functions)
        if function.parent
        for quad in program.quads[function.start : function.end]
        for operand in (quad.left, quad.right, quad.result)
        if operand.captured
    ]
    for index, variable in waiting:
        if variable not in own[index] and variable not in needs[index]:
            needs[index][variable] = None
            waiting += [(caller, variable) for caller in callers[index]]
    return [list(variables) for variables in needs]


def _keeps_to_itself(program: Program, function: Function) -> bool:
    for op, left, right, result, target, _ in program.quads[function.start : function.end]:
        if op is Op.WRITE or op is Op.NEWLINE:
            return False
        if op is Op.CALL and not only_computes(program.builtins[target]):
            return False
        for operand in (left, right, result):
            if operand.segment is Segment.GLOBAL or not _is_plain(operand):
                return False
    return all(map(_is_plain, function.parameters))


def _is_plain(variable: Address) -> bool:
    is_shared = variable.in_cells or variable.captured
    return not (is_shared or variable.kind.is_traced or variable.kind is Kind.TEXT)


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
