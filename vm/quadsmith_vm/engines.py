"""Runs a machine on the engine of the user's choice."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from typing import TYPE_CHECKING

from .dispatch import Dispatcher, Finished
from .interp import Translator
from .machine import Machine

if TYPE_CHECKING:
    from .tracing import Step

ENGINES = ("auto", "interp", "native")


class EngineUnavailable(Exception):
    """The native engine cannot work on this system."""


def native_available() -> bool:
    from importlib.util import find_spec

    return os.name == "posix" and find_spec("llvmlite") is not None


def execute(machine: Machine, engine: str, observe: Callable[[Step], None] | None = None) -> None:
    """Run the program to its end, or raise Trap. What it printed is sent in either case."""
    with ExitStack() as cleanup, suppress(Finished):
        cleanup.callback(machine.output.flush)
        if engine == "native":
            if not native_available():
                raise EngineUnavailable("the native engine needs llvmlite, on Linux or macOS")
            from .native import NativeEngine

            make_block = cleanup.enter_context(closing(NativeEngine(machine))).block
        else:
            make_block = cleanup.enter_context(closing(Translator(machine))).block
        dispatcher = Dispatcher(machine, make_block)
        cleanup.callback(dispatcher.blocks.clear)
        dispatcher.start()

        if observe is not None:
            from .tracing import trace

            trace(dispatcher, observe)
        elif engine == "auto":
            # Most runs end within the first slice, and never import the rest.
            dispatcher.run()
            if native_available():
                from .auto import Tiering

                cleanup.enter_context(closing(Tiering(dispatcher))).run()
        while True:
            dispatcher.run()
