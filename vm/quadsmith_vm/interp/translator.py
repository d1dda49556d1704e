"""Turns a block of quads into a Python function."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from ..dispatch import Block, Failed
from ..faults import Reason, explain
from ..machine import Machine
from .block import BlockSource
from .semantics import RULES

_TEMPLATE = """\
def block(frame):
    try:
        {body}
        return {following}, frame
    except BaseException as error:
        raise locate(error, {quad_of_line})
"""
_FIRST_BODY_LINE = 3


class Translator:
    """Makes the blocks of one run."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._namespace: dict[str, Any] = {
            "accept": machine.accept,
            "copysign": math.copysign,
            "end_line": machine.output.end_line,
            "enter": machine.memory.enter,
            "explain": partial(explain, machine.program),
            "inf": math.inf,
            "leave": machine.memory.leave,
            "locate": _locate,
            "poll": machine.poll,
            "steps_left": machine.steps_left,
            "write": machine.output.write,
        }

    def block(self, leader: int) -> Block:
        machine = self._machine
        flow = machine.flow(machine.program.function_at(leader))
        source = BlockSource(machine, flow, self._namespace)
        source.number = leader
        while source.number == leader or source.number not in flow.leaders:
            if machine.limits.max_steps is not None:
                source.fail_if("steps_left[0] <= 0", Reason.STEPS)
                source.add("steps_left[0] -= 1")
            quad = machine.program.quads[source.number]
            RULES[quad.op](source, quad)
            source.number += 1
        text = _TEMPLATE.format(
            body="\n        ".join(source.lines),
            following=source.number,
            quad_of_line=source.name(source.quad_of_line or [leader]),
        )
        exec(compile(text, f"<block at quad {leader}>", "exec"), self._namespace)
        block: Block = self._namespace.pop("block")
        return block

    def close(self) -> None:
        """Blocks and their namespace refer to each other; this frees the run's arrays at once."""
        self._namespace.clear()


def _locate(error: BaseException, quad_of_line: list[int]) -> BaseException:
    """The traceback knows the line, and each line belongs to one quad."""
    if isinstance(error, KeyboardInterrupt) or error.__traceback__ is None:
        return error
    line = (error.__traceback__.tb_lineno or 0) - _FIRST_BODY_LINE
    return Failed(error, quad_of_line[max(0, min(line, len(quad_of_line) - 1))])
