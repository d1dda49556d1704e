"""Shrinks a program for as long as it keeps showing a difference.

It is greedy, like delta debugging: try a small cut, keep it if the difference stays, and go round
until no cut helps. Statements go first, then branches and loops are opened, then expressions give
way to their parts. Whatever is no longer mentioned goes with them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from typing import Any

from ..neutral import trees as t

Undo = Callable[[], None]
_SIMPLEST: dict[object, tuple[Any, ...]] = {
    t.INT: (0, 1, 2), t.FLOAT: (0.0, 1.0), t.BOOL: (False, True), t.TEXT: ("a",),
}  # fmt: skip
_TARGETS = ("place", "counter", "array", "record", "receiver", "call", "step")


def reduced(program: t.Program, is_interesting: Callable[[t.Program], bool]) -> t.Program:
    """`is_interesting` may raise TimeoutError, to settle for what has been reached."""
    with suppress(TimeoutError):
        before = None
        while before != (before := _size(program)):
            for cuts in (_deletions, _openings, _simplifications, _fewer_parameters):
                program = pruned(program)
                for cut in cuts(program):
                    if (undo := cut()) and not _holds(is_interesting, program, undo):
                        undo()
    return pruned(program)


def _holds(is_interesting: Callable[[t.Program], bool], program: t.Program, undo: Undo) -> bool:
    try:
        return is_interesting(pruned(program))
    except TimeoutError:
        undo()
        raise


def _size(program: t.Program) -> int:
    return sum(1 for _ in t.walk(pruned(program)))


def _blocks(program: t.Program) -> Iterator[t.Block]:
    yield program.main
    for node in t.walk(program):
        yield from (
            getattr(node, name) for name in ("body", "then", "otherwise") if hasattr(node, name)
        )


def _splice(items: list[Any], old: list[Any], new: list[Any]) -> Undo | None:
    """Put `new` in place of `old`, unless an earlier cut has taken some of that."""
    if not all(item in items for item in old):
        return None
    before, start = list(items), items.index(old[0])
    items[:] = [*before[:start], *new, *(item for item in before[start:] if item not in old)]
    return partial(items.__setitem__, slice(None), before)


def _deletions(program: t.Program) -> Iterator[Callable[[], Undo | None]]:
    bodies = [node.body for node in t.walk(program) if isinstance(node, t.Function)]
    results = [body[-1] for body in bodies if body and isinstance(body[-1], t.Return)]
    for block in _blocks(program):
        size = len(block)
        while size:
            # No run can tell that an element of a lent array is unset, so those values stay.
            loose = [s for s in block if s not in results and not _fills_array(s)]
            for start in reversed(range(0, len(loose), size)):
                yield partial(_splice, block, loose[start : start + size], [])
            size //= 2


def _fills_array(statement: t.Statement) -> bool:
    return isinstance(statement, t.Initialise) and bool(getattr(statement.place, "indexes", ()))


def _openings(program: t.Program) -> Iterator[Callable[[], Undo | None]]:
    for block in _blocks(program):
        for node in list(block):
            inner = [getattr(node, name, None) for name in ("then", "otherwise", "body")]
            yield from (partial(_splice, block, [node], part) for part in inner if part)
            calls = [part for part in t.walk(node) if isinstance(part, t.Call)]
            if calls and not isinstance(node, t.Perform | t.Return):
                yield partial(_splice, block, [node], [t.Perform(calls[0])])
            values = [getattr(node, name, None) for name in ("condition", "value")]
            if not isinstance(node, t.Return):
                yield from (partial(_splice, block, [node], [t.Print([v])]) for v in values if v)


def _simplifications(program: t.Program) -> Iterator[Callable[[], Undo | None]]:
    def put(store: Callable[[Any], None], old: t.Expression, new: t.Expression) -> Undo:
        store(new)
        return partial(store, old)

    for node in t.walk(program):
        for part in fields(node):
            held = getattr(node, part.name)
            for position in range(len(held)) if isinstance(held, list) else [None]:
                store = partial(setattr, node, part.name)
                load = partial(getattr, node, part.name)
                if position is not None:
                    store, load = (
                        partial(held.__setitem__, position),
                        partial(held.__getitem__, position),
                    )
                if isinstance(old := load(), t.Expression) and part.name not in _TARGETS:
                    choices = _simpler(old, isinstance(node, t.Print))
                    yield from (partial(put, store, old, new) for new in choices if load() is old)


def _simpler(node: t.Expression, any_type: bool) -> list[t.Expression]:
    if isinstance(node, t.Literal):
        return []
    parts = getattr(node, "operands", None) or getattr(node, "arguments", [])
    literals = [t.Literal(value) for value in _SIMPLEST.get(node.type, ())]
    return [*(part for part in parts if any_type or part.type == node.type), *literals]


def _fewer_parameters(program: t.Program) -> Iterator[Callable[[], Undo | None]]:
    def drop(function: t.Function, parameter: t.Variable) -> Undo:
        calls = [n for n in t.walk(program) if isinstance(n, t.Call) and n.name == function.name]
        lists: list[list[Any]] = [function.parameters, *(c.arguments for c in dict.fromkeys(calls))]
        position = function.parameters.index(parameter)
        taken = [items.pop(position) for items in lists]

        def undo() -> None:
            for items, item in zip(lists, taken, strict=True):
                items.insert(position, item)

        return undo

    for function in program.functions:
        used = _used_variables([*function.body, *function.functions])
        yield from (partial(drop, function, p) for p in list(function.parameters) if p not in used)


def _used_variables(nodes: list[Any]) -> set[t.Variable]:
    first_values = {n.place for n in t.walk(nodes) if isinstance(n, t.Initialise)}
    return {n.variable for n in t.walk(nodes) if isinstance(n, t.Place) and n not in first_values}


def pruned(program: t.Program) -> t.Program:
    """A copy without the functions, variables and records that nothing uses."""
    nested = [inner for function in program.functions for inner in function.functions]
    waiting, called = [program.main], set[str]()
    for block in waiting:
        names = {node.name for node in t.walk(block) if isinstance(node, t.Call)} - called
        waiting += [f.body for f in program.functions + nested if f.name in names]
        called |= names
    nodes = [statement for block in waiting for statement in block]
    used = _used_variables(nodes)

    def kept(block: t.Block) -> t.Block:
        first = [s for s in block if isinstance(s, t.Initialise) and isinstance(s.place, t.Place)]
        unused = [s for s in first if getattr(s.place, "variable", None) not in used]
        return [statement for statement in block if statement not in unused]

    def functions(given: list[t.Function]) -> list[t.Function]:
        return [
            replace(
                f,
                locals=[v for v in f.locals if v in used],
                functions=functions(f.functions),
                body=kept(f.body),
            )
            for f in given
            if f.name in called
        ]

    types = {v.type for v in used} | {n.type for n in t.walk(nodes) if isinstance(n, t.Create)}
    records = [record for record in program.records if record.name in types]
    reads = any(isinstance(node, t.Read) for node in t.walk(nodes))
    variables = [variable for variable in program.globals if variable in used]
    main, lines = kept(program.main), program.input if reads else []
    return t.Program(records, variables, functions(program.functions), main, lines)
