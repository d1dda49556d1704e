"""Every Python function that a dialect's programs can reach."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..description.builtins import Builtin
from ..description.cube import Cell, Conversion
from ..types import VOID, Type
from .overloads import Overload, mistake, overloads_of
from .standard_io import PRINTERS, READERS, array_printer

if TYPE_CHECKING:
    from quadsmith_vm.ir.builtin_signatures import HostFunction

    from ..description.dialect import Dialect


class Library:
    """Built-ins by name, operators, readers and printers. Signatures are read on first use."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self.builtins: dict[str, list[Builtin]] = {}
        for builtin in dialect.library:
            self.builtins.setdefault(builtin.name, []).append(builtin)
        self._named: dict[str, list[Overload]] = {}
        self._operators: dict[Cell | Conversion, Overload] = {}
        self._readers: dict[Type, Overload] = {}
        self._printers: dict[tuple[Type, bool], Overload | None] = {}

    def named(self, name: str) -> list[Overload]:
        if name not in self.builtins:
            return []
        if name not in self._named:
            self._named[name] = [o for b in self.builtins[name] for o in self._overloads(b)]
        return self._named[name]

    def operator(self, entry: Cell | Conversion) -> Overload:
        """The overload for an entry of the cube whose `op` is a built-in."""
        if entry not in self._operators:
            assert isinstance(entry.op, Builtin)
            takes = entry.works_on if isinstance(entry, Cell) else (entry.source,)
            gives = entry.gives if isinstance(entry, Cell) else entry.target
            overload = self._overloads(entry.op.using(takes=takes, gives=gives))[0]
            if len(overload.parameters) != len(takes):
                raise mistake(entry.op, f"must take {len(takes)} arguments to stand in the cube")
            self._operators[entry] = overload
        return self._operators[entry]

    def reader(self, type_: Type) -> Overload:
        if type_ not in self._readers:
            for builtin in [*self._dialect.readers, READERS[type_.storage].using(gives=type_)]:
                overload = self._overloads(builtin)[0]
                if overload.parameters or overload.result.is_array or overload.gives is VOID:
                    raise mistake(builtin, "is a reader, so it takes a Console and gives a scalar")
                if overload.gives is type_:
                    self._readers.setdefault(type_, overload)
        return self._readers[type_]

    def printer(self, type_: Type, is_array: bool) -> Overload | None:
        """What turns a value into text, or prints it. None if the VM can print it as it is."""
        key = type_, is_array
        if key not in self._printers:
            self._printers[key] = self._own_printer(*key) or self._standard_printer(*key)
        return self._printers[key]

    def overloads(self) -> Iterator[Overload]:
        """All of them. Going through them finds every mistake in a signature."""
        cube = self._dialect.cube
        for name in self.builtins:
            yield from self.named(name)
        entries: list[Cell | Conversion] = [*cube.cells, *cube.conversions]
        yield from (self.operator(entry) for entry in entries if isinstance(entry.op, Builtin))
        for type_ in self._dialect.types:
            yield self.reader(type_)
            yield from filter(None, [self.printer(type_, False), self.printer(type_, True)])

    def host_function(self, key: str, signature: str) -> HostFunction | None:
        """The function that an object file names, if the dialect has it."""
        from .vm_adapters import host_functions

        for overload in self.overloads():
            if overload.key == key:
                for host in host_functions(overload).values():
                    if host.signature == signature:
                        return host
        return None

    def _overloads(self, builtin: Builtin) -> list[Overload]:
        return overloads_of(builtin, self._dialect.types)

    def _own_printer(self, type_: Type, is_array: bool) -> Overload | None:
        for builtin in self._dialect.printers:
            for overload in self._overloads(builtin):
                result = overload.result
                gives_text = result.type.storage is str and not result.is_array
                if len(overload.parameters) != 1 or not (gives_text or result.type is VOID):
                    raise mistake(
                        builtin, "is a printer, so it takes a value and gives str or None"
                    )
                value = overload.parameters[0]
                if value.type is type_ and value.is_array == is_array:
                    return overload
        return None

    def _standard_printer(self, type_: Type, is_array: bool) -> Overload | None:
        if is_array:
            scalar = self.printer(type_, False)
            gives_text = scalar and scalar.gives is not VOID and not scalar.context
            builtin = array_printer(scalar.builtin.function if scalar and gives_text else str)
        elif type_.storage in PRINTERS:
            builtin = PRINTERS[type_.storage]
        else:
            return None
        return self._overloads(builtin.using(takes=[type_]))[0]
