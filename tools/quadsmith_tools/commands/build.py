"""Compile a program into an object file, which `tk run` runs without the source."""

from __future__ import annotations

import argparse
import os

from quadsmith.pipeline.object_files import save

from ..terminal.programs import OBJECT_SUFFIX, add_dialect_argument, chosen_dialect, load_program
from ..terminal.saving import replacing
from ..terminal.usage import SUCCESS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a source file")
    add_dialect_argument(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help=f"the file to write (default: FILE with the suffix {OBJECT_SUFFIX})",
    )


def run(options: argparse.Namespace) -> int:
    content = save(load_program(options.file, chosen_dialect(options)))
    output = options.output or os.path.splitext(options.file)[0] + OBJECT_SUFFIX
    with replacing(output, options.file) as file:
        file.write(content)
    return SUCCESS
