"""Finds plugins: among the installed packages, or at a path."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from types import ModuleType

from .errors import PluginError
from .record import Record

DIALECTS, EXTENSIONS = "quadsmith.dialects", "quadsmith.extensions"
_OUR_DISTRIBUTION = "quadsmith"


class EntryPoint(Record):
    group: str
    name: str
    target: str
    distribution: str

    def load(self) -> object:
        module, _, attributes = self.target.partition(":")
        found: object = importlib.import_module(module.strip())
        for attribute in filter(None, attributes.strip().split(".")):
            found = getattr(found, attribute)
        return found


def entry_points() -> list[EntryPoint]:
    """Those of our groups, ours first and the others sorted, so the first of a name is stable.

    Importing importlib.metadata alone would use up most of the time that a short run may take.
    """
    files: dict[str, str] = {}
    for folder in sys.path:
        with suppress(OSError):
            for entry in sorted(os.listdir(folder or ".")):
                if entry.endswith((".dist-info", ".egg-info")):
                    name = entry.rpartition(".")[0].partition("-")[0].lower()
                    files.setdefault(name, os.path.join(folder, entry, "entry_points.txt"))
    order = sorted(files, key=lambda name: (name != _OUR_DISTRIBUTION, name))
    return [point for name in order for point in _declared_in(files[name], name)]


def _declared_in(path: str, distribution: str) -> Iterator[EntryPoint]:
    try:
        with open(path, "rb") as file:
            text = file.read().decode(errors="replace")
    except OSError:
        return
    group = ""
    for line in map(str.strip, text.splitlines() if "quadsmith." in text else ()):
        if line.startswith("["):
            group = line.strip("[]")
        elif group in (DIALECTS, EXTENSIONS) and "=" in line:
            name, _, target = line.partition("=")
            yield EntryPoint(group, name.strip(), target.strip(), distribution)


def plugin_file(path: str) -> str:
    """The module of the plugin at a path: a file, a package, or a project that holds one."""
    from glob import escape, glob

    if os.path.isfile(path):
        return os.path.realpath(path)
    if not os.path.isdir(path):
        raise PluginError(f"there is no plugin at {path}: no such file or folder")
    for pattern in ("__init__.py", "*/__init__.py", "src/*/__init__.py", "*.py", "src/*.py"):
        for candidate in sorted(glob(os.path.join(escape(path), pattern))):
            with suppress(OSError), open(candidate, "rb") as file:
                if b"quadsmith_dialect" in file.read():
                    return os.path.realpath(candidate)
    raise PluginError(f"there is no plugin at {path}: no module there has `quadsmith_dialect`")


def import_file(file: str) -> ModuleType:
    """Import it under its own name, so that it can import its parts, unless that name is taken."""
    from importlib.util import module_from_spec, spec_from_file_location

    folder, name = os.path.split(os.path.splitext(file)[0])
    name = os.path.basename(folder) if name == "__init__" else name
    while name in sys.modules or name in sys.stdlib_module_names:
        if getattr(sys.modules.get(name), "__file__", None) == file:
            return sys.modules[name]
        name += "_"
    spec = spec_from_file_location(name, file)
    if spec is None or spec.loader is None:
        raise PluginError("a plugin is a Python file, or a folder that holds one")
    module = sys.modules[name] = module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module
