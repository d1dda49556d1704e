"""Reads the program that a command line names."""

from __future__ import annotations

import argparse

from quadsmith.compiled import Compiled, compile_source
from quadsmith.dialect import Dialect
from quadsmith.registry import dialect_from_argument, dialect_names, registry
from quadsmith.source import MAX_SOURCE_BYTES, Source

from .usage import UsageError


def add_dialect_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dialect",
        metavar="D",
        help="a dialect's name, or the path of a plugin (default: by the file's suffix)",
    )


def read_source(path: str, dialect: str | None) -> tuple[Source, Dialect]:
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_SOURCE_BYTES + 1)
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    found = dialect_from_argument(dialect) if dialect else registry().by_suffix(path)
    if found is None:
        names = ", ".join(dialect_names())
        raise UsageError(f"the name {path} does not say its dialect; add --dialect ({names})")
    return Source(content, path), found


def load_program(path: str, dialect: str | None) -> Compiled:
    return compile_source(*read_source(path, dialect))
