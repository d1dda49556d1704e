"""A built-in as a program sees it: its signature, and the function to call."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple


class Fill(Enum):
    """How an array result goes into its target."""

    EXACT = "exact"
    KEEP_REST = "keep"
    CLEAR_REST = "clear"


class HostFunction(NamedTuple):
    """A Python function that quads can call.

    `signature` has a letter for each argument and a last one for the result, as in `Op`.
    The function first gets one object for each class in `context`, made once per run.
    """

    name: str
    signature: str
    function: Callable[..., Any]
    context: tuple[type, ...] = ()
    fill: Fill = Fill.EXACT
    native: str = ""
    """The name of a form in `native_forms` that gives the same result without Python."""
    key: str = ""
    """Tells the function from all others of its dialect, so that an object file can name it."""
