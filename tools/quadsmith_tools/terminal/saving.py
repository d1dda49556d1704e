"""Writes a file that is either complete or untouched."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .usage import UsageError


@contextmanager
def replacing(path: str, program: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` if the block ends well. `program` is never replaced."""
    exists = os.path.exists(path)
    if exists and os.path.samefile(path, program):
        raise UsageError(f"cannot write {path}: it is the program itself")
    if not os.path.basename(path) or os.path.isdir(path):
        raise UsageError(f"cannot write {path}: it is a folder, not a file")
    if exists and (not os.path.isfile(path) or path.startswith(("/dev/fd/", "/dev/std"))):
        # A device or a pipe can only be written to.
        with _open(path, "ab", path) as stream:
            yield stream
        return

    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".tk-{os.urandom(6).hex()}")
    try:
        with _open(draft, "xb", path) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if exists:
            os.chmod(draft, os.stat(target).st_mode)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def _open(path: str, mode: str, shown: str) -> BinaryIO:
    try:
        return open(path, mode)  # type: ignore[return-value]
    except OSError as error:
        raise UsageError(f"cannot write {shown}: {error.strerror}") from None
