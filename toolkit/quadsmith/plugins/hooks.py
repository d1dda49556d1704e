"""The hooks that a plugin can implement, how they are called, and the version of the API."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any

import pluggy

from ..description.builtins import Builtin
from ..description.dialect import Dialect
from ..diagnostics.diagnostic import did_you_mean
from ..diagnostics.errors import PluginError, blame

PROJECT = "quadsmith"
API_VERSION = 2

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


def require_api(version: int) -> None:
    """Say which version of the plugin API the plugin is written for. Older ones keep working."""
    if type(version) is not int or version < 1:
        raise PluginError(f"`require_api` takes a number such as {API_VERSION}, not {version!r}")
    if version > API_VERSION:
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
    def quadsmith_phrasebook(self, dialect: str) -> str | PathLike[str] | None:
        """The file that says how that dialect spells the programs of the shared suite."""

    @hookspec
    def quadsmith_blocks(self, dialect: str) -> str | PathLike[str] | None:
        """The folder of that dialect's block editor."""


class Plugin:
    """A plugin with a manager of its own, so that it is imported on demand and fails alone."""

    def __init__(self, title: str, load: Callable[[], object]) -> None:
        self.title = title
        self._load = load
        self._manager: pluggy.PluginManager | None = None

    def call(self, hook: str, **arguments: str) -> Any:
        """The plugin's answer, or None. Whatever goes wrong becomes a PluginError with its name."""
        try:
            self._manager = self._manager or _manager_for(self._load())
            answers = getattr(self._manager.hook, hook)(**arguments)
        except (Exception, SystemExit) as error:
            raise self.failure(blame(error) + _version_advice(error)) from error
        return answers[0] if answers else None

    def implements(self, hook: str) -> bool:
        """Whether it has that hook. It must have been called before."""
        return bool(self._manager and getattr(self._manager.hook, hook).get_hookimpls())

    def failure(self, problem: str) -> PluginError:
        return PluginError(f"the plugin {self.title} cannot be used: {problem}")


def _manager_for(module: object) -> pluggy.PluginManager:
    manager = pluggy.PluginManager(PROJECT)
    manager.add_hookspecs(Hooks)
    hooks = list(vars(manager.hook))
    for name, function in vars(module).items():
        code = getattr(function, "__code__", None)
        if code is None or not (name in hooks or name.startswith(f"{PROJECT}_")):
            continue
        place = f"{code.co_filename}:{code.co_firstlineno}"
        options = manager.parse_hookimpl_opts(module, name)
        if options is None and name in hooks:
            raise PluginError(f"{place}: `{name}` needs the decorator `@hookimpl`")
        # A hook of a later version may be marked as optional.
        if options and name not in hooks and not (options["optionalhook"] or options["specname"]):
            advice = did_you_mean(name, hooks) or [f"there are {', '.join(hooks)}"]
            raise PluginError(f"{place}: there is no hook `{name}`; {advice[0]}")
    try:
        manager.register(module)
        manager.check_pending()
    except pluggy.PluginValidationError as error:
        raise PluginError(" ".join(str(error).split())) from None
    return manager


def _version_advice(error: BaseException) -> str:
    """A plugin for a later version may fail on a new name before it can say what it requires."""
    is_import = isinstance(error, ImportError) and f"{error.name}.".startswith(f"{PROJECT}.")
    return f"; this Quadsmith has version {API_VERSION} of the plugin API" * is_import
