"""The exceptions of the public API."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .diagnostic import Diagnostic


class Error(Exception):
    """The base of Quadsmith's exceptions. If the program is at fault, `diagnostics` says where."""

    diagnostics: Sequence[Diagnostic] = ()


class CompileError(Error):
    """The program has errors, and nothing has run."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(diagnostic.render() for diagnostic in self.diagnostics)


class RunError(Error):
    """The program has stopped with an error. What it had printed and stored is kept."""

    def __init__(
        self,
        diagnostic: Diagnostic,
        output: str,
        globals: Mapping[str, Any],
        pictures: Sequence[Any] = (),
    ) -> None:
        super().__init__(diagnostic, output, globals)
        self.diagnostics = [diagnostic]
        self.output = output
        self.globals = globals
        self.pictures = pictures

    def __str__(self) -> str:
        return self.diagnostics[0].render()


class PluginError(Error):
    """There is no such dialect, or its author has made a mistake."""


def blame(error: BaseException) -> str:
    """An exception from a plugin's code, as one line that names the plugin's file and line."""
    import os
    import traceback

    if isinstance(error, SyntaxError):
        return f"{error.filename}:{error.lineno}: SyntaxError: {error.msg}"
    toolkit = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((toolkit, "<"))
        and not {"pluggy", "importlib"} & set(frame.filename.split(os.sep))
    ]
    place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
    kind = "" if isinstance(error, PluginError) else f"{type(error).__name__}: "
    return f"{place}{kind}{error}"
