"""What names stand for."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Shape, Span

from ..types import Type


class VariableSymbol:
    """A variable. Its `owner` is None if it is global."""

    __slots__ = ("is_parameter", "name", "owner", "shape", "span", "type")

    def __init__(
        self, name: str, type_: Type, shape: Shape, span: Span, owner: FunctionSymbol | None
    ) -> None:
        self.name = name
        self.type = type_
        self.shape = shape
        self.span = span
        self.owner = owner
        self.is_parameter = False


class FunctionSymbol:
    """A function. `span` is that of its name, and `extent` that of all its text."""

    def __init__(self, name: str, result: Type, span: Span, extent: Span) -> None:
        self.name = name
        self.result = result
        self.span = span
        self.extent = extent
        self.parameters: list[VariableSymbol] = []
        self.locals: list[VariableSymbol] = []


Symbol = VariableSymbol | FunctionSymbol
