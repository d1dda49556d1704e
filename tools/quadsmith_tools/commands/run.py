"""Run a program. It reads standard input and writes standard output."""

from __future__ import annotations

import argparse
import io
import sys
from typing import BinaryIO, cast

from quadsmith import Limits
from quadsmith.pipeline import running
from quadsmith.pipeline.compiled import Compiled
from quadsmith_vm.engines.execution import ENGINES
from quadsmith_vm.state.faults import StreamError

from ..terminal.programs import add_dialect_argument, chosen_dialect, load_program
from ..terminal.quantities import count, seconds, size
from ..terminal.reporting import report
from ..terminal.usage import RUN_TIME_ERROR


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a source file or an object file")
    add_dialect_argument(parser)
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="auto",
        help="auto (the default) interprets, and moves a long run to native code",
    )
    parser.add_argument(
        "--trace",
        action="store_true",
        help="interpret, and show each executed quad with its values on standard error",
    )
    parser.add_argument("--vars", metavar="FILE", help="write the final globals there, as JSON")
    parser.add_argument("--pictures", metavar="DIR", help="save the pictures there, as SVG")
    limit = parser.add_argument_group("limits", "A SIZE is in bytes, or ends in K, M or G.")
    limit.add_argument("--timeout", type=seconds, metavar="SECONDS", help="time on the clock")
    limit.add_argument("--max-steps", type=count, metavar="N", help="quads executed")
    limit.add_argument(
        "--max-memory", type=size, metavar="SIZE", help="variables, text and calls (default: 4G)"
    )
    limit.add_argument("--max-output", type=size, metavar="SIZE", help="bytes printed")


def run(options: argparse.Namespace) -> int:
    compiled = load_program(options.file, chosen_dialect(options))
    if options.pictures is not None:
        from ..terminal.pictures import make_folder

        make_folder(options.pictures)
    if options.vars is None:
        outcome = _execute(compiled, options)
    else:
        from ..terminal.saving import replacing
        from ..views.variables import variables

        # Opened first, so that a path that cannot be written does not cost a long run.
        with replacing(options.vars, options.file) as file:
            outcome = _execute(compiled, options)
            file.writelines(text.encode() for text in variables(outcome.globals.stored))
    if options.pictures is not None:
        from ..terminal.pictures import save_pictures

        save_pictures(outcome, options.pictures, options.file)
    return outcome.exit_status if outcome.error is None else RUN_TIME_ERROR


def _execute(compiled: Compiled, options: argparse.Namespace) -> running.Outcome:
    limits = Limits(options.timeout, options.max_steps, options.max_memory, options.max_output)
    stdout, tracer = sys.stdout.buffer, None
    if options.trace:
        from ..views.trace import Tracer

        tracer = Tracer(compiled, stdout, sys.stderr)
        stdout = cast(BinaryIO, tracer)
    try:
        with _standard_input() as stdin:
            outcome = running.run(compiled, stdin, stdout, options.engine, limits, tracer)
    except StreamError as error:
        raise error.__cause__ or error from None
    if outcome.error is not None:
        report([outcome.error])
    return outcome


def _standard_input() -> BinaryIO:
    """Unbuffered, so that a time limit also ends the wait for input. A closed one is empty."""
    return io.BytesIO() if sys.__stdin__ is None else open(0, "rb", buffering=0, closefd=False)
