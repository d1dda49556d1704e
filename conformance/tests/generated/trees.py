"""Programs as trees. Nothing here, or in the evaluator, comes from the code under test."""

from __future__ import annotations

from dataclasses import dataclass, field

INT, FLOAT, BOOL, TEXT = "int", "float", "bool", "text"
INT_MIN, INT_MAX = -(2**63), 2**63 - 1


@dataclass
class Variable:
    name: str
    type: str
    shape: tuple[int, ...] = ()


@dataclass
class Literal:
    value: object


@dataclass
class Place:
    variable: Variable
    indexes: list = field(default_factory=list)


@dataclass
class Operation:
    """An operator or a built-in, in a spelling of its own that every dialect translates."""

    operator: str
    operands: list


@dataclass
class Call:
    name: str
    arguments: list


class Statement:
    line = 0
    """Filled in when the program is written."""


@dataclass
class Initialise(Statement):
    variable: Variable
    values: list


@dataclass
class Assign(Statement):
    place: Place
    value: object


@dataclass
class Read(Statement):
    place: Place


@dataclass
class Print(Statement):
    values: list


@dataclass
class Perform(Statement):
    call: Call


@dataclass
class Return(Statement):
    value: object = None


@dataclass
class Jump(Statement):
    word: str


@dataclass
class If(Statement):
    condition: object
    then: list
    otherwise: list = field(default_factory=list)


@dataclass
class Loop(Statement):
    condition: object
    body: list
    step: Assign
    tests_first: bool = True


@dataclass
class ForEach(Statement):
    variable: Variable
    array: Variable
    body: list


@dataclass
class Function(Statement):
    name: str
    result: str | None
    parameters: list[Variable]
    locals: list[Variable] = field(default_factory=list)
    body: list = field(default_factory=list)


@dataclass
class Program:
    globals: list[Variable]
    setup: list[Initialise]
    functions: list[Function]
    main: list
    input: list[str]

    def _repr_pretty_(self, printer, _cycle):
        """Hypothesis would print the whole tree, where the tests note its source text."""
        printer.text("<the program below>")
