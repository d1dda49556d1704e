"""The LLVM source of one compilation, and the addresses that it needs from outside."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable
from typing import Any, NamedTuple

from ....ir.addresses import Address, Kind
from ....state.machine import Machine
from ..analysis.aliases import Aliases
from ..analysis.call_graph import CallGraph
from ..analysis.inlining import inlined
from ..runtime.routines import Routine, find_routine
from ..runtime.state import State, address_of

_CELLS = {"q": "i64", "i": "i32", "d": "double", "f": "float", "?": "i8", "list": "ptr"}
CELL_TYPES: dict[Kind, str] = {kind: _CELLS[kind.cell] for kind in Kind if kind is not Kind.VOID}
TYPES: dict[Kind, str] = {**CELL_TYPES, Kind.BOOL: "i1"}

UNLIKELY = "!prof !0"
_PRELUDE = """
@stack_limit = external global i64
@stack_floor = external global i64
@steps_left = external global i64
@tail_sites = external global [0 x i32]
@usage = external global [3 x i64]
!0 = !{!"branch_weights", i32 1, i32 1000000}
!1 = !{!"variables"}
"""


class Shared(NamedTuple):
    """What all modules of a run have in common."""

    machine: Machine
    graph: CallGraph
    aliases: Aliases
    state: State
    objects: dict[int, object]
    """The Python objects that machine code points at, kept alive here."""
    scratch: list[str]
    """Holds text temporaries, which do not outlive their block."""
    compiled: Any
    """For each function, the address of its code once it has been compiled on demand."""
    compile_function: Callable[[int], None]


class Module:
    def __init__(self, shared: Shared, functions: Collection[int]) -> None:
        self.shared = shared
        self.functions = functions
        """The functions that this module defines. Others are compiled when first called."""
        self.inlined = inlined(shared.machine.program, shared.graph, functions)
        self.definitions: list[str] = []
        self.symbols: dict[str, int] = {}
        self.routines: dict[str, Routine] = {}
        self._declarations: dict[str, str] = {}
        self._tags: dict[object, int] = {}

    def declare(self, name: str, declaration: str) -> str:
        self._declarations[name] = declaration
        return f"@{name}"

    def routine(self, name: str) -> Routine:
        routine = self.routines[name] = find_routine(name)
        self.declare(name, routine.declaration)
        return routine

    def object(self, thing: Any) -> str:
        """A pointer to a Python object."""
        self.shared.objects[id(thing)] = thing
        return self._symbol(id(thing), "i8")

    def cells(self, cells: Any, cell_type: str) -> str:
        """A pointer to the first of some cells."""
        return self._symbol(address_of(cells), f"[{len(cells)} x {cell_type}]")

    def global_variable(self, address: Address) -> str:
        """Each global is a symbol of its own, so LLVM knows that no two overlap."""
        machine = self.shared.machine
        return self.cells(machine.memory.global_storage(address), CELL_TYPES[address.kind])

    def tag(self, memory: Hashable) -> str:
        """Marks a load or store as touching this variable or its aliases, and nothing else."""
        return (
            f"!tbaa !{self._tags.setdefault(self.shared.aliases[memory], 2 + 2 * len(self._tags))}"
        )

    def source(self) -> str:
        tags = [
            f'!{n} = !{{!{n + 1}, !{n + 1}, i64 0}}\n!{n + 1} = !{{!"v{n}", !1, i64 0}}'
            for n in self._tags.values()
        ]
        return "\n".join([_PRELUDE, *tags, *self._declarations.values(), *self.definitions])

    def _symbol(self, address: int, llvm_type: str) -> str:
        name = f"at{address:x}"
        self.symbols[name] = address
        return self.declare(name, f"@{name} = external global {llvm_type}")
