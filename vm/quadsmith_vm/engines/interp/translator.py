"""Turns a block of quads into a Python function."""

from __future__ import annotations

import math
from functools import partial
from itertools import repeat
from typing import Any

from ...ir.kinds import Kind
from ...state.arrays import allocate
from ...state.faults import explain
from ...state.machine import Machine
from ...state.memory import Frame
from ..dispatch import Block, Failed
from .block import BlockSource
from .control import Control

_TEMPLATE = """\
def block(frame):
    try:
        {body}
    except BaseException as error:
        raise locate(error, {quad_of_line}, frame)
"""
_FIRST_BODY_LINE = 3


class Translator:
    """Makes the blocks of one run."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._namespace: dict[str, Any] = {
            "accept": machine.accept,
            "allocate": allocate,
            "binary32": allocate(Kind.FLOAT32, 1),
            "copysign": math.copysign,
            "end_line": machine.output.end_line,
            "enter": machine.memory.enter,
            "explain": partial(explain, machine.program),
            "floor": math.floor,
            "inf": math.inf,
            "leave": machine.memory.leave,
            "locate": _locate,
            "poll": machine.poll,
            "repeat": repeat,
            "steps_left": machine.steps_left,
            "write": machine.output.write,
        }

    def block(self, leader: int) -> Block:
        machine = self._machine
        flow = machine.flow(machine.program.function_at(leader))
        if machine.memory.has_heap and "heap" not in self._namespace:
            self._namespace |= _heap_names(machine)
        source = BlockSource(machine, flow, self._namespace)
        Control(source, leader).write()
        text = _TEMPLATE.format(
            body="\n        ".join(source.lines),
            quad_of_line=source.name(source.quad_of_line),
        )
        exec(compile(text, f"<block at quad {leader}>", "exec"), self._namespace)
        block: Block = self._namespace.pop("block")
        return block

    def close(self) -> None:
        """Blocks and their namespace refer to each other; this frees the run's arrays at once."""
        self._namespace.clear()


def _heap_names(machine: Machine) -> dict[str, Any]:
    heap = machine.memory.heap
    return {
        "character": heap.arena.character,
        "elements": heap.elements,
        "field": heap.field,
        "halves": heap.halves,
        "heap": heap,
        "partial": partial,
        "roots": machine.roots,
        "single": heap.arena.single,
        "text": heap.text,
    }


def _locate(error: BaseException, quad_of_line: list[int], frame: Frame) -> BaseException:
    """The traceback knows the line, and each line belongs to one quad."""
    if isinstance(error, KeyboardInterrupt) or error.__traceback__ is None:
        return error
    line = (error.__traceback__.tb_lineno or 0) - _FIRST_BODY_LINE
    return Failed(error, quad_of_line[max(0, min(line, len(quad_of_line) - 1))], frame)
