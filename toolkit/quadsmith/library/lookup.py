"""Every Python function that a dialect's programs can reach."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ..description.builtins import Builtin
from ..description.cube import Cell, Conversion
from ..types import INT, STRING, VOID, ArrayType, ClassType, Type
from .overloads import Overload, mistake, overloads_of
from .standard_io import (
    array_printer,
    exit_program,
    fail_program,
    standard_printer,
    standard_reader,
)

if TYPE_CHECKING:
    from quadsmith_vm.ir.builtin_signatures import HostFunction

    from ..description.dialect import Dialect


_LONG_ARRAY = 10_000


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
        self._printers: dict[tuple[Type, bool, bool], Overload | None] = {}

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

    def reader(self, type_: Type) -> Overload | None:
        if type_ not in self._readers:
            standard = standard_reader(type_)
            fallback = [standard.using(gives=type_)] if standard else []
            for builtin in [*self._dialect.readers, *fallback]:
                overload = self._overloads(builtin)[0]
                if overload.parameters or overload.result.is_array or overload.gives is VOID:
                    raise mistake(builtin, "is a reader, so it takes a Console and gives a scalar")
                if overload.gives is type_:
                    self._readers.setdefault(type_, overload)
        return self._readers.get(type_)

    @cached_property
    def exit(self) -> Overload:
        return overloads_of(exit_program, [INT])[0]

    @cached_property
    def fail(self) -> Overload:
        return overloads_of(fail_program, [STRING])[0]

    def printer_of(self, type_: Type) -> Overload | None:
        """For an object, that may be the printer of a class from which its own derives."""
        if type(type_) is ArrayType and type_.shared and not self.printer(type_, False):
            return self.printer(type_.element, True, is_long=True)
        is_long = not 0 < math.prod(type_.shape) <= _LONG_ARRAY
        bases = type_.ancestors() if isinstance(type_, ClassType) else [type_.innermost]
        printers = (self.printer(base, bool(type_.shape), is_long) for base in bases)
        return next(filter(None, printers), None)

    def printer(self, type_: Type, is_array: bool, is_long: bool = False) -> Overload | None:
        """What turns a value into text, or prints it. None if nothing has to, or can."""
        if type(type_) is not Type and type_ not in self._dialect.types:
            return None
        key = type_, is_array, is_long
        if key not in self._printers:
            self._printers[key] = self._own_printer(*key[:2]) or self._standard_printer(*key)
        return self._printers[key]

    def overloads(self) -> Iterator[Overload]:
        """All of them. Going through them finds every mistake in a signature."""
        cube = self._dialect.cube
        for name in self.builtins:
            yield from self.named(name)
        entries: list[Cell | Conversion] = [*cube.cells, *cube.conversions]
        yield from (self.operator(entry) for entry in entries if isinstance(entry.op, Builtin))
        for type_ in self._dialect.types:
            printers = [self.printer(type_, *form) for form in ([False], [True], [True, True])]
            yield from filter(None, [self.reader(type_), *printers])
        yield from (self.exit, self.fail)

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

    def _standard_printer(self, type_: Type, is_array: bool, is_long: bool) -> Overload | None:
        builtin = standard_printer(type_)
        if is_array and type(type_) is Type:
            scalar = self.printer(type_, False)
            gives_text = scalar and scalar.gives is not VOID and not scalar.context
            builtin = array_printer(
                scalar.builtin.function if scalar and gives_text else str, is_long
            )
        types = [*self._dialect.types, STRING] if is_long else self._dialect.types
        return overloads_of(builtin.using(takes=[type_]), types)[0] if builtin else None
