"""Keeps what parsimonious has read of a grammar file in `__pycache__`, as Python keeps bytecode.

Reading a grammar takes a sixth of a short run. An entry holds the text that it was made from, so it
cannot go stale, and a folder that cannot be written costs only that time.
"""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import parsimonious

T = TypeVar("T")


def cached(path: str, text: str, read: Callable[[], T]) -> T:
    folder, name = os.path.split(path)
    entry = os.path.join(folder, "__pycache__", f"{name}.{sys.implementation.cache_tag}.pickle")
    # Another install of either package may build other objects.
    key = text, os.stat(__file__).st_mtime_ns, os.stat(parsimonious.__file__).st_mtime_ns
    with suppress(Exception), open(entry, "rb") as file:
        if pickle.load(file) == key:
            found: T = pickle.load(file)
            return found
    made, unfinished = read(), f"{entry}.{os.getpid()}"
    with suppress(OSError):
        if not sys.dont_write_bytecode:
            os.makedirs(os.path.dirname(entry), exist_ok=True)
            with open(unfinished, "wb") as new:
                new.write(pickle.dumps(key) + pickle.dumps(made))
            os.replace(unfinished, entry)
    return made
