"""Quadsmith: compile and run programs in small languages.

Public are the names here, in `quadsmith.plugin` and in `quadsmith.syntax`. All else is internal.
"""

from typing import Any

from quadsmith_vm.limits import Limits

from .diagnostics.diagnostic import Diagnostic
from .diagnostics.errors import CompileError, Error, PluginError, RunError
from .pipeline.api import Program, Result, check, compile
from .pipeline.pictures import Picture
from .plugins.registry import dialect_names, load_dialect

__version__ = "0.1.0"

__all__ = [
    "CompileError",
    "Diagnostic",
    "Error",
    "Limits",
    "Picture",
    "PluginError",
    "Program",
    "Result",
    "RunError",
    "check",
    "compile",
    "dialect_names",
    "load_dialect",
    "load_ipython_extension",
]


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext quadsmith` calls. It adds the cell magic `%%tk`."""
    from .notebook import install

    install(shell)
