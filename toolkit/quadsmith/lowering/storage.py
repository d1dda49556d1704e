"""Hands out the addresses of variables, temporaries and constants."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Address, Kind, Scalar, Segment, Shape, Span
from quadsmith_vm.ir.builtin_signatures import HostFunction

from ..checking.symbols import VariableSymbol
from ..library.overloads import Overload
from ..library.vm_adapters import host_functions
from ..types import Type, kind_of


class Allocator:
    """Gives consecutive cells of one segment, counting each kind by itself."""

    def __init__(self, segment: Segment) -> None:
        self._segment = segment
        self._used = dict.fromkeys(Kind, 0)
        self.addresses: list[Address] = []

    def take(self, type_: Type, shape: Shape, name: str, span: Span) -> Address:
        kind = kind_of(type_)
        address = Address(self._segment, kind, self._used[kind], shape, name, type_.name, span)
        self._used[kind] += address.size
        self.addresses.append(address)
        return address


class Tables:
    """What all the functions of a program share."""

    def __init__(self, types: tuple[Type, ...], unset_variables: bool) -> None:
        self._type_names = {type_.name for type_ in types}
        self.unset_variables = unset_variables
        self.variables: dict[VariableSymbol, Address] = {}
        self.globals = Allocator(Segment.GLOBAL)
        self.constants = Allocator(Segment.CONSTANT)
        self.builtins: list[HostFunction] = []
        self._constants: dict[tuple[Type, str], Address] = {}
        self._builtins: dict[tuple[Overload, str], int] = {}

    def add_variable(self, allocator: Allocator, symbol: VariableSymbol) -> Address:
        address = allocator.take(symbol.type, symbol.shape, str(symbol.name), symbol.span)
        if self.unset_variables and (symbol.shape or not symbol.is_parameter):
            address.track()
        self.variables[symbol] = address
        return address

    def constant(self, value: Scalar, type_: Type) -> Address:
        # By repr, since 0.0 == -0.0.
        key = type_, repr(value)
        if key not in self._constants:
            address = self._constants[key] = self.constants.take(type_, (), "", (0, 0))
            address.value = value
            self.disown(address, type_)
        return self._constants[key]

    def disown(self, address: Address, type_: Type) -> None:
        """A cell of a type that the dialect lacks is of our own making, and has no type name."""
        if type_.name not in self._type_names:
            address.type_name = ""

    def builtin(self, overload: Overload, result: Address) -> int:
        """The number of the form of the overload that gives this result."""
        letter = result.kind.letter.upper() if result.shape else result.kind.letter
        if (overload, letter) not in self._builtins:
            self._builtins[overload, letter] = len(self.builtins)
            self.builtins.append(host_functions(overload)[letter])
        return self._builtins[overload, letter]
