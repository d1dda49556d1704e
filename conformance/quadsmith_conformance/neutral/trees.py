"""A neutral program as a tree. A variable is one object, which all its uses share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any

INT, FLOAT, BOOL, TEXT = "int", "float", "bool", "text"
SCALARS = (INT, FLOAT, BOOL, TEXT)

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=", "is", "is_not")
LOGICAL = ("and", "or", "not", "truth")


@dataclass(eq=False)
class Node:
    mark: object = field(default_factory=object, kw_only=True, repr=False)
    """A changed copy keeps it, so that the copy's line counts as the original's."""


@dataclass(eq=False)
class Variable(Node):
    name: str
    type: str
    """One of SCALARS, or the name of a record."""
    shape: tuple[int, ...] = ()
    by_reference: bool = False


class Expression(Node):
    type: str | None


@dataclass(eq=False)
class Literal(Expression):
    value: Any
    """None is nil."""

    def __post_init__(self) -> None:
        self.type = {int: INT, float: FLOAT, bool: BOOL, str: TEXT}.get(type(self.value))


@dataclass(eq=False)
class Place(Expression):
    variable: Variable
    indexes: list[Expression] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.type = self.variable.type


@dataclass(eq=False)
class Field(Expression):
    record: Expression
    name: str
    type: str | None


@dataclass(eq=False)
class Operation(Expression):
    operator: str
    """A key of a phrasebook's `operators`."""
    operands: list[Expression]

    def __post_init__(self) -> None:
        types = [operand.type for operand in self.operands]
        if self.operator in (*COMPARISONS, *LOGICAL):
            self.type = BOOL
        elif self.operator == "floor":
            self.type = INT
        else:
            self.type = FLOAT if FLOAT in types or self.operator == "/" else (*types, INT)[0]


@dataclass(eq=False)
class Call(Expression):
    name: str
    arguments: list[Expression]
    type: str | None
    receiver: Expression | None = None


class Statement(Node):
    pass


Block = list[Statement]


@dataclass(eq=False)
class Assign(Statement):
    place: Expression
    value: Expression


class Initialise(Assign):
    """Gives a variable its first value, so it can go only together with the variable."""


@dataclass(eq=False)
class Create(Statement):
    place: Expression
    type: str


@dataclass(eq=False)
class Read(Statement):
    place: Expression


@dataclass(eq=False)
class Print(Statement):
    values: list[Expression]


@dataclass(eq=False)
class Perform(Statement):
    call: Call


@dataclass(eq=False)
class Return(Statement):
    value: Expression | None = None


@dataclass(eq=False)
class Jump(Statement):
    word: str
    """`break`, `continue`, or `misplaced` for whichever means nothing in a main program."""


@dataclass(eq=False)
class Comment(Statement):
    text: str


@dataclass(eq=False)
class If(Statement):
    condition: Expression
    then: Block
    otherwise: Block = field(default_factory=list)


@dataclass(eq=False)
class Loop(Statement):
    condition: Expression
    body: Block
    step: Assign | None = None
    tests_first: bool = True


@dataclass(eq=False)
class Count(Statement):
    """From `first` to `last`, both included. Nothing reads the counter afterwards."""

    counter: Place
    first: Expression
    last: Expression
    body: Block


@dataclass(eq=False)
class ForEach(Statement):
    place: Place
    array: Place
    body: Block


@dataclass(eq=False)
class Function(Node):
    name: str
    result: str | None
    parameters: list[Variable]
    locals: list[Variable] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    body: Block = field(default_factory=list)


@dataclass(eq=False)
class Record(Node):
    name: str
    form: str
    """The phrase that declares it: `record`, `copied_record` or `class`."""
    fields: list[Variable]
    base: str | None = None
    methods: list[Function] = field(default_factory=list)


@dataclass(eq=False)
class Program(Node):
    records: list[Record]
    globals: list[Variable]
    functions: list[Function]
    main: Block
    input: list[str] = field(default_factory=list)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Hypothesis would print the whole tree, where its source text says more."""
        printer.text("<a program>")


def walk(tree: Node | list[Any]) -> Iterator[Node]:
    """Every node, parents first."""
    for node in tree if isinstance(tree, list) else [tree]:
        yield node
        for part in fields(node):
            inner = getattr(node, part.name)
            if isinstance(inner, Node) or (isinstance(inner, list) and part.name != "input"):
                yield from walk(inner)
