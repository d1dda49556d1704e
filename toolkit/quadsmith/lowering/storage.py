"""Hands out the addresses of variables, temporaries and constants."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Address, Kind, Scalar, Segment, Span
from quadsmith_vm.ir.builtin_signatures import HostFunction

from ..checking.symbols import FunctionSymbol, VariableSymbol
from ..checking.tree import CheckedModule
from ..description.dialect import Dialect
from ..library.overloads import Overload
from ..library.vm_adapters import host_functions
from ..types import NIL, TopType, Type, box_of, is_copied_record, kind_of
from .heap_types import HeapTypes


class Allocator:
    """Gives consecutive cells of one segment, counting each kind by itself."""

    def __init__(self, segment: Segment, types: HeapTypes) -> None:
        self._segment = segment
        self._types = types
        self._used: dict[Kind, int] = {}
        self.addresses: list[Address] = []

    def take(
        self, type_: Type, name: str, span: Span, by_reference: bool = False, on_heap: bool = False
    ) -> Address:
        """With `on_heap`, an array is not in the cells: one cell refers to it."""
        held = type_ if on_heap else type_.innermost
        kind, shape = (Kind.REFERENCE, ()) if on_heap else (kind_of(type_), type_.shape)
        offset = self._used.get(kind, 0)
        address = Address(self._segment, kind, offset, shape, name, held.name, span)
        address.by_reference = by_reference
        if kind is Kind.REFERENCE:
            address.heap_type = self._types.referred_by(held)
        self._used[kind] = offset + address.cells
        self.addresses.append(address)
        return address


class Tables:
    """What all the functions of a program share."""

    def __init__(self, module: CheckedModule, dialect: Dialect) -> None:
        self._dialect_types = dialect.types
        self._type_names = {type_.name for type_ in dialect.types}
        self.unset_variables = dialect.unset_variables
        self.bodies = module.bodies
        self.functions: dict[FunctionSymbol, int] = {f: n for n, f in enumerate(module.bodies)}
        self.helpers: dict[tuple[str, Type], int] = {}
        """The functions that make or copy a record. They come after the program's own."""
        self.types = HeapTypes(
            {c: [self.functions[m] for m in table] for c, table in module.method_tables.items()}
        )
        self.variables: dict[VariableSymbol, Address] = {}
        self.globals = Allocator(Segment.GLOBAL, self.types)
        self.constants = Allocator(Segment.CONSTANT, self.types)
        self.builtins: list[HostFunction] = []
        self._constants: dict[tuple[Type, str], Address] = {}
        self._builtins: dict[tuple[Overload, str], int] = {}

    def add_variable(self, allocator: Allocator, symbol: VariableSymbol) -> Address:
        type_, prefix = symbol.type, f"{symbol.member_of}." if symbol.member_of else ""
        # A copied record is lent by handing on the object that holds it.
        by_reference = symbol.by_reference and not is_copied_record(type_)
        address = allocator.take(type_, f"{prefix}{symbol.name}", symbol.span, by_reference)
        is_reached = symbol.is_lent or by_reference
        if self.tracks(type_) and (type_.shape or not symbol.is_parameter) and not is_reached:
            address.track()
        self.variables[symbol] = address
        return address

    def tracks(self, type_: Type) -> bool:
        """Whether a variable of the type knows if it has been set."""
        return self.unset_variables and not is_copied_record(type_.innermost)

    def constant(self, value: Scalar, type_: Type) -> Address:
        type_ = NIL if type_.shared else type_
        # By repr, since 0.0 == -0.0.
        key = type_, repr(value)
        if key not in self._constants:
            address = self._constants[key] = self.constants.take(type_, "", (0, 0))
            address.value = value
            self.disown(address, type_)
        return self._constants[key]

    def zero(self, type_: Type) -> Address:
        return self.constant(kind_of(type_).zero, NIL if is_copied_record(type_) else type_)

    def disown(self, address: Address, type_: Type) -> None:
        """A cell of a type that the dialect lacks is of our own making, and has no type name."""
        if address.type_name not in self._type_names and type(type_.innermost) is Type:
            address.type_name = ""

    def helper(self, job: str, record: Type) -> int:
        return self.helpers.setdefault((job, record), len(self.functions) + len(self.helpers))

    def builtin(self, overload: Overload, result: Address) -> int:
        """The number of the form of the overload that gives this result."""
        letter = result.kind.letter.upper() if result.shape else result.kind.letter
        if (overload, letter) not in self._builtins:
            self._builtins[overload, letter] = len(self.builtins)
            self.builtins.append(host_functions(overload)[letter])
            if type(overload.gives) is TopType:
                for scalar in (t for t in self._dialect_types if type(t) is Type):
                    self.types.made_for(box_of(scalar))
        return self._builtins[overload, letter]
