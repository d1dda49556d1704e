"""Run a program. It reads standard input and writes standard output."""

from __future__ import annotations

import argparse
import sys

from quadsmith import Limits, running
from quadsmith_vm.engines import ENGINES
from quadsmith_vm.faults import StreamError

from ..programs import add_dialect_argument, load_program
from ..reporting import report
from ..usage import RUN_TIME_ERROR, SUCCESS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a source file")
    add_dialect_argument(parser)
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="auto",
        help="auto (the default) interprets, and moves a long run to native code",
    )


def run(options: argparse.Namespace) -> int:
    compiled = load_program(options.file, options.dialect)
    try:
        with open(0, "rb", buffering=0, closefd=False) as stdin:
            outcome = running.run(compiled, stdin, sys.stdout.buffer, options.engine, Limits())
    except StreamError as error:
        raise error.__cause__ or error from None
    if outcome.error is None:
        return SUCCESS
    report([outcome.error])
    return RUN_TIME_ERROR
