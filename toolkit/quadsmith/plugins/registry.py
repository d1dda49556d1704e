"""The plugins of this process. Each loads by itself, so a broken one harms no other."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ..description.builtins import Builtin
from ..description.dialect import Dialect
from ..diagnostics.diagnostic import did_you_mean
from ..diagnostics.errors import PluginError
from ..prepared.prepared_dialect import language_of
from ..record import replaced
from . import discovery
from .hooks import Plugin


class Registry:
    """Of two plugins that claim one word, a shipped one has it, or else the first by package."""

    def __init__(self) -> None:
        self.problems: list[str] = []
        """What was wrong with the plugins that have been passed over."""
        self._installed: dict[str, Plugin] = {}
        self._extensions: list[Plugin] = []
        self._dialects: dict[str, Dialect] = {}
        self._owners: dict[Dialect, Plugin] = {}
        self._lock = threading.RLock()
        points = discovery.entry_points()
        self._holders = {p.name.lower(): p.target for p in points if p.group == discovery.CLAIMS}
        """The dialect that each word means, as far as is known without loading any."""
        for point in points:
            plugin = Plugin(f"`{point.name}` of the package {point.distribution}", point.load)
            if point.group == discovery.EXTENSIONS:
                self._extensions.append(plugin)
            elif point.group != discovery.DIALECTS:
                continue
            elif holder := self._holders.get(point.name.lower()):
                self._note(plugin.failure(f"its name is taken by {self._installed[holder].title}"))
            else:
                self._holders[point.name.lower()] = point.name
                self._installed[point.name] = plugin

    @property
    def names(self) -> list[str]:
        return list(self._installed)

    def by_name(self, name: str) -> Dialect:
        """An installed dialect, by its name or an alias, in any letter case."""
        if holder := self._holders.get(name.lower()):
            return self._load(holder, self._installed[holder], holder)
        known = self.names
        for dialect in self.working():
            if name.lower() in map(str.lower, dialect.aliases):
                return dialect
            known += dialect.aliases
        advice = [*did_you_mean(name, known), f"installed are {', '.join(sorted(self.names))}"]
        raise PluginError(f"there is no dialect named `{name}`; {advice[0]}")

    def by_path(self, path: str) -> Dialect:
        file = discovery.plugin_file(path)
        return self._load(file, Plugin(f"at {path}", lambda: discovery.import_file(file)), None)

    def by_suffix(self, file_name: str) -> Dialect | None:
        suffix = os.path.splitext(file_name)[1].lower()
        if holder := self._holders.get(suffix):
            return self.by_name(holder)
        claimants = {name for word, name in self._holders.items() if word.startswith(".")}
        others = self._working(name for name in self._installed if name not in claimants)
        return next((d for d in others if suffix in map(str.lower, d.suffixes)), None)

    def working(self) -> Iterator[Dialect]:
        """The installed dialects that load. The others, and claims that clash, go to `problems`."""
        return self._working(self._installed)

    def answers(self, hook: str, dialect: Dialect) -> list[Any]:
        """What the dialect's own plugin and the extensions answer to a hook about it."""
        owner = self._owners.get(dialect)
        own = [owner.call(hook, dialect=dialect.name)] if owner else []
        added = [answer for _, answer in self._from_extensions(hook, dialect)]
        return [answer for answer in own + added if answer is not None]

    def _working(self, names: Iterable[str]) -> Iterator[Dialect]:
        holders = dict(self._holders)
        for name in names:
            plugin = self._installed[name]
            try:
                dialect = self._load(name, plugin, name)
            except PluginError as error:
                self._note(error)
                continue
            for word in (*dialect.aliases, *dialect.suffixes):
                if (holder := holders.setdefault(word.lower(), name)) != name:
                    self._note(f"the plugin {plugin.title}: `{word}` is taken by `{holder}`")
            yield dialect

    def _load(self, key: str, plugin: Plugin, name: str | None) -> Dialect:
        with self._lock:
            if key not in self._dialects:
                dialect = self._dialects[key] = self._extended(_dialect_of(plugin, name))
                self._owners[dialect] = plugin
            return self._dialects[key]

    def _extended(self, dialect: Dialect) -> Dialect:
        """An extension with any mistake adds nothing, so that it cannot break the dialect."""
        for plugin, added in self._from_extensions("quadsmith_builtins", dialect):
            try:
                dialect = _with_builtins(dialect, added)
            except PluginError as error:
                self._note(plugin.failure(str(error)))
        return dialect

    def _from_extensions(self, hook: str, dialect: Dialect) -> Iterator[tuple[Plugin, Any]]:
        for plugin in self._extensions:
            try:
                if (answer := plugin.call(hook, dialect=dialect.name)) is not None:
                    yield plugin, answer
            except PluginError as error:
                self._note(error)

    def _note(self, problem: object) -> None:
        if str(problem) not in self.problems:
            self.problems.append(str(problem))


def _dialect_of(plugin: Plugin, name: str | None) -> Dialect:
    """`name` is that of the entry point, if there is one."""
    dialect = plugin.call("quadsmith_dialect")
    if not plugin.implements("quadsmith_dialect"):
        is_extension = plugin.implements("quadsmith_builtins")
        advice = f"; an extension is installed in the group `{discovery.EXTENSIONS}`" * is_extension
        raise plugin.failure(f"it has no hook `quadsmith_dialect`{advice}")
    if not isinstance(dialect, Dialect):
        raise plugin.failure(f"`quadsmith_dialect` must return a Dialect, not {dialect!r:.60}")
    if name is not None and dialect.name != name:
        raise plugin.failure(f"its dialect is named `{dialect.name}`, unlike its entry point")
    try:
        language_of(dialect)
    except PluginError as error:
        raise plugin.failure(str(error)) from None
    return dialect


def _with_builtins(dialect: Dialect, added: object) -> Dialect:
    if not isinstance(added, list | tuple) or not all(isinstance(b, Builtin) for b in added):
        raise PluginError("`quadsmith_builtins` must return a list of functions with `@builtin`")
    if not added:
        return dialect
    from ..library.vm_adapters import host_functions

    extended = replaced(dialect, library=[*dialect.library, *added])
    for builtin in added:
        if builtin.name in language_of(dialect).library.builtins:
            raise PluginError(f"`{dialect.name}` has a built-in `{builtin.name}` already")
        for overload in language_of(extended).library.named(builtin.name):
            host_functions(overload)
    return extended


@cache
def registry() -> Registry:
    return Registry()


def dialect_names() -> list[str]:
    """The names of the installed dialects, sorted. None of them is loaded for this."""
    return sorted(registry().names)


def load_dialect(dialect: str | os.PathLike[str]) -> Dialect:
    """An installed dialect by its name or alias, or a plugin's folder or file by its Path.

    A string is never taken for a path, so a name from a stranger cannot make code run.
    """
    if isinstance(dialect, str):
        return registry().by_name(dialect)
    return registry().by_path(os.fspath(dialect))


def dialect_from_argument(text: str) -> Dialect:
    """What `--dialect` means: a name if there is one, and otherwise a path."""
    if os.path.basename(text) == text and not text.endswith(".py"):
        try:
            return registry().by_name(text)
        except PluginError:
            if text in registry().names or not os.path.exists(text):
                raise
    return registry().by_path(text)
