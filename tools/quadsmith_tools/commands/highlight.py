"""Write a dialect's syntax grammar for an editor to standard output."""

from __future__ import annotations

import argparse

from quadsmith.plugins.registry import dialect_from_argument
from quadsmith.prepared.prepared_dialect import language_of

from ..highlighting import FORMATS
from ..terminal.usage import SUCCESS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dialect", metavar="D", required=True, help="a dialect's name, or the path of a plugin"
    )
    parser.add_argument(
        "--format",
        choices=list(FORMATS),
        required=True,
        help="vim for Vim and Neovim; textmate, which is JSON, for VS Code",
    )


def run(options: argparse.Namespace) -> int:
    lexicon = language_of(dialect_from_argument(options.dialect)).lexicon
    print(FORMATS[options.format](lexicon.highlighting()), end="")
    return SUCCESS
