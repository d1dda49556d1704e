"""The quads of one function or loop while they are translated: where each operand lives."""

from __future__ import annotations

import struct

from ....ir.addresses import Address, Kind, Segment
from ....ir.flow import Flow
from .code import Code
from .module import CELL_TYPES, TYPES, Module

_BOX = {
    Kind.INT: "PyLong_FromLongLong",
    Kind.FLOAT: "PyFloat_FromDouble",
    Kind.BOOL: "PyBool_FromLong",
    Kind.TEXT: "Py_NewRef",
}


def literal(value: float) -> str:
    if isinstance(value, float):
        return "0x" + struct.pack(">d", value).hex()
    return str(value).lower()


class Body(Code):
    """Numbers live in registers and plain memory; text lives in Python lists.

    Text that has been read is a borrowed reference, good until its variable is next written.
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
            value = address.value
            return self.module.object(value) if isinstance(value, str) else literal(value)
        if address.shape:
            return self._pointer(address)
        if address.kind is Kind.TEXT:
            return self.call("PyList_GetItem", *self._text_slot(address))
        if address in self._short_lived:
            return self._short_lived[address]
        return self._load(address, self._pointer(address))

    def __setitem__(self, address: Address, value: str) -> None:
        if address.kind is Kind.TEXT:
            self.give(address, self.box(Kind.TEXT, value))
        elif address.segment is Segment.GLOBAL or address in self.flow.slots:
            self._store(address, self._pointer(address), value)
        else:
            self._short_lived[address] = value

    def give(self, address: Address, value: str) -> None:
        """Assign a value. If it is text, the variable takes over the reference."""
        if address.kind is Kind.TEXT:
            self.call("PyList_SetItem", *self._text_slot(address), value)
        else:
            self[address] = value

    def element(self, array: Address, offset: str) -> str:
        if array.kind is Kind.TEXT:
            return self.call("PyList_GetItem", self[array], offset)
        return self._load(array, self.cell(array, offset))

    def set_element(self, array: Address, offset: str, value: str) -> None:
        if array.kind is Kind.TEXT:
            self.call("PyList_SetItem", self[array], offset, self.box(Kind.TEXT, value))
        else:
            self._store(array, self.cell(array, offset), value)

    def cell(self, array: Address, offset: str, cells: str = "") -> str:
        cell_type, cells = CELL_TYPES[array.kind], cells or self[array]
        return self.let(f"getelementptr inbounds nuw {cell_type}, ptr {cells}, i64 {offset}")

    def copy(self, target: Address, to: str, source: str, start: str, count: int) -> None:
        """Copy elements from the array that `source` points at."""
        if target.kind is Kind.TEXT:
            self.fail_if(self.call("copy_text", self[target], to, source, start, count))
            return
        ends = f"ptr {self.cell(target, to)}, ptr {self.cell(target, start, source)}"
        size = count * target.kind.cell_bytes
        self.add(f"call void @llvm.memmove.p0.p0.i64({ends}, i64 {size}, i1 false)")

    def box(self, kind: Kind, value: str) -> str:
        """A new reference to the value as a Python object, or null."""
        if kind is Kind.BOOL:
            value = self.let(f"zext i1 {value} to i64")
        return self.call(_BOX[kind], value)

    def unbox(self, kind: Kind, item: str) -> str:
        if kind is Kind.BOOL:
            return self.let(f"icmp ne i32 {self.call('PyObject_IsTrue', item)}, 0")
        return self.call("PyLong_AsLongLong" if kind is Kind.INT else "PyFloat_AsDouble", item)

    def in_frame(self, address: Address) -> str:
        return self.call("PyList_GetItem", self.frame, self.flow.slots[address])

    def find_array(self, array: Address) -> None:
        """Work on an array that lies in the frame."""
        if array.kind is Kind.TEXT:
            self.places[array] = self.in_frame(array)
        else:
            self.places[array] = self.call("cells_in", self.frame, self.flow.slots[array])

    def _pointer(self, address: Address) -> str:
        if address.segment is not Segment.GLOBAL:
            if address not in self.places:
                self.places[address] = self.slot(CELL_TYPES[address.kind], "zeroinitializer")
            return self.places[address]
        if address.kind is Kind.TEXT:
            return self.module.object(self.machine.memory.arrays[address])
        return self.module.global_variable(address)

    def _load(self, variable: Address, pointer: str) -> str:
        cell_type = CELL_TYPES[variable.kind]
        value = self.let(f"load {cell_type}, ptr {pointer}, {self.module.tag(variable)}")
        return self.let(f"icmp ne i8 {value}, 0") if variable.kind is Kind.BOOL else value

    def _store(self, variable: Address, pointer: str, value: str) -> None:
        kind = variable.kind
        if kind is Kind.BOOL:
            value = self.let(f"zext {TYPES[kind]} {value} to i8")
        self.add(f"store {CELL_TYPES[kind]} {value}, ptr {pointer}, {self.module.tag(variable)}")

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
