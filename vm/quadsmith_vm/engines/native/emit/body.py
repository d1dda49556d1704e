"""The quads of one function or loop while they are translated: where each operand lives."""

from __future__ import annotations

import struct
from collections.abc import Hashable

from ....ir.addresses import Address, Kind, Segment
from ....ir.flow import STATIC_LINK, Flow
from .code import Code
from .module import CELL_TYPES, Module

_BOX = {"i64": "PyLong_FromLongLong", "double": "PyFloat_FromDouble", "ptr": "Py_NewRef"}


def literal(value: float) -> str:
    if isinstance(value, float):
        return "0x" + struct.pack(">d", value).hex()
    return str(value).lower()


class Body(Code):
    """Numbers and references live in registers and plain memory; Python's strings in its lists.

    A string that has been read is a borrowed reference, good until its variable is next written.
    """

    def __init__(self, module: Module, flow: Flow, start: int, end: int) -> None:
        super().__init__(module)
        self.machine = module.shared.machine
        self.flow = flow
        self.start = start
        self.end = end
        self.frame = "null"
        """The Python list that holds this call's text, laid out like the interpreter's frame."""
        self.places: dict[Address, str] = {}
        """A pointer to each local number, to each local array's cells, or to its list of text."""
        self.depth = "%depth"
        self.roots = "%roots"
        """The first word of the collector's stack of roots that this call has not taken."""
        self.outcome = "null"
        """Where RETURN leaves its value."""
        self.exits: set[int] = set()
        """The quads outside `start` to `end` that control can go on to."""
        self.labels: dict[int, str] = {}
        """Other labels than the usual ones, while one of the two copies of a loop is written."""
        self.brief_loops: set[int] = set()
        """The first quad of each loop that need not poll."""
        self.callee_suffix = ""
        """Added to the function's name when it calls itself."""
        self.known_offsets: dict[int, str] = {}
        """For each GET and SET that has been checked before the loop, its offset."""
        self.tail_calls: set[int] = set()
        self.tail_depth = ""
        """Holds the depth, which grows as calls in tail position go round."""
        self._bound: dict[Address, tuple[str, str]] = {}
        self._short_lived: dict[Address, str] = {}
        self._scratch_slots: dict[Address, int] = {}

    def target(self, number: int) -> str:
        """The label of a quad."""
        if not self.start <= number < self.end:
            self.exits.add(number)
        return self.labels.get(number, f"q{number}")

    def poll_if_timed(self) -> None:
        """For quads that can take long: a stretch of them would overrun the time limit."""
        if self.machine.limits.timeout is not None:
            self.poll()

    def __getitem__(self, address: Address) -> str:
        """The value of a scalar, or a pointer to an array."""
        if address.segment is Segment.CONSTANT:
            value = self.machine.memory.constant(address)
            return self.module.object(value) if isinstance(value, str) else literal(value)
        if address.shape:
            return self.pointer(address)
        if address.kind is Kind.TEXT:
            return self.call("PyList_GetItem", *self._text_slot(address))
        if address in self._short_lived:
            return self._short_lived[address]
        return self.load(address.kind, self.pointer(address), address)

    def __setitem__(self, address: Address, value: str) -> None:
        if address.kind is Kind.TEXT:
            self.give(address, self.box(Kind.TEXT, value))
        elif address.segment is not Segment.TEMPORARY or address in self.flow.slots:
            self.store(address.kind, self.pointer(address), value, address)
        else:
            self._short_lived[address] = value

    def wide(self, address: Address) -> str:
        return self.widened(address.kind, self[address])

    def widened(self, kind: Kind, value: str) -> str:
        """A number in 64 bits."""
        if kind.bits != 32:
            return value
        is_float = kind is Kind.FLOAT32
        return self.let(
            f"fpext float {value} to double" if is_float else f"sext i32 {value} to i64"
        )

    def narrowed(self, kind: Kind, value: str) -> str:
        """A number of 64 bits, cut or rounded to the width of the kind."""
        if kind.bits != 32:
            return value
        is_float = kind is Kind.FLOAT32
        return self.let(
            f"fptrunc double {value} to float" if is_float else f"trunc i64 {value} to i32"
        )

    def bind(self, variable: Address, pointer: str, count: str = "0") -> None:
        """From here on the variable stands for those cells. `count` is for an open array."""
        if variable not in self._bound:
            self._bound[variable] = self.slot("ptr"), self.slot("i64")
        pointer_slot, count_slot = self._bound[variable]
        self.add(f"store ptr {pointer}, ptr {pointer_slot}\nstore i64 {count}, ptr {count_slot}")

    def count(self, array: Address) -> str:
        """The number of its cells."""
        return (
            self.let(f"load i64, ptr {self._bound[array][1]}") if array.is_open else str(array.size)
        )

    def give(self, address: Address, value: str) -> None:
        """Assign a value. If it is text, the variable takes over the reference."""
        if address.kind is Kind.TEXT:
            self.call("PyList_SetItem", *self._text_slot(address), value)
        else:
            self[address] = value

    def element(self, array: Address, offset: str) -> str:
        if array.kind is Kind.TEXT:
            return self.call("PyList_GetItem", self[array], offset)
        return self.load(array.kind, self.cell(array.kind, self[array], offset), array)

    def set_element(self, array: Address, offset: str, value: str) -> None:
        if array.kind is Kind.TEXT:
            self.call("PyList_SetItem", self[array], offset, self.box(Kind.TEXT, value))
        else:
            self.store(array.kind, self.cell(array.kind, self[array], offset), value, array)

    def cell(self, kind: Kind, cells: str, offset: str) -> str:
        return self.let(f"getelementptr inbounds nuw {CELL_TYPES[kind]}, ptr {cells}, i64 {offset}")

    def copy(self, target: Address, to: str, source: str, start: str, count: int) -> None:
        """Copy elements from the array that `source` points at."""
        if target.kind is Kind.TEXT:
            self.fail_if(self.call("copy_text", self[target], to, source, start, count))
            return
        kind = target.kind
        ends = self.cell(kind, self[target], to), self.cell(kind, source, start)
        self.move_bytes(*ends, str(count * kind.cell_bytes))

    def move_bytes(self, target: str, source: str, size: str) -> None:
        self.add(
            f"call void @llvm.memmove.p0.p0.i64(ptr {target}, ptr {source}, i64 {size}, i1 false)"
        )

    def zero_bytes(self, target: str, size: int) -> None:
        self.add(f"call void @llvm.memset.p0.i64(ptr {target}, i8 0, i64 {size}, i1 false)")

    def box(self, kind: Kind, value: str) -> str:
        """A new reference to what a cell holds, as a Python object, or null."""
        if kind is Kind.BOOL:
            return self.call("PyBool_FromLong", self.let(f"zext i1 {value} to i64"))
        wide_type = "double" if kind.letter == "f" else "ptr" if kind is Kind.TEXT else "i64"
        return self.call(_BOX[wide_type], self.widened(kind, value))

    def unbox(self, kind: Kind, item: str) -> str:
        if kind is Kind.BOOL:
            return self.let(f"icmp ne i32 {self.call('PyObject_IsTrue', item)}, 0")
        routine = "PyFloat_AsDouble" if kind.letter == "f" else "PyLong_AsLongLong"
        return self.narrowed(kind, self.call(routine, item))

    def in_frame(self, address: Address) -> str:
        """What the slot holds, in this frame or in one to which its static links lead."""
        frame, flow = self.frame, self.flow
        while address not in flow.slots:
            assert flow.function.parent
            frame = self.call("PyList_GetItem", frame, STATIC_LINK)
            flow = self.machine.flow(flow.function.parent)
        return self.call("PyList_GetItem", frame, flow.slots[address])

    def find_cells(self, variable: Address) -> None:
        """Work on cells that a frame holds."""
        held = self.in_frame(variable)
        if variable.kind is Kind.TEXT:
            self.places[variable] = held
        else:
            count = self.call("PyObject_Size", held) if variable.is_open else "0"
            self.bind(variable, self.call("cells_of", held), count)

    def pointer(self, address: Address) -> str:
        if address in self._bound:
            return self.let(f"load ptr, ptr {self._bound[address][0]}")
        if address.segment is not Segment.GLOBAL:
            if address not in self.places:
                self.places[address] = self.slot(CELL_TYPES[address.kind], "zeroinitializer")
            return self.places[address]
        if address.kind is Kind.TEXT:
            return self.module.object(self.machine.memory.arrays[address])
        return self.module.global_variable(address)

    def load(self, kind: Kind, pointer: str, memory: Hashable) -> str:
        value = self.let(f"load {CELL_TYPES[kind]}, ptr {pointer}, {self.module.tag(memory)}")
        return self.let(f"icmp ne i8 {value}, 0") if kind is Kind.BOOL else value

    def store(self, kind: Kind, pointer: str, value: str, memory: Hashable) -> None:
        if kind is Kind.BOOL:
            value = self.let(f"zext i1 {value} to i8")
        self.add(f"store {CELL_TYPES[kind]} {value}, ptr {pointer}, {self.module.tag(memory)}")

    def _text_slot(self, address: Address) -> tuple[str, int]:
        memory, scratch = self.machine.memory, self.module.shared.scratch
        if address.segment is Segment.GLOBAL:
            return self.module.object(memory.scalars[Kind.TEXT]), memory.slots[address]
        if address in self.flow.slots:
            return self.frame, self.flow.slots[address]
        slot = self._scratch_slots.setdefault(address, len(self._scratch_slots))
        if slot == len(scratch):
            scratch.append("")
        return self.module.object(scratch), slot
