"""Report every compile error in the files, and run nothing."""

from __future__ import annotations

import argparse

from quadsmith.analysis import Analysis

from ..programs import add_dialect_argument, read_source
from ..reporting import report
from ..usage import COMPILE_ERROR, SUCCESS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="source files")
    add_dialect_argument(parser)


def run(options: argparse.Namespace) -> int:
    diagnostics = []
    for path in options.files:
        diagnostics += Analysis(*read_source(path, options.dialect)).diagnostics
    report(diagnostics)
    return COMPILE_ERROR if diagnostics else SUCCESS
