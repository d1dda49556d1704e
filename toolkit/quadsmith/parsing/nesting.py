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

# A level of nesting takes some twenty frames in parsimonious, or more in a wordy grammar.
_RECURSION_LIMIT = 60 * MAX_NESTING

_lock = threading.Lock()
_users = 0
_saved = (0, False)


def too_deep(text: str, lexicon: Lexicon) -> int | None:
    """The place of the first bracket that opens more than MAX_NESTING deep."""
    if sum(map(text.count, "([{")) <= MAX_NESTING:
        return None
    depth = 0
    # What is never closed takes all the rest. Seeking the end of each in turn would be quadratic.
    openers = [c.open for c in lexicon.comments] + [s.quote for s in lexicon.strings]
    unclosed = [f"{re.escape(opener)}(?s:.*)" for opener in openers]
    skipped = [lexicon.comment_pattern, lexicon.string_pattern, *unclosed]
    pattern = "|".join([*skipped, r"([(\[{])|([)\]}])"])
    for found in re.finditer(pattern, text):
        if found.lastindex == 1:
            depth += 1
            if depth > MAX_NESTING:
                return found.start()
        elif found.lastindex == 2:
            depth = max(0, depth - 1)
    return None


@contextmanager
def room_for_trees() -> Iterator[None]:
    """Allow deep recursion, and pause the cycle collector, which would walk the trees in vain.

    Both settings are the whole process's, so the last thread to leave restores them.
    """
    global _users, _saved
    with _lock:
        if _users == 0:
            _saved = sys.getrecursionlimit(), gc.isenabled()
            sys.setrecursionlimit(_saved[0] + _RECURSION_LIMIT)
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
