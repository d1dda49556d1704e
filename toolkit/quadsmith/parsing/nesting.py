"""The limit on nesting, and the room on Python's stack that it takes to reach it."""

from __future__ import annotations

import gc
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .lexicon import Lexicon

MAX_NESTING = 200

# A level of nesting takes some twenty frames in the parser, or more in a wordy grammar.
_RECURSION_LIMIT = 60 * MAX_NESTING
_C_FRAME_BYTES = 700
_WINDOWS_STACK_BYTES = 2_000_000

_lock = threading.Lock()
_users = 0
_saved = (0, False)


def too_deep(text: str, lexicon: Lexicon) -> int | None:
    """The place of the first bracket that opens more than MAX_NESTING deep."""
    if sum(map(text.count, "([{")) <= MAX_NESTING:
        return None
    # What is never closed takes all the rest. Seeking the end of each in turn would be quadratic.
    unclosed = [f"{re.escape(string.quote)}(?s:.*)" for string in lexicon.strings]
    strings = "|".join([lexicon.string_pattern, *unclosed])
    marks = re.compile(rf"({lexicon.comment_finder.opening})|{strings}|([(\[{{])|([)\]}}])")
    depth = position = 0
    while found := marks.search(text, position):
        position = found.end()
        if found.lastindex == 1:
            position = lexicon.comment_finder.end(text, found.start()) or len(text)
        elif found.lastindex == 2:
            depth += 1
            if depth > MAX_NESTING:
                return found.start()
        elif found.lastindex == 3:
            depth = max(0, depth - 1)
    return None


def _further_frames() -> int:
    """Up to Python 3.10 each call also takes some of C's stack, whose end is a crash."""
    if sys.version_info >= (3, 11):
        return _RECURSION_LIMIT
    size = _WINDOWS_STACK_BYTES
    if sys.platform != "win32":
        import resource

        size = resource.getrlimit(resource.RLIMIT_STACK)[0]
    return _RECURSION_LIMIT if size < 0 else min(_RECURSION_LIMIT, size // _C_FRAME_BYTES)


@contextmanager
def room_for_trees() -> Iterator[None]:
    """Allow deep recursion, and pause the cycle collector, which would walk the trees in vain.

    Both settings are the whole process's, so the last thread to leave restores them.
    """
    global _users, _saved
    with _lock:
        if _users == 0:
            _saved = sys.getrecursionlimit(), gc.isenabled()
            sys.setrecursionlimit(_saved[0] + _further_frames())
            gc.disable()
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0:
                sys.setrecursionlimit(_saved[0])
                if _saved[1]:
                    gc.enable()
