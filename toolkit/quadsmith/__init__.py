"""Quadsmith: compile and run programs in small languages.

Public are the names here, in `quadsmith.plugin` and in `quadsmith.syntax`. All else is internal.
"""

from quadsmith_vm.limits import Limits

from .diagnostics.diagnostic import Diagnostic
from .diagnostics.errors import CompileError, Error, PluginError, RunError
from .pipeline.api import Program, Result, check, compile
from .plugins.registry import dialect_names, load_dialect

__version__ = "0.1.0"

__all__ = [
    "CompileError",
    "Diagnostic",
    "Error",
    "Limits",
    "PluginError",
    "Program",
    "Result",
    "RunError",
    "check",
    "compile",
    "dialect_names",
    "load_dialect",
]
