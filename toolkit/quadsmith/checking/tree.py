"""The checked tree. Nothing in it depends on the dialect any more."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir.addresses import Scalar, Shape, Span
from quadsmith_vm.ir.opcodes import Op

from ..library.overloads import Overload
from ..record import Record
from ..types import VOID, ArrayType, ClassType, RecordType, Type
from .symbols import FunctionSymbol, VariableSymbol

# What evaluating a value can change. Lowering copies a variable that may change before its use.
NOTHING_CHANGES, GLOBALS_CHANGE, ANYTHING_CHANGES = range(3)


class Value:
    """A checked expression. A plain Value has the type UNKNOWN, and is never lowered."""

    __slots__ = ("effects", "span", "type")

    def __init__(
        self, type_: Type, span: Span, parts: Sequence[Value] = (), effects: int = 0
    ) -> None:
        for part in parts:
            if part.effects > effects:
                effects = part.effects
        self.type = type_
        self.span = span
        self.effects: int = effects

    @property
    def shape(self) -> Shape:
        return self.type.shape


class Constant(Value):
    """A scalar, or with a shared type, nil."""

    __slots__ = ("value",)

    def __init__(self, value: Scalar, type_: Type, span: Span) -> None:
        super().__init__(type_, span)
        self.value = value


class Given(Value):
    """Stands for a value that the node around it supplies, as a loop does each element."""

    __slots__ = ()


class Place(Value):
    """Something that can be stored in."""

    __slots__ = ()


class Whole(Place):
    __slots__ = ("variable",)

    def __init__(self, variable: VariableSymbol, span: Span) -> None:
        super().__init__(variable.type, span)
        self.variable = variable


class Element(Place):
    """An element or row of an array. If `flat`, only the whole variable bounds the index."""

    __slots__ = ("base", "flat", "index")

    def __init__(self, base: Value, index: Value, span: Span, flat: bool = False) -> None:
        assert type(base.type) is ArrayType
        super().__init__(base.type.element, span, (base, index))
        self.base = base
        self.index = index
        self.flat = flat


class Member(Place):
    """A field of a record or object."""

    __slots__ = ("base", "name")

    def __init__(self, base: Value, name: str, span: Span) -> None:
        assert isinstance(base.type, RecordType)
        super().__init__(base.type.fields[name], span, (base,))
        self.base = base
        self.name = name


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
        span: Span,
        at: Span | None = None,
    ) -> None:
        changes = type(operation) is Overload and (
            operation.builtin.first != "read" or any(p.by_reference for p in operation.parameters)
        )
        super().__init__(type_, span, operands, ANYTHING_CHANGES if changes else 0)
        self.operation = operation
        self.operands = operands
        self.at = at or span
        self.each = False
        self.receiver_last = False


class Logical(Value):
    """Bools joined by "and" or by "or", evaluated only until the result is known."""

    __slots__ = ("is_and", "operands")

    def __init__(self, is_and: bool, operands: list[Value], type_: Type, span: Span) -> None:
        super().__init__(type_, span, operands)
        self.is_and = is_and
        self.operands = operands


class Choice(Value):
    __slots__ = ("condition", "otherwise", "then")

    def __init__(self, condition: Value, then: Value, otherwise: Value, span: Span) -> None:
        super().__init__(then.type, span, (condition, then, otherwise))
        self.condition = condition
        self.then = then
        self.otherwise = otherwise


class After(Value):
    """A value, or none, after some statements."""

    __slots__ = ("block", "value")

    def __init__(self, block: Block, value: Value | None, span: Span) -> None:
        super().__init__(value.type if value else VOID, span, (), ANYTHING_CHANGES)
        self.block = block
        self.value = value


class Holding(Value):
    """Evaluates `value` once, for `given` to stand for it in `body`."""

    __slots__ = ("body", "given", "value")

    def __init__(self, given: Given, value: Value, body: Value) -> None:
        super().__init__(body.type, body.span, (value, body))
        self.given = given
        self.value = value
        self.body = body


class Change(Value):
    """Stores `value`, in which `old` stands for what the target held, and gives one of the two."""

    __slots__ = ("gives_old", "old", "target", "value")

    def __init__(
        self, target: Place, old: Given | None, value: Value, gives_old: bool, span: Span
    ) -> None:
        super().__init__(target.type, span, (), ANYTHING_CHANGES)
        self.target = target
        self.old = old
        self.value = value
        self.gives_old = gives_old


class Invoke(Value):
    """A call. If `is_virtual`, the class of the first argument chooses the method."""

    __slots__ = ("arguments", "function", "is_virtual")

    def __init__(self, function: FunctionSymbol, arguments: Sequence[Value], span: Span) -> None:
        reaches_locals = function.parent or any(p.by_reference for p in function.parameters)
        effects = ANYTHING_CHANGES if reaches_locals else GLOBALS_CHANGE
        super().__init__(function.result, span, arguments, effects)
        self.function = function
        self.arguments = arguments
        self.is_virtual = False


class Elements(Value):
    """An array, given as its scalars by their offsets. Those that are missing are zero."""

    __slots__ = ("in_turn", "items")

    def __init__(self, items: dict[int, Value], type_: Type, span: Span, in_turn: bool) -> None:
        super().__init__(type_, span, list(items.values()))
        self.items = items
        self.in_turn = in_turn


class MakeRecord(Value):
    """A new record or object. The fields that are not given are zero."""

    __slots__ = ("fields",)

    def __init__(self, type_: Type, fields: dict[str, Value], span: Span) -> None:
        super().__init__(type_, span, list(fields.values()))
        self.fields = fields


class MakeArray(Value):
    """A new shared array of `length` elements, each `fill` or else zero."""

    __slots__ = ("fill", "length")

    def __init__(self, type_: Type, length: Value, fill: Value | None, span: Span) -> None:
        super().__init__(type_, span, (length, fill or length))
        self.length = length
        self.fill = fill


class MakeList(Value):
    """A new shared array of the items."""

    __slots__ = ("items",)

    def __init__(self, type_: Type, items: Sequence[Value], span: Span) -> None:
        super().__init__(type_, span, items)
        self.items = items


class Tabulate(Value):
    """A new shared array whose elements are `each`, evaluated anew for each `index`."""

    __slots__ = ("each", "index", "length")

    def __init__(self, type_: Type, length: Value, index: Given, each: Value, span: Span) -> None:
        super().__init__(type_, span, (length, each))
        self.length = length
        self.index = index
        self.each = each


class TypeTest(Value):
    __slots__ = ("tested", "value")

    def __init__(self, value: Value, tested: Type, type_: Type, span: Span) -> None:
        super().__init__(type_, span, (value,))
        self.value = value
        self.tested = tested


class Statement(Record):
    span: Span


Block = Sequence[Statement]


class Evaluate(Statement):
    value: Value


class Stop(Evaluate):
    """A call from which the program does not come back."""


class Store(Statement):
    target: Place
    value: Value
    value_first: bool = False
    is_first: bool = False
    """The target is still all zero."""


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
    goes_on: Value | None = None
    """Tested between the body and the step."""


class Each(Statement):
    """Runs the body for each element or character."""

    element: Given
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
    method_tables: dict[ClassType, list[FunctionSymbol]]


def root_of(place: Value) -> Value:
    """The value that a place is a part of. What a reference leads to is no part of it."""
    while isinstance(place, Element | Member) and not place.base.type.shared:
        place = place.base
    return place
