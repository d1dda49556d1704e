"""Report every compile error in the files, and run nothing."""

from __future__ import annotations

import argparse
import sys

from quadsmith import CompileError, Diagnostic

from ..terminal.programs import add_dialect_argument, chosen_dialect, load_program
from ..terminal.reporting import report
from ..terminal.usage import COMPILE_ERROR, SUCCESS, WRONG_USE, UsageError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="source files or object files")
    add_dialect_argument(parser)
    parser.add_argument(
        "--format",
        choices=("text", "json"),
        default="text",
        help="text on standard error (the default), or a JSON list on standard output",
    )


def run(options: argparse.Namespace) -> int:
    dialect = chosen_dialect(options)
    diagnostics: list[Diagnostic] = []
    all_read = True
    for path in options.files:
        try:
            load_program(path, dialect)
        except CompileError as error:
            diagnostics += error.diagnostics
        except UsageError as error:
            # One bad file among a class's hundred must not hide the errors of the others.
            print(f"tk: {error}", file=sys.stderr)
            all_read = False
    if options.format == "json":
        import json

        print(json.dumps([d.to_json() for d in diagnostics], indent=2))
    else:
        report(diagnostics)
    return WRONG_USE if not all_read else COMPILE_ERROR if diagnostics else SUCCESS
