"""The plugins of this process. Each loads by itself, so a broken one harms no other."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import pluggy

from .builtins import Builtin
from .diagnostics import did_you_mean
from .dialect import Dialect
from .discovery import DIALECTS, EXTENSIONS, entry_points, import_file, plugin_file
from .errors import PluginError, blame
from .hooks import PROJECT, Hooks
from .language import language_of
from .record import fields_of


class Plugin:
    def __init__(self, title: str, load: Callable[[], object]) -> None:
        self.title = title
        self._load = load
        self._manager: pluggy.PluginManager | None = None

    def call(self, hook: str, **arguments: str) -> Any:
        """The plugin's answer, or None. Whatever goes wrong becomes a PluginError with its name."""
        try:
            if self._manager is None:
                manager = pluggy.PluginManager(PROJECT)
                manager.add_hookspecs(Hooks)
                manager.register(self._load())
                manager.check_pending()
                self._manager = manager
            answers = getattr(self._manager.hook, hook)(**arguments)
        except (Exception, SystemExit) as error:
            raise self.failure(blame(error)) from error
        return answers[0] if answers else None

    def failure(self, problem: str) -> PluginError:
        return PluginError(f"the plugin {self.title} cannot be used: {problem}")


class Registry:
    def __init__(self) -> None:
        self.problems: list[str] = []
        """What was wrong with the plugins that have been passed over."""
        self._installed: dict[str, Plugin] = {}
        self._extensions: list[Plugin] = []
        self._dialects: dict[str, Dialect] = {}
        self._owners: dict[Dialect, Plugin] = {}
        self._lock = threading.RLock()
        for point in entry_points():
            plugin = Plugin(f"`{point.name}` of the package {point.distribution}", point.load)
            if point.group == EXTENSIONS:
                self._extensions.append(plugin)
            elif point.group == DIALECTS:
                holder = self._installed.setdefault(point.name, plugin)
                if holder is not plugin:
                    self._note(plugin.failure(f"its name is taken by {holder.title}"))

    @property
    def names(self) -> list[str]:
        return list(self._installed)

    def by_name(self, name: str) -> Dialect:
        """An installed dialect, by its name or an alias, in any letter case."""
        if name in self._installed:
            return self._load(name, self._installed[name], name)
        known = {
            word: dialect
            for dialect in reversed(list(self.working()))
            for word in (*dialect.aliases, dialect.name)
        }
        for word, dialect in known.items():
            if word.lower() == name.lower():
                return dialect
        advice = [*did_you_mean(name, known), f"installed are {', '.join(sorted(self.names))}"]
        raise PluginError(f"there is no dialect named `{name}`; {advice[0]}")

    def by_path(self, path: str) -> Dialect:
        file = plugin_file(path)
        return self._load(file, Plugin(f"at {path}", lambda: import_file(file)), None)

    def by_suffix(self, file_name: str) -> Dialect | None:
        suffix = os.path.splitext(file_name)[1].lower()
        return next((d for d in self.working() if suffix in map(str.lower, d.suffixes)), None)

    def working(self) -> Iterator[Dialect]:
        """The installed dialects that load. The others, and claims that clash, go to `problems`."""
        holders = dict(zip(self.names, self.names, strict=True))
        for name, plugin in self._installed.items():
            try:
                dialect = self._load(name, plugin, name)
            except PluginError as error:
                self._note(error)
                continue
            for word in (*dialect.aliases, *dialect.suffixes):
                if holders.setdefault(word, name) != name:
                    self._note(f"the plugin {plugin.title}: `{word}` is taken by `{holders[word]}`")
            yield dialect

    def answers(self, hook: str, dialect: Dialect) -> list[Any]:
        """What the dialect's own plugin and the extensions answer to a hook about it."""
        owner = self._owners.get(dialect)
        own = [owner.call(hook, dialect=dialect.name)] if owner else []
        added = [answer for _, answer in self._from_extensions(hook, dialect)]
        return [answer for answer in own + added if answer is not None]

    def _load(self, key: str, plugin: Plugin, name: str | None) -> Dialect:
        with self._lock:
            if key not in self._dialects:
                dialect = plugin.call("quadsmith_dialect")
                if not isinstance(dialect, Dialect):
                    raise plugin.failure("it needs `@hookimpl def quadsmith_dialect() -> Dialect`")
                if name is not None and dialect.name != name:
                    raise plugin.failure(
                        f"its dialect is named `{dialect.name}`; the two must agree"
                    )
                try:
                    language_of(dialect)
                except PluginError as error:
                    raise plugin.failure(str(error)) from None
                dialect = self._dialects[key] = self._extended(dialect)
                self._owners[dialect] = plugin
            return self._dialects[key]

    def _extended(self, dialect: Dialect) -> Dialect:
        library = list(dialect.library)
        for plugin, added in self._from_extensions("quadsmith_builtins", dialect):
            taken = {builtin.name for builtin in library}
            for builtin in added if isinstance(added, list | tuple) else [None]:
                if not isinstance(builtin, Builtin):
                    self._note(plugin.failure("`quadsmith_builtins` must give a list of built-ins"))
                elif builtin.name in taken:
                    problem = f"`{dialect.name}` has a built-in `{builtin.name}` already"
                    self._note(f"the plugin {plugin.title}: {problem}")
                else:
                    library.append(builtin)
        if len(library) == len(dialect.library):
            return dialect
        return Dialect(**fields_of(dialect) | {"library": library})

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
