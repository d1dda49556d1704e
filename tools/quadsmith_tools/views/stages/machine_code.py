"""A program's functions as LLVM leaves them after optimising, and as assembly."""

from __future__ import annotations

import io

from quadsmith import Error, Limits
from quadsmith.pipeline.compiled import Compiled
from quadsmith_vm.engines.execution import EngineUnavailable, native_listing
from quadsmith_vm.state.faults import Trap
from quadsmith_vm.state.machine import Machine


def machine_code(compiled: Compiled) -> dict[str, str]:
    """The texts `llvm` and `asm`. Nothing of the program runs."""
    machine = Machine(compiled.code, compiled.bounds, Limits(), io.BytesIO(), io.BytesIO())
    try:
        return dict(zip(("llvm", "asm"), native_listing(machine), strict=True))
    except EngineUnavailable as problem:
        raise Error(str(problem)) from None
    except Trap as trap:
        raise Error(trap.fault.message) from None
