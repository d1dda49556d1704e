"""The symbol table: every name that a program declares, scope by scope."""

from __future__ import annotations

from collections.abc import Iterator

from quadsmith.checking.symbols import FunctionSymbol, Symbol, TypeSymbol, VariableSymbol, role_of
from quadsmith.pipeline.analysis import Analysis
from quadsmith.pipeline.compiled import Compiled
from quadsmith.pipeline.listing import Data, Listing
from quadsmith.syntax import is_hidden
from quadsmith_vm.ir.addresses import Span

from .columns import aligned, one_line, place

_GLOBAL = "(global)"


def rows(analysis: Analysis, compiled: Compiled | None) -> Iterator[Data]:
    """A program with errors is not compiled, and so its names have no addresses."""
    addresses = _addresses(compiled) if compiled else {}
    uses: dict[Symbol, set[Span]] = {}
    for span, symbol in analysis.references:
        if not is_hidden(symbol.name) and symbol.span[0] < symbol.span[1]:
            uses.setdefault(symbol, set()).add(span)
    for symbol in sorted(uses, key=_order):
        owner = _owner(symbol)
        yield {
            "scope": owner.name if owner else str(symbol.member_of or _GLOBAL),
            "name": symbol.name,
            "role": role_of(symbol),
            "type": _type(symbol),
            "address": addresses.get(symbol.span, ""),
            "span": symbol.span,
            "uses": sorted(uses[symbol] - {symbol.span}),
        }


def lines(analysis: Analysis, compiled: Compiled | None) -> Iterator[str]:
    columns = ["scope", "name", "role", "type", "address"]
    cells = [
        [*(one_line(row[column]) for column in columns), place(analysis.source, row["span"])]
        for row in rows(analysis, compiled)
    ]
    return aligned([[*columns, "declared"], *cells])


def _owner(symbol: Symbol) -> FunctionSymbol | None:
    if isinstance(symbol, FunctionSymbol):
        return symbol.parent
    return symbol.owner if isinstance(symbol, VariableSymbol) else None


def _order(symbol: Symbol) -> tuple[Span, Span]:
    owner = _owner(symbol)
    return owner.extent if owner else (-1, -1), symbol.span


def _type(symbol: Symbol) -> str:
    if isinstance(symbol, FunctionSymbol):
        return f"({', '.join(map(_type, symbol.parameters))}) -> {symbol.result}"
    return "" if isinstance(symbol, TypeSymbol) and symbol.type is None else str(symbol.type)


def _addresses(compiled: Compiled) -> dict[Span, str]:
    """By the span of its name: a variable's first cell, or a function's first quad."""
    code, listing = compiled.code, Listing(compiled)
    found = {function.span: f"quad {function.start}" for function in code.functions}
    owned = [cell for function in code.functions for cell in function.parameters + function.locals]
    for cell in reversed(code.globals + owned):
        if operand := listing.operand(cell):
            found[cell.span] = str(operand["address"])
    return found
