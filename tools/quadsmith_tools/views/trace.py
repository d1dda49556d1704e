"""One line for each quad that a run executes."""

from __future__ import annotations

import io
import os
from typing import Any, BinaryIO, TextIO

from quadsmith.diagnostics.rendering import printable
from quadsmith.pipeline.compiled import Compiled
from quadsmith.pipeline.listing import Data, Listing
from quadsmith_vm.engines.tracing import Step
from quadsmith_vm.ir.addresses import Address, Kind
from quadsmith_vm.ir.opcodes import Op

from .values import spell_briefly

_DEEPEST_INDENT = 20


class Tracer(io.BufferedIOBase):
    """The program's output passes through it. Where both go to one place, such as a terminal, the
    trace can then begin a new line after an item that the program has printed."""

    def __init__(self, compiled: Compiled, output: BinaryIO, stream: TextIO) -> None:
        self._output = output
        self._is_line_open = False
        self._listing = Listing(compiled)
        self._quads = compiled.code.quads
        self._stream = stream

    def write(self, data: Any) -> int:
        self._output.write(data)
        self._output.flush()
        if data and _share_a_file(self._output, self._stream):
            self._is_line_open = not data.endswith(b"\n")
        return len(data)

    def __call__(self, step: Step) -> None:
        op, left, right, made = self._quads[step.number][:4]
        quad = self._listing.quad(step.number, self._quads[step.number])
        words = [
            _operand(quad["left"], step.left, left),
            _operand(quad["right"], step.right, right),
        ]
        if op.jumps:
            is_taken = op is Op.GOTO or bool(step.left) == (op is Op.GOTOT)
            words.append(f"-> {quad['target']}" if is_taken else "(no jump)")
        elif quad["target"] is not None:
            words.insert(0, quad["target"])
        words.append(quad["detail"])
        if quad["result"]:
            # The result of a GOSUB arrives with the callee's RETURN.
            result = quad["result"]
            words += ["=>", result["name"] if op.invokes else _operand(result, step.result, made)]
        indent = "  " * min(step.depth, _DEEPEST_INDENT)
        operands = printable(" ".join(filter(None, words)))
        line = f"line {quad['line']:<4} quad {step.number:<4} {indent}{op.symbol:<7} {operands}"
        print("\n" * self._is_line_open + line.rstrip(), file=self._stream)
        self._is_line_open = False


def _share_a_file(output: BinaryIO, stream: TextIO) -> bool:
    try:
        return os.path.sameopenfile(output.fileno(), stream.fileno())
    except OSError:
        return False


def _operand(operand: Data | None, value: Any, address: Address) -> str:
    if operand is None:
        return ""
    shown = spell_briefly(value, "nil" if address.kind is Kind.REFERENCE else "unset")
    return shown if operand["segment"] == "constant" else f"{operand['name']}={shown}"
