"""Which functions are written out in their callers.

Checks make a function look larger to LLVM than it runs, so that it would leave most calls alone.
The choice goes from the leaves of the call graph upwards. If `row` calls only `cell`, and `cell`
is inlined, then `row` has become a leaf itself, whose size includes its copies of `cell`.
"""

from __future__ import annotations

from collections.abc import Iterable

from ....ir.opcodes import Op
from ....ir.program import Program
from ...effort import effort
from .call_graph import CallGraph

# A function is worth it if it is this small, or if all its copies together are.
_MOST_EACH = 25
_MOST_IN_ALL = 500
_MOST_LEVELS = 4


def inlined(program: Program, graph: CallGraph, functions: Iterable[int]) -> set[int]:
    """Those of the functions that are small, and call only others of the result."""
    sizes: dict[int, float] = {}
    waiting = {index: _calls(program, index) for index in functions}
    for _ in range(_MOST_LEVELS):
        leaves = [index for index, calls in waiting.items() if all(c in sizes for c in calls)]
        for index in leaves:
            function, calls = program.functions[index], waiting.pop(index)
            size = effort(program, function.start, function.end) + sum(sizes[c] for c in calls)
            is_small = size <= _MOST_EACH or size * graph.call_sites[index] <= _MOST_IN_ALL
            # A leaf does not look for the end of the stack, so it must not gather others' arrays.
            if is_small and not any(v.shape for c in calls for v in program.functions[c].locals):
                sizes[index] = size
    return set(sizes)


def _calls(program: Program, index: int) -> list[int]:
    """The callee of each call. A method's may be any, for which -1 stands."""
    function = program.functions[index]
    quads = program.quads[function.start : function.end]
    return [quad.target if quad.op is Op.GOSUB else -1 for quad in quads if quad.op.invokes]
