"""What a program may use."""

from __future__ import annotations

from typing import NamedTuple

MAX_CALL_DEPTH = 1_000_000
MAX_ELEMENTS = 268_435_455
DEFAULT_MEMORY = 4 << 30


class Limits(NamedTuple):
    """Bounds on one run. Passing one is the run-time error `limit-exceeded`."""

    timeout: float | None = None
    """Seconds on the clock, waiting for input included."""
    max_steps: int | None = None
    """Quads executed."""
    max_memory: int | None = None
    """Bytes of variables, text and call frames together; 4 GiB if not given."""
    max_output: int | None = None
    """Bytes printed."""
