"""Reads the program that a command line names: a source file or an object file."""

from __future__ import annotations

import argparse
import os

from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.source import MAX_SOURCE_BYTES, Source
from quadsmith.pipeline.compiled import Compiled, compile_source
from quadsmith.plugins.registry import dialect_from_argument, dialect_names, registry
from quadsmith_vm.ir.verifier import InvalidProgram
from quadsmith_vm.state.decoding import decode

from .usage import UsageError

OBJECT_SUFFIX = ".tkq"

# The same as object_file.MAGIC. Importing that module would slow down every run of a source.
_OBJECT_MAGIC = b"quadsmith-object"


def add_dialect_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dialect",
        metavar="D",
        help="a dialect's name, or the path of a plugin (default: by the file's suffix)",
    )


def chosen_dialect(options: argparse.Namespace) -> Dialect | None:
    return None if options.dialect is None else dialect_from_argument(options.dialect)


def load_program(path: str, dialect: Dialect | None) -> Compiled:
    """Raises CompileError for a source with errors, and UsageError for a file of no use."""
    content = _read(path)
    if content.startswith(_OBJECT_MAGIC) or path.lower().endswith(OBJECT_SUFFIX):
        return _load_object(path, content, dialect)
    return compile_source(*_source(path, content, dialect))


def load_source(path: str, dialect: Dialect | None) -> tuple[Source, Dialect]:
    return _source(path, _read(path), dialect)


def _source(path: str, content: bytes, dialect: Dialect | None) -> tuple[Source, Dialect]:
    # The locale may not know the encoding of the file's name either.
    source = Source(content, decode(os.fsencode(path)))
    if other := source.other_format():
        raise UsageError(f"cannot read {path}: it is {other}, not a program in plain text")
    dialect = dialect or registry().by_suffix(path)
    if dialect is None:
        raise UsageError(f"the name {path} does not say its dialect; {_dialect_advice(source)}")
    return source, dialect


def _read(path: str) -> bytes:
    if os.path.isdir(path):
        raise UsageError(f"cannot read {path}: it is a folder, not a file")
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_SOURCE_BYTES + 1)
            return content + file.read() if content.startswith(_OBJECT_MAGIC) else content
    except FileNotFoundError:
        raise UsageError(f"cannot read {path}: no such file{_near_miss(path)}") from None
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None


def _load_object(path: str, content: bytes, dialect: Dialect | None) -> Compiled:
    from quadsmith.pipeline.object_files import load

    try:
        return load(content, dialect)
    except InvalidProgram as problem:
        raise UsageError(f"cannot load the object file {path}: {problem}") from None


def _near_miss(path: str) -> str:
    from quadsmith.diagnostics.diagnostic import closest

    folder, name = os.path.split(path)
    try:
        found = closest(name, sorted(os.listdir(folder or ".")))
    except OSError:
        return ""
    return f"; did you mean {os.path.join(folder, found)}?" if found else ""


def _dialect_advice(source: Source) -> str:
    from quadsmith.plugins.dialect_guessing import likely_dialect

    if guess := likely_dialect(source.text):
        return f"it looks like `{guess.name}`, so add --dialect {guess.name}"
    return f"add --dialect with one of {', '.join(dialect_names())}"
