"""The hooks that a plugin can implement, and the version of the plugin API."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike

import pluggy

from .builtins import Builtin
from .dialect import Dialect
from .errors import PluginError

PROJECT = "quadsmith"
API_VERSION = 1

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


def require_api(version: int) -> None:
    """Say which version of the plugin API the plugin is written for. Older ones keep working."""
    if version not in range(1, API_VERSION + 1):
        raise PluginError(
            f"it is written for version {version} of the plugin API, and this Quadsmith has"
            f" version {API_VERSION}; upgrade Quadsmith"
        )


class Hooks:
    @hookspec
    def quadsmith_dialect(self) -> Dialect | None:
        """The language of a plugin in the entry-point group `quadsmith.dialects`."""

    @hookspec
    def quadsmith_builtins(self, dialect: str) -> Sequence[Builtin] | None:
        """Built-ins that a plugin in the group `quadsmith.extensions` adds to that dialect."""

    @hookspec
    def quadsmith_cases(self, dialect: str) -> Sequence[str | PathLike[str]] | None:
        """Files or folders with conformance cases for that dialect."""

    @hookspec
    def quadsmith_blocks(self, dialect: str) -> str | PathLike[str] | None:
        """The folder of that dialect's block editor."""
