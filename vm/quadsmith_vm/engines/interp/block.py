"""The Python source of one block while it is written."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import Any

from ...ir.addresses import Address, Kind, Segment
from ...ir.flow import STATIC_LINK, Flow
from ...ir.program import Function
from ...state.arrays import Array
from ...state.faults import Reason
from ...state.machine import Machine

_LONGEST_EXPRESSION = 200


class BlockSource:
    """Lines of Python, and the Python expression for each operand.

    Only numbers and names made up here enter the source. Text constants, arrays and functions
    go through `namespace`, so nothing that a program contains can become code.
    """

    def __init__(self, machine: Machine, flow: Flow, namespace: dict[str, Any]) -> None:
        self.machine = machine
        self.flow = flow
        self.namespace = namespace
        self.number = 0
        """The quad that is being translated."""
        self.lines: list[str] = []
        self.quad_of_line: list[int] = []
        self.indent = 0
        self.jump = ""
        """The statement that takes the quad's jump."""
        self.recurs = False
        """Whether `continue` goes on at quad `at` of this function, in whatever `frame` is."""
        self.kept: dict[Address, str] = {}
        self._short_lived: dict[Address, str] = {}
        self._values: set[str] = set()

    def add(self, line: str) -> None:
        self.lines.append("    " * self.indent + line)
        self.quad_of_line.append(self.number)

    def open(self, line: str) -> None:
        self.add(line)
        self.indent += 1

    def fail_if(self, condition: str, reason: Reason, value: str = "0", size: object = 0) -> None:
        self.add(f"if {condition}: raise explain({self.number}, {reason.value}, {value}, {size})")

    def poll_if_timed(self) -> None:
        """For quads that can take long: a slice full of them would overrun the time limit."""
        if self.machine.limits.timeout is not None:
            self.add("poll()")

    def name(self, thing: object) -> str:
        """A name under which the block can use a Python object."""
        name = f"o{id(thing)}"
        self.namespace[name] = thing
        return name

    def __getitem__(self, address: Address) -> str:
        """The value of a scalar, or the cells of an array."""
        if address.segment is Segment.CONSTANT:
            value = self.machine.memory.constant(address)
            has_literal = not isinstance(value, str) and math.isfinite(value)
            return f"({value!r})" if has_literal else self.name(value)
        return self.kept.get(address) or self._short_lived.get(address) or self._home(address)

    def __setitem__(self, address: Address, expression: str) -> None:
        """Assign an expression that cannot fail and has no effects."""
        if address.segment is not Segment.TEMPORARY or address in self.flow.slots:
            self.add(f"{self[address]} = {expression}")
        elif expression in self._values:
            self._short_lived[address] = expression
        elif self._is_for_next_quad(address) and len(expression) < _LONGEST_EXPRESSION:
            self._short_lived[address] = f"({expression})"
        else:
            self._short_lived[address] = self.let(expression)

    def let(self, expression: str) -> str:
        """Compute a value, and give the new name that it has."""
        name = f"v{len(self._values)}"
        self._values.add(name)
        self.add(f"{name} = {expression}")
        return name

    def local(self, address: Address) -> str:
        """The operand in a form that is cheap to use twice."""
        is_cheap = self[address].isidentifier() or address.segment is Segment.CONSTANT
        return self[address] if is_cheap else self.let(self[address])

    def keep(self, variables: list[Address]) -> None:
        """Hold these in Python's own variables, which are faster, until `put_back`."""
        for number, variable in enumerate(variables):
            self.kept[variable] = f"k{number}"
            self.add(f"k{number} = {self._home(variable)}")

    def put_back(self, changed: Container[Address | None]) -> None:
        lines = [f"{self._home(v)} = {name}" for v, name in self.kept.items() if v in changed]
        self.add("; ".join(lines) or "pass")
        self.kept = {}

    def argument(self, address: Address) -> str:
        """The operand as a built-in gets it."""
        if not address.shape:
            return self[address]
        if address.segment is Segment.GLOBAL:
            return self.name(self.machine.global_value(address))
        flags = self[address.flags] if address.flags else "None"
        kind: Kind = address.kind
        return f"{self.name(Array)}({self.name(kind)}, {address.shape}, {self[address]}, {flags})"

    def cells(self, variable: Address) -> str:
        """The cells of an array, or the one cell of a scalar that escapes."""
        if variable.segment is Segment.GLOBAL:
            return self.name(self.machine.memory.global_storage(variable))
        return self._slot(variable)

    def frame_of(self, function: Function) -> str:
        """The frame of this function or of one around it."""
        links = list(self.flow.function.enclosing()).index(function)
        return "frame" + f"[{STATIC_LINK}]" * links

    def roots(self) -> str:
        """A function that finds the roots, should the quad start a collection."""
        live = "".join(f"{self[root]}, " for root in self.flow.roots[self.number])
        return f"partial(roots, {self.name(self.flow)}, frame, ({live}))"

    def _slot(self, variable: Address) -> str:
        flows = map(self.machine.flow, self.flow.function.enclosing())
        owner = next(flow for flow in flows if variable in flow.slots)
        return f"{self.frame_of(owner.function)}[{owner.slots[variable]}]"

    def _home(self, address: Address) -> str:
        memory = self.machine.memory
        if address.shape:
            return self.cells(address)
        if address.segment is Segment.GLOBAL:
            return f"{self.name(memory.scalars[address.kind])}[{memory.slots[address]}]"
        return self._slot(address) + "[0]" * address.in_cells

    def _is_for_next_quad(self, temporary: Address) -> bool:
        following = self.machine.program.quads[self.number + 1]
        return self.flow.reads[temporary] == 1 and temporary in (following.left, following.right)
