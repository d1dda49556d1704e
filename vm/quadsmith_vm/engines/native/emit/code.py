"""The instructions of one LLVM function while they are written."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from ....state.faults import Reason
from ..runtime.state import REASONS
from .module import UNLIKELY, Module

ENTERING = -1
"""In place of a quad's number: the failure belongs to the call that is being entered."""

# Most routines cannot see the program's variables, which then stay in registers across a call.
LEAVES_VARIABLES = "memory(inaccessiblemem: readwrite, argmem: read)"
ANY_EFFECTS = ""


class Code:
    """Only numbers and names made up here enter the source, so a program cannot inject any."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.number = ENTERING
        """The quad that is being translated."""
        self._slots: list[str] = []
        self._lines: list[str] = []
        self._cold: list[str] = []
        self._names = count()

    def add(self, line: str) -> None:
        self._lines.append(line)

    def let(self, instruction: str) -> str:
        """Add an instruction, and give the name of its value."""
        name = f"%v{next(self._names)}"
        self._lines.append(f"{name} = {instruction}")
        return name

    def slot(self, llvm_type: str, initial: str = "") -> str:
        """A pointer to room on the stack. LLVM moves scalars from there to registers."""
        name = f"%s{next(self._names)}"
        self._slots.append(f"{name} = alloca {llvm_type}")
        if initial:
            self._slots.append(f"store {llvm_type} {initial}, ptr {name}")
        return name

    def label(self) -> str:
        return f"b{next(self._names)}"

    def begin(self, label: str) -> None:
        """Begin a basic block, into which the one before falls."""
        self.add(f"br label %{label}\n{label}:")

    def leave(self, terminator: str) -> None:
        """End the basic block. What follows is unreachable until the next one begins."""
        self.add(f"{terminator}\n{self.label()}:")

    def branch(self, condition: str, label: str, unlikely: bool = False) -> None:
        """Go to the label if the condition holds, and else go on."""
        onward, weights = self.label(), f", {UNLIKELY}" if unlikely else ""
        self.add(f"br i1 {condition}, label %{label}, label %{onward}{weights}\n{onward}:")

    @contextmanager
    def rarely(self, condition: str, rejoin: bool = True) -> Iterator[None]:
        """What is added within runs only if the condition holds, and lies out of the way."""
        aside, onward = self.label(), self.label()
        self.add(f"br i1 {condition}, label %{aside}, label %{onward}, {UNLIKELY}\n{onward}:")
        main, self._lines = self._lines, [f"{aside}:"]
        yield
        self.add(f"br label %{onward if rejoin else 'failed'}")
        self._cold += self._lines
        self._lines = main

    @contextmanager
    def only_if(self, condition: str) -> Iterator[None]:
        inside, onward = self.label(), self.label()
        self.add(f"br i1 {condition}, label %{inside}, label %{onward}\n{inside}:")
        yield
        self.begin(onward)

    def call(self, name: str, *arguments: object, effects: str = LEAVES_VARIABLES) -> str:
        """Call a routine of the runtime."""
        routine = self.module.routine(name)
        typed = ", ".join(f"{t} {a}" for t, a in zip(routine.parameters, arguments, strict=True))
        instruction = f"call {routine.result} @{name}({typed}) {effects}"
        if routine.result != "void":
            return self.let(instruction)
        self.add(instruction)
        return ""

    def halves(self, pair: str, first_type: str) -> tuple[str, str]:
        """The value and the flag of a pair."""
        pair = f"{{{first_type}, i1}} {pair}"
        return self.let(f"extractvalue {pair}, 0"), self.let(f"extractvalue {pair}, 1")

    def with_overflow(self, operation: str, a: str, b: str, width: str = "i64") -> tuple[str, str]:
        """The result of `add`, `sub` or `mul` on ints, and whether it overflowed."""
        intrinsic = f"@llvm.s{operation}.with.overflow.{width}({width} {a}, {width} {b})"
        return self.halves(self.let(f"call {{{width}, i1}} {intrinsic}"), width)

    def fail(self, reason: Reason, value: str = "", size: str = "0") -> None:
        """Note the failure. This belongs within `rarely`, which then leaves the function."""
        code = self.number * REASONS + reason.value
        self.call("fail_with", code, value, size) if value else self.call("fail", code)

    def fail_if(
        self, condition: str, reason: Reason = Reason.RAISED, value: str = "", size: str = "0"
    ) -> None:
        with self.rarely(condition, rejoin=False):
            self.fail(reason, value, size)

    def present(self, pointer: str, reason: Reason = Reason.RAISED) -> str:
        """The pointer, after failing if it is null."""
        self.fail_if(self.let(f"icmp eq ptr {pointer}, null"), reason)
        return pointer

    def call_python(
        self, function: object, arguments: list[str], effects: str = LEAVES_VARIABLES
    ) -> str:
        """Call a Python function with new references. Gives a new reference, or null."""
        array = self.slot(f"[{len(arguments)} x ptr]")
        for index, argument in enumerate(arguments):
            place = self.let(f"getelementptr ptr, ptr {array}, i64 {index}")
            self.add(f"store ptr {argument}, ptr {place}")
        callee = self.module.object(function)
        return self.call("call_python", callee, array, len(arguments), effects=effects)

    def poll(self) -> None:
        """Answer the ticker, if it has ticked."""
        limit = self.let(f"load volatile i64, ptr @stack_limit, {self.module.tag('limit')}")
        with self.rarely(self.let(f"icmp eq i64 {limit}, -1")):
            self.fail_if(self.call("answer_tick"))

    def define(self, header: str) -> None:
        lines = [f"define {header} {{", *self._slots, *self._lines, "unreachable", *self._cold, "}"]
        self.module.definitions.append("\n".join(lines))
