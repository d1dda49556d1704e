"""Where the compiler puts each variable and function."""

from __future__ import annotations

from copy import copy

from quadsmith.checking.symbols import FunctionSymbol, VariableSymbol
from quadsmith.checking.tree import CheckedModule
from quadsmith.lowering import lower
from quadsmith.parsing.nesting import room_for_trees
from quadsmith.pipeline.analysis import Analysis
from quadsmith.types import UNKNOWN, VOID
from quadsmith_vm.ir.address_map import AddressMap
from quadsmith_vm.ir.addresses import Span


def addresses(analysis: Analysis, is_sound: bool) -> dict[Span, range]:
    """By the span of its name: a variable's cells, or a function's quads, as `tk quads` has them.

    A program with errors has no quads, but its declarations alone give the variables' cells.
    """
    if analysis.checked is None:
        return {}
    module = analysis.checked if is_sound else _declarations_only(analysis.checked)
    with room_for_trees():
        code = lower(module, analysis.dialect)
    numbers, found = AddressMap(code), dict[Span, range]()
    owned = [cell for function in code.functions for cell in function.parameters + function.locals]
    for cell in code.globals + owned:
        found.setdefault(cell.span, range(numbers[cell], numbers[cell] + cell.cells))
    for function in code.functions if is_sound else []:
        found.setdefault(function.span, range(function.start, function.end))
    return found


def _declarations_only(module: CheckedModule) -> CheckedModule:
    def known(variables: list[VariableSymbol]) -> list[VariableSymbol]:
        return [variable for variable in variables if variable.type not in (UNKNOWN, VOID)]

    def emptied(function: FunctionSymbol) -> FunctionSymbol:
        empty = copy(function)
        empty.result, empty.parent = VOID, None
        empty.parameters, empty.locals = known(function.parameters), known(function.locals)
        return empty

    functions = {function: emptied(function) for function in module.bodies}
    bodies = dict.fromkeys(functions.values(), ())
    return CheckedModule(known(module.globals), {**bodies}, functions[module.entry], {})
