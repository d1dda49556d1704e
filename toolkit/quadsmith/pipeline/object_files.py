"""Saves a compiled program, and links a saved one to its dialect's built-ins."""

from __future__ import annotations

import os
from functools import cache

from quadsmith_vm.ir.builtin_signatures import HostFunction
from quadsmith_vm.ir.object_file import ObjectFile, encode
from quadsmith_vm.ir.object_file_reader import read_object_file
from quadsmith_vm.ir.verifier import InvalidProgram

from ..description.dialect import Dialect
from ..diagnostics.source import Source
from ..plugins.registry import dialect_names, load_dialect
from ..prepared.prepared_dialect import language_of
from .compiled import Compiled


def save(compiled: Compiled) -> bytes:
    """The source's folder is left out, so that the bytes are the same wherever it lies."""
    name = "".join(c if c.isprintable() else "?" for c in os.path.basename(compiled.source.name))
    return encode(ObjectFile(compiled.code, compiled.dialect.name, name, compiled.source.text))


def load(data: bytes, dialect: Dialect | None = None) -> Compiled:
    """The verified program. Raises InvalidProgram.

    A file can only name an installed dialect, never a path, so it cannot choose what code runs.
    """

    def dialect_named(name: str) -> Dialect:
        if dialect is None and name not in dialect_names():
            raise InvalidProgram(
                f"its dialect `{name[:40]}` is not installed; give the plugin with --dialect PATH"
            )
        if dialect is not None and dialect.name != name:
            raise InvalidProgram(f"its dialect is `{name[:40]}`, not `{dialect.name}`")
        return dialect or load_dialect(name)

    @cache
    def link(name: str, key: str, signature: str) -> HostFunction | None:
        return language_of(dialect_named(name)).library.host_function(key, signature)

    content = read_object_file(data, link)
    source = Source(content.source, content.source_name)
    return Compiled(content.program, source, dialect_named(content.dialect))
