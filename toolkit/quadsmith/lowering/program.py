"""Lowers each function and joins them into a program."""

from __future__ import annotations

from collections.abc import Set
from itertools import accumulate

from quadsmith_vm.ir.addresses import Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Function, Program, Quad

from ..checking.symbols import FunctionSymbol
from ..checking.tree import CheckedModule
from ..description.dialect import Dialect
from ..types import VOID, kind_of
from .emitter import Emitter
from .statements import block
from .storage import Allocator, Tables


def lower(module: CheckedModule, dialect: Dialect) -> Program:
    tables = Tables(tuple(dialect.types), dialect.unset_variables)
    for variable in module.globals:
        tables.add_variable(tables.globals, variable)
    numbers = {symbol: number for number, symbol in enumerate(module.bodies)}

    functions, emitters = [], []
    for symbol, body in module.bodies.items():
        function, out = _directory_row(symbol, tables), Emitter(tables, numbers)
        block(out, body)
        # Where a value is due, reaching the end is an error, which points at the header.
        end = max(0, symbol.extent[1] - 1)
        out.emit(Op.ENDFUNC, (end, end + 1) if symbol.result is VOID else symbol.span)
        function.temporaries = out.temporaries.addresses
        functions.append(function)
        emitters.append(out)

    entry = numbers[module.entry]
    dropped: list[set[int]] = [set()] * len(functions)
    if dialect.unset_variables:
        from .unset import needless_checks

        dropped = needless_checks(emitters, entry)
    quads: list[Quad] = []
    for function, out, needless in zip(functions, emitters, dropped, strict=True):
        function.start = len(quads)
        quads += _numbered(out, needless, function.start)
        function.end = len(quads)
        if dialect.unset_variables:
            _drop_unused_flags(function, quads[function.start :])
    constants = tables.constants.addresses
    return Program(quads, tables.globals.addresses, constants, functions, tables.builtins, entry)


def _directory_row(symbol: FunctionSymbol, tables: Tables) -> Function:
    function = Function(str(symbol.name), kind_of(symbol.result), symbol.result.name, symbol.span)
    cells = Allocator(Segment.LOCAL)
    function.parameters = [tables.add_variable(cells, variable) for variable in symbol.parameters]
    function.locals = [tables.add_variable(cells, variable) for variable in symbol.locals]
    return function


def _numbered(out: Emitter, dropped: Set[int], start: int) -> list[Quad]:
    """The quads that stay, with the number of a quad in place of each label."""
    numbers = list(accumulate((n not in dropped for n in range(len(out.quads))), initial=start))
    return [
        quad._replace(target=numbers[out.labels[quad.target]]) if quad.op.jumps else quad
        for number, quad in enumerate(out.quads)
        if number not in dropped
    ]


def _drop_unused_flags(function: Function, quads: list[Quad]) -> None:
    checked = {quad.left for quad in quads if quad.op is Op.CHECK}
    for variable in function.locals:
        if not variable.shape and variable not in checked:
            variable.flags = None
