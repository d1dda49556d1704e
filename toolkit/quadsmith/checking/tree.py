"""The checked tree. Nothing in it depends on the dialect any more."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir.addresses import Scalar, Shape, Span
from quadsmith_vm.ir.opcodes import Op

from ..library.overloads import Overload
from ..record import Record
from ..types import Type
from .symbols import FunctionSymbol, VariableSymbol

OPEN: Shape = (0,)
"""The shape of a result whose length only the run will show."""

# What evaluating a value can change. Lowering copies a variable that may change before its use.
NOTHING_CHANGES, GLOBALS_CHANGE, ANYTHING_CHANGES = range(3)


class Value:
    """A checked expression. A plain Value has the type UNKNOWN, and is never lowered."""

    __slots__ = ("effects", "shape", "span", "type")

    def __init__(
        self, type_: Type, shape: Shape, span: Span, parts: Sequence[Value] = (), effects: int = 0
    ) -> None:
        for part in parts:
            effects = max(effects, part.effects)
        self.type = type_
        self.shape = shape
        self.span = span
        self.effects: int = effects


class Constant(Value):
    __slots__ = ("value",)

    def __init__(self, value: Scalar, type_: Type, span: Span) -> None:
        super().__init__(type_, (), span)
        self.value = value


class Place(Value):
    """A variable, or the element or row that the indexes select."""

    __slots__ = ("indexes", "variable")

    def __init__(self, variable: VariableSymbol, indexes: Sequence[Value], span: Span) -> None:
        super().__init__(variable.type, variable.shape[len(indexes) :], span, indexes)
        self.variable = variable
        self.indexes = indexes


class Apply(Value):
    """An opcode or a built-in on operands; with None, the one operand under another type.

    `at` is where a run-time error points. With `each`, it is applied element by element.
    """

    __slots__ = ("at", "each", "operands", "operation", "receiver_last")

    def __init__(
        self,
        operation: Op | Overload | None,
        operands: Sequence[Value],
        type_: Type,
        shape: Shape,
        span: Span,
        at: Span | None = None,
    ) -> None:
        changes = isinstance(operation, Overload) and operation.builtin.first != "read"
        super().__init__(type_, shape, span, operands, ANYTHING_CHANGES if changes else 0)
        self.operation = operation
        self.operands = operands
        self.at = at or span
        self.each = False
        self.receiver_last = False


class Logical(Value):
    """Bools joined by "and" or by "or", evaluated only until the result is known."""

    __slots__ = ("is_and", "operands")

    def __init__(self, is_and: bool, operands: list[Value], type_: Type, span: Span) -> None:
        super().__init__(type_, (), span, operands)
        self.is_and = is_and
        self.operands = operands


class Invoke(Value):
    __slots__ = ("arguments", "function")

    def __init__(self, function: FunctionSymbol, arguments: Sequence[Value], span: Span) -> None:
        super().__init__(function.result, (), span, arguments, GLOBALS_CHANGE)
        self.function = function
        self.arguments = arguments


class Elements(Value):
    """An array, given as its scalars, row by row."""

    __slots__ = ("in_turn", "items")

    def __init__(
        self, items: Sequence[Value], type_: Type, shape: Shape, span: Span, in_turn: bool
    ) -> None:
        super().__init__(type_, shape, span, items)
        self.items = items
        self.in_turn = in_turn


class Statement(Record):
    span: Span


Block = Sequence[Statement]


class Evaluate(Statement):
    value: Value


class Store(Statement):
    target: Place
    value: Value


class Reset(Statement):
    """Makes a variable as it was when its function began."""

    variable: VariableSymbol


class Branch(Statement):
    arms: Sequence[tuple[Value, Block]]
    otherwise: Block


class Repeat(Statement):
    condition: Value | None
    body: Block
    step: Block
    test_first: bool


class Each(Statement):
    target: Place
    array: Value
    body: Block


class Jump(Statement):
    """Out of the innermost loop, or on to its next pass."""

    leaves: bool


class Leave(Statement):
    value: Value | None


class Write(Statement):
    items: Sequence[tuple[Value, Overload | None]]
    """Each with its printer, if it needs one."""
    separator: str
    end_line: bool
    evaluate_first: bool


class Input(Statement):
    target: Place
    reader: Overload
    prompt: Block


class CheckedModule(Record):
    globals: list[VariableSymbol]
    bodies: dict[FunctionSymbol, Block]
    entry: FunctionSymbol
