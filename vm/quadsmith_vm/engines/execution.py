"""Runs a machine on the engine of the user's choice."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from typing import TYPE_CHECKING

from ..state.machine import Machine
from .dispatch import Dispatcher, Finished
from .interp import Translator

if TYPE_CHECKING:
    from .native import NativeEngine
    from .tracing import Step

ENGINES = ("auto", "interp", "native")
_FIRST_SLICE = 50

EAGER_QUADS = 1_500
"""`native` compiles a program of up to this size before it starts. Compiling all of a larger one
would take seconds, so there it compiles the parts that run often, as `auto` does."""
_QUADS_PER_LOOP = 20


class EngineUnavailable(Exception):
    """The native engine cannot work on this system."""


def native_available() -> bool:
    from importlib.util import find_spec

    return os.name == "posix" and find_spec("llvmlite") is not None


def execute(machine: Machine, engine: str, observe: Callable[[Step], None] | None = None) -> None:
    """Run the program to its end, or raise Trap. What it printed is sent in either case."""
    with ExitStack() as cleanup, suppress(Finished):
        cleanup.callback(machine.output.flush)
        dispatcher = Dispatcher(machine, cleanup.enter_context(closing(Translator(machine))).block)
        cleanup.callback(dispatcher.blocks.clear)
        dispatcher.start()
        native = None
        if engine == "native" and observe is None:
            native = cleanup.enter_context(closing(_native_engine(machine)))
            whole = range(len(machine.program.quads))
            if len(whole) + _QUADS_PER_LOOP * machine.program.loop_count(whole) <= EAGER_QUADS:
                dispatcher.make_block = native.block

        if observe is not None:
            from .tracing import trace

            trace(dispatcher, observe)
        elif engine != "interp":
            # Most runs end within the first slice, and never import the rest.
            dispatcher.run(_FIRST_SLICE)
            if native_available():
                from .auto import Tiering

                cleanup.enter_context(closing(Tiering(dispatcher, native))).run()
        while True:
            dispatcher.run()


def native_listing(machine: Machine) -> tuple[str, str]:
    """The optimised LLVM and the assembly of all the program's functions."""
    Dispatcher(machine, Translator(machine).block).start()
    with closing(_native_engine(machine)) as native:
        return native.listing()


def _native_engine(machine: Machine) -> NativeEngine:
    if not native_available():
        advice = "run `pip install llvmlite` there, or use `--engine interp`"
        raise EngineUnavailable(f"the native engine needs llvmlite, on Linux or macOS; {advice}")
    try:
        from .native import NativeEngine

        return NativeEngine(machine)
    except (ImportError, OSError, MemoryError) as error:
        reason = str(error) or "there is too little memory"
        raise EngineUnavailable(f"the native engine cannot start: {reason}") from error
