"""Lowers each function and joins them into a program."""

from __future__ import annotations

from collections.abc import Set
from itertools import accumulate

from quadsmith_vm.ir.addresses import Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Function, Program, Quad
from quadsmith_vm.ir.text_placement import place_text

from ..checking.symbols import FunctionSymbol
from ..checking.tree import CheckedModule
from ..description.dialect import Dialect
from ..types import VOID, RecordType, Type
from . import objects, statements
from .calls import stored_result
from .emitter import Emitter
from .storage import Allocator, Tables
from .values import block

_REGISTERED = (statements,)


def lower(module: CheckedModule, dialect: Dialect) -> Program:
    tables = Tables(module, dialect)
    for variable in module.globals:
        tables.add_variable(tables.globals, variable)
    rows = {symbol: _directory_row(symbol, tables) for symbol in module.bodies}
    for symbol, function in rows.items():
        function.parent = rows[symbol.parent] if symbol.parent else None

    lowered = [(row, _body(symbol, row, tables)) for symbol, row in rows.items()]
    # Writing one helper can ask for another.
    while (done := len(lowered) - len(rows)) < len(tables.helpers):
        lowered.append(_helper(*list(tables.helpers)[done], tables, module.entry))

    entry, types = tables.functions[module.entry], tables.types.table()
    dropped: list[set[int]] = [set()] * len(lowered)
    if dialect.unset_variables:
        from .unset import needless_checks

        methods = {method for heap_type in types for method in heap_type.methods}
        dropped = needless_checks([out for _, out in lowered], entry, methods)
    quads: list[Quad] = []
    for (function, out), needless in zip(lowered, dropped, strict=True):
        function.temporaries, function.start = out.temporaries.addresses, len(quads)
        quads += _numbered(out, needless, function.start)
        function.end = len(quads)
        if dialect.unset_variables:
            _drop_unused_flags(function, quads[function.start :])
    functions = [function for function, _ in lowered]
    variables, constants = tables.globals.addresses, tables.constants.addresses
    program = Program(quads, variables, constants, functions, tables.builtins, entry, types)
    place_text(program)
    return program


def _directory_row(symbol: FunctionSymbol, tables: Tables) -> Function:
    name = f"{symbol.member_of}.{symbol.name}" if symbol.member_of else str(symbol.name)
    function, cells = (
        _row(name, symbol.result, symbol, tables),
        Allocator(Segment.LOCAL, tables.types),
    )
    function.parameters = [tables.add_variable(cells, variable) for variable in symbol.parameters]
    function.locals = [tables.add_variable(cells, variable) for variable in symbol.locals]
    return function


def _row(name: str, gives: Type, place: FunctionSymbol, tables: Tables) -> Function:
    result = tables.types.field("", stored_result(gives))
    function = Function(name, result.kind, gives.name, place.span)
    function.result_heap_type = result.heap_type
    return function


def _body(symbol: FunctionSymbol, function: Function, tables: Tables) -> Emitter:
    out = Emitter(tables, symbol.result)
    own = [v for v in symbol.parameters + symbol.locals if not v.by_reference]
    out.own = {tables.variables[variable] for variable in own}
    block(out, tables.bodies[symbol])
    # Where a value is due, reaching the end is an error, which points at the header.
    end = max(0, symbol.extent[1] - 1)
    out.emit(Op.ENDFUNC, (end, end + 1) if symbol.result is VOID else symbol.span)
    return out


def _helper(
    job: str, record: Type, tables: Tables, main: FunctionSymbol
) -> tuple[Function, Emitter]:
    assert isinstance(record, RecordType)
    out, span = Emitter(tables), main.span
    function = _row(f"{record}.<{job}>", record if job == "new" else VOID, main, tables)
    if job == "new":
        objects.write_new(out, record, span)
    else:
        cells = Allocator(Segment.LOCAL, tables.types)
        function.parameters = [cells.take(record, name, span) for name in ("to", "from")]
        objects.write_copy(out, record, span, *function.parameters)
    out.emit(Op.ENDFUNC, span)
    return function, out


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
