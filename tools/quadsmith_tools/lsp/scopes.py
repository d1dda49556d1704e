"""Where in the text a variable can be used. The checker knows that only while it is there."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import pairwise

from quadsmith import syntax
from quadsmith.checking.symbols import VariableSymbol
from quadsmith.pipeline.analysis import Analysis
from quadsmith.syntax import flatten
from quadsmith_vm.ir.addresses import Span


class Scopes:
    def __init__(self, analysis: Analysis) -> None:
        nodes = list(syntax.walk(analysis.module))
        self._block_ends: dict[Span, int] = {}
        self.extents: dict[Span, Span] = {}
        """All the text of a type's declaration, by the span of its name."""
        for node in nodes:
            if isinstance(node, syntax.Class | syntax.DeclareType):
                self.extents[syntax.place_of(node.name, node)] = node.span
            for block, end in [
                *_scopes(node),
                *(_blocks(node) if analysis.dialect.block_scopes else ()),
            ]:
                for item in flatten(block):
                    if isinstance(item, syntax.Declare):
                        self._block_ends[syntax.place_of(item.name, item)] = end

    def reach(self, variable: VariableSymbol) -> Span:
        """From its declaration to the end of its block, its function or the text."""
        end = variable.owner.extent[1] if variable.owner else sys.maxsize
        return variable.span[0], self._block_ends.get(variable.span, end)


def _scopes(node: syntax.Node) -> Iterator[tuple[syntax.Statements, int]]:
    if isinstance(node, syntax.Block | syntax.Compound):
        yield node.body, node.span[1]
    elif isinstance(node, syntax.Let):
        yield node.declarations, node.span[1]
    elif isinstance(node, syntax.For | syntax.ForEach):
        yield [node.variable], node.span[1]


def _blocks(node: syntax.Node) -> Iterator[tuple[syntax.Statements, int]]:
    """A block is only a list, with no span. It ends where the next part of its node begins."""
    if isinstance(node, syntax.Loop | syntax.For | syntax.ForEach):
        yield node.body, node.span[1]
    elif isinstance(node, syntax.If):
        parts = [*node.arms, (next(flatten(node.otherwise), None), node.otherwise or ())]
        for (_, block), (following, _) in pairwise([*parts, (None, ())]):
            yield block, node.span[1] if following is None else following.span[0]
