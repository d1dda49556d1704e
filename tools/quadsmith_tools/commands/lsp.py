"""Serve the Language Server Protocol on standard input and output.

An editor starts this command. One server serves the files of every dialect.
"""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import redirect_stdout
from importlib.util import find_spec

from quadsmith.plugins.registry import dialect_from_argument

from ..terminal.programs import add_dialect_argument
from ..terminal.usage import UsageError

_NO_EXTRA = """\
the language server needs pygls 2. In a clone of Quadsmith, run
    pip install ".[lsp]\""""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_dialect_argument(parser)
    parser.add_argument(
        "--stdio", action="store_true", help="changes nothing; some editors always pass it"
    )


def run(options: argparse.Namespace) -> int:
    if find_spec("pygls") is None or find_spec("pygls.lsp.server") is None:
        raise UsageError(_NO_EXTRA)
    from ..lsp.server import Server

    if sys.stdin.isatty():
        print("tk: this command waits for an editor to speak; Ctrl-D ends it", file=sys.stderr)
    # pygls closes the stream that it gets, and a plugin's `print` must not get between messages.
    with open(os.dup(sys.stdout.fileno()), "wb") as to_editor, redirect_stdout(sys.stderr):
        server = Server(dialect_from_argument(options.dialect) if options.dialect else None)
        server.start_io(sys.stdin.buffer, to_editor)
    return server.exit_status
