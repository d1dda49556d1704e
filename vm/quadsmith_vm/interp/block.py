"""The Python source of one block while it is written."""

from __future__ import annotations

import math
from typing import Any

from ..addresses import Address, Kind, Segment
from ..arrays import Array
from ..faults import Reason
from ..flow import Flow
from ..machine import Machine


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
        self._short_lived: dict[Address, str] = {}

    def add(self, line: str) -> None:
        self.lines.append(line)
        self.quad_of_line.append(self.number)

    def fail_if(self, condition: str, reason: Reason, value: str = "0") -> None:
        self.add(f"if {condition}: raise explain({self.number}, {reason.value}, {value})")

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
        """A scalar, which can also be assigned to, or the cells of an array."""
        memory = self.machine.memory
        if address.segment is Segment.CONSTANT:
            value = address.value
            has_literal = not isinstance(value, str) and math.isfinite(value)
            return f"({value!r})" if has_literal else self.name(value)
        if address.segment is Segment.GLOBAL:
            if address.shape:
                return self.name(memory.arrays[address])
            return f"{self.name(memory.scalars[address.kind])}[{memory.slots[address]}]"
        if address in self.flow.slots:
            return f"frame[{self.flow.slots[address]}]"
        return self._short_lived.setdefault(address, f"t{len(self._short_lived)}")

    def local(self, address: Address, name: str) -> str:
        """The operand in a form that is cheap to use twice."""
        if "[" not in self[address]:
            return self[address]
        self.add(f"{name} = {self[address]}")
        return name

    def argument(self, address: Address) -> str:
        """The operand as a built-in gets it."""
        if not address.shape:
            return self[address]
        if address.segment is Segment.GLOBAL:
            return self.name(self.machine.global_value(address))
        flags = self[address.flags] if address.flags else "None"
        kind: Kind = address.kind
        return f"{self.name(Array)}({self.name(kind)}, {address.shape}, {self[address]}, {flags})"
