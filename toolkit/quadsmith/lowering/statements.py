"""Lowers statements."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar

from quadsmith_vm.ir.addresses import NOTHING
from quadsmith_vm.ir.opcodes import Op

from ..checking import tree
from ..library.overloads import Overload
from ..types import Type
from .emitter import Emitter
from .expressions import apply, fill, jump_if, locate, value_of, values_of
from .places import Location

Rule = TypeVar("Rule", bound=Callable[..., None])
_RULES: dict[type, Callable[[Emitter, Any], None]] = {}

# Separators and formatted numbers are no values of the program, so their type has no name.
_PRINTED = Type("", str)


def lowers(node_class: type) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        _RULES[node_class] = rule
        return rule

    return register


def block(out: Emitter, statements: tree.Block) -> None:
    for statement in statements:
        _RULES[type(statement)](out, statement)


@lowers(tree.Evaluate)
def evaluate(out: Emitter, node: tree.Evaluate) -> None:
    if isinstance(node.value, tree.Apply) and node.value.shape is tree.OPEN:
        apply(out, node.value, NOTHING)
    else:
        value_of(out, node.value)


@lowers(tree.Store)
def store(out: Emitter, node: tree.Store) -> None:
    location, value = locate(out, node.target), node.value
    if isinstance(value, tree.Elements):
        fill(out, location, value)
    elif isinstance(value, tree.Apply) and value.shape and _gives_whole_array(value):
        # The built-in has computed all its result before the VM stores any of it.
        is_whole = location.offset is NOTHING
        array = apply(out, value, location.load())
        if not is_whole:
            location.store(array)
    else:
        location.store(value_of(out, value))


def _gives_whole_array(value: tree.Apply) -> bool:
    return isinstance(value.operation, Overload) and not value.each


@lowers(tree.Reset)
def reset(out: Emitter, node: tree.Reset) -> None:
    symbol, variable = node.variable, out.tables.variables[node.variable]
    if symbol.shape:
        never_written = out.temporary(symbol.type, symbol.shape, node.span)
        Location(out, variable, symbol.type, node.span).store(never_written)
    else:
        zero = out.tables.constant(variable.kind.zero, symbol.type)
        out.emit(Op.MOVE, node.span, zero, result=variable)


@lowers(tree.Branch)
def branch(out: Emitter, node: tree.Branch) -> None:
    end = out.label()
    for number, (condition, body) in enumerate(node.arms, 1):
        following = out.label()
        jump_if(out, condition, False, following)
        block(out, body)
        if number < len(node.arms) or node.otherwise:
            out.jump(Op.GOTO, _last_span(out), end)
        out.place(following)
    block(out, node.otherwise)
    out.place(end)


@lowers(tree.Repeat)
def repeat(out: Emitter, node: tree.Repeat) -> None:
    start, step, end = out.place(out.label()), out.label(), out.label()
    if node.condition is not None and node.test_first:
        jump_if(out, node.condition, False, end)
    out.loops.append((step, end))
    block(out, node.body)
    out.loops.pop()
    out.place(step)
    block(out, node.step)
    if node.condition is not None and not node.test_first:
        jump_if(out, node.condition, True, start)
    else:
        out.jump(Op.GOTO, node.condition.span if node.condition else node.span, start)
    out.place(end)


@lowers(tree.Each)
def each(out: Emitter, node: tree.Each) -> None:
    # A variable or row is not copied, so the loop sees what its body writes there.
    if isinstance(node.array, tree.Place):
        array = locate(out, node.array)
    else:
        array = Location(out, value_of(out, node.array), node.array.type, node.array.span)
    with out.counting(node.array.shape[0], node.array.span) as offset:
        locate(out, node.target).store(array.element(offset).load())
        block(out, node.body)


@lowers(tree.Jump)
def jump(out: Emitter, node: tree.Jump) -> None:
    step, end = out.loops[-1]
    out.jump(Op.GOTO, node.span, end if node.leaves else step)


@lowers(tree.Leave)
def leave(out: Emitter, node: tree.Leave) -> None:
    out.emit(Op.RETURN, node.span, NOTHING if node.value is None else value_of(out, node.value))


@lowers(tree.Write)
def write(out: Emitter, node: tree.Write) -> None:
    values = [value for value, _ in node.items]
    lazily = (value_of(out, value) for value in values)
    addresses = values_of(out, values) if node.evaluate_first else lazily
    separator = out.tables.constant(node.separator, _PRINTED)
    for address, (value, printer) in zip(addresses, node.items, strict=True):
        if printer is not None:
            text = out.temporary(_PRINTED, (), value.span) if printer.gives.storage is str else None
            address = out.call(printer, value.span, [address], text or NOTHING)
        if address is not NOTHING:
            out.emit(Op.WRITE, value.span, address, separator)
    if node.end_line:
        if not node.items:
            nothing = out.tables.constant("", _PRINTED)
            out.emit(Op.WRITE, node.span, nothing, nothing)
        out.emit(Op.NEWLINE, _last_span(out))


@lowers(tree.Input)
def read(out: Emitter, node: tree.Input) -> None:
    def read_into(scalar: Location) -> None:
        result = out.temporary(scalar.type, (), node.span)
        scalar.store(out.call(node.reader, node.span, [], result))

    location = locate(out, node.target)
    block(out, node.prompt)
    if not location.shape:
        read_into(location)
        return
    with out.counting(math.prod(location.shape), node.span) as offset:
        read_into(location.element(offset))


def _last_span(out: Emitter) -> tuple[int, int]:
    """For a quad that has no text of its own: listings then keep it under the same line."""
    return out.quads[-1].span
