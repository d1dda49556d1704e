"""Lets Python call the compiled collector, so that the interpreter gains from it too."""

from __future__ import annotations

import ctypes
from typing import Any

from .jit import Linker
from .state import address_of


class CompiledArena:
    """Stands in for those methods of `Arena` that a collection calls."""

    def __init__(self, linker: Linker) -> None:
        number = ctypes.c_int64
        self.allocate = ctypes.PYFUNCTYPE(number, number)(linker.routine("arena.allocate"))
        self.forget = ctypes.PYFUNCTYPE(number)(linker.routine("arena.forget"))
        self._mark_from = ctypes.PYFUNCTYPE(number, number, number)(
            linker.routine("arena.mark_from")
        )

    def mark_from(self, roots: Any, count: int) -> None:
        self._mark_from(address_of(roots), count)
