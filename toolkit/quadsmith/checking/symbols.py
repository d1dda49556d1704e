"""What names stand for, and the scopes that hold them."""

from __future__ import annotations

from collections.abc import Callable

from quadsmith_vm.ir.addresses import Scalar, Span

from ..types import ClassType, RecordType, Type

START = "<start>"
"""The name of the main program, where a function of the program is called `main`."""


class VariableSymbol:
    """A variable, parameter or constant. Its `owner` is None if it is global."""

    is_parameter = False
    by_reference = False
    read_only = False
    is_lent = False
    """Another function reaches it, through a reference or a static link."""
    constant: dict[int, Scalar] | None = None
    """A constant's values by their offsets. Those of an array that are missing are zero."""
    member_of: ClassType | None = None

    def __init__(self, name: str, type_: Type, span: Span, owner: FunctionSymbol | None) -> None:
        self.name = name
        self.type = type_
        self.span = span
        self.owner = owner


class FieldSymbol:
    def __init__(self, name: str, type_: Type, span: Span, record: RecordType) -> None:
        self.name = name
        self.type = type_
        self.span = span
        self.member_of = record
        self.read_only = False


class FunctionSymbol:
    """A function or method. `span` is that of its name, and `extent` that of all its text."""

    parent: FunctionSymbol | None = None
    """The function that it is nested in."""
    member_of: ClassType | None = None
    slot: int | None = None
    """A method's place in the method table. Its first parameter is the receiver."""
    overrides: FunctionSymbol | None = None
    constructs = False
    """It gives a new object its first values, so it can assign read-only fields."""
    is_announced = False
    """Its header has been seen, and its body is still to come."""
    result_variable: VariableSymbol | None = None

    def __init__(self, name: str, result: Type, span: Span, extent: Span) -> None:
        self.name = name
        self.result = result
        self.span = span
        self.extent = extent
        self.parameters: list[VariableSymbol] = []
        self.locals: list[VariableSymbol] = []


class TypeSymbol:
    """A type's name. Until it is first needed, `pending` knows how to find its type."""

    member_of = None

    def __init__(self, name: str, span: Span) -> None:
        self.name = name
        self.span = span
        self.type: Type | None = None
        self.pending: Callable[[], Type] | None = None


Symbol = VariableSymbol | FieldSymbol | FunctionSymbol | TypeSymbol


class Scope:
    """The names of a block, a function, a class or the whole program."""

    def __init__(self, function: FunctionSymbol | None, is_global: bool = False) -> None:
        self.function = function
        self.is_global = is_global
        """What it declares exists once, so it needs no frame and no static link."""
        self.may_hide = False
        """A declaration hides an earlier one of the same name, where it would be an error."""
        self.member_of: ClassType | None = None
        self.variables: dict[str, VariableSymbol | FieldSymbol] = {}
        self.functions: dict[str, FunctionSymbol] = {}
        self.types: dict[str, TypeSymbol] = {}


class Members(Scope):
    """The members of a record or class, those that it inherits included."""

    def __init__(self) -> None:
        super().__init__(None, is_global=True)
        self.method_table: list[FunctionSymbol] = []
        self.constructor: FunctionSymbol | None = None
        self.initialiser: FunctionSymbol | None = None
        """Gives the fields their first values, if any is not zero."""
        self.this: str | None = None


def role_of(symbol: Symbol) -> str:
    """What kind of thing it is, in a word or two."""
    match symbol:
        case FunctionSymbol(slot=slot):
            return "function" if slot is None else "method"
        case TypeSymbol(type=type_):
            return "class" if isinstance(type_, ClassType) else "type"
        case FieldSymbol():
            return "field"
    if symbol.constant is not None:
        return "constant"
    if symbol.owner is None:
        return "global variable"
    return "parameter" if symbol.is_parameter else "local variable"
