"""Finds plugins: among the installed packages, or at a path."""

from __future__ import annotations

import importlib
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from types import ModuleType

from ..diagnostics.errors import PluginError
from ..record import Record

DIALECTS, EXTENSIONS = "quadsmith.dialects", "quadsmith.extensions"
CLAIMS = "quadsmith.claims"
"""The shipped dialects' aliases and suffixes, so that none is imported only to ask for them."""

_OUR_DISTRIBUTION = "quadsmith"

_LAYOUTS = ("__init__.py", "*/__init__.py", "src/*/__init__.py", "*.py", "src/*.py")


class EntryPoint(Record):
    group: str
    name: str
    target: str
    distribution: str

    def load(self) -> object:
        module, _, attributes = self.target.partition("[")[0].partition(":")
        found: object = importlib.import_module(module.strip())
        for attribute in filter(None, attributes.strip().split(".")):
            found = getattr(found, attribute)
        return found


def entry_points() -> list[EntryPoint]:
    """Those of our groups, ours first and the others sorted, so the first of a name is stable.

    Importing importlib.metadata alone would use up most of the time that a short run may take, so
    it is asked only where packages lie elsewhere than in plain folders.
    """
    texts = _read_by_importlib() if _has_unusual_packages() else _read_from_folders()
    order = sorted(texts, key=lambda name: (name != _OUR_DISTRIBUTION, name))
    return [point for name in order for point in _declared_in(texts[name], name)]


def _has_unusual_packages() -> bool:
    """Zip files, eggs, or an importer that has packages of its own, as a frozen program's does."""
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_distributions")]
    return len(finders) > 1 or any(
        os.path.isfile(entry) or entry.lower().endswith(".egg") for entry in map(str, sys.path)
    )


def _read_from_folders() -> dict[str, str]:
    texts: dict[str, str] = {}
    for folder in sys.path:
        with suppress(OSError):
            for entry in sorted(os.listdir(folder or ".")):
                if not entry.lower().endswith((".dist-info", ".egg-info")):
                    continue
                name = _normalized(entry.rpartition(".")[0].partition("-")[0])
                if name not in texts:
                    texts[name], path = "", os.path.join(folder, entry, "entry_points.txt")
                    with suppress(OSError), open(path, "rb") as file:
                        texts[name] = file.read().decode(errors="replace")
    return texts


def _read_by_importlib() -> dict[str, str]:
    from importlib.metadata import distributions

    texts = _read_from_folders()
    found: dict[str, str] = {}
    for package in distributions():
        # A damaged package of someone else's must not stop a run.
        with suppress(Exception):
            if "quadsmith." in (text := package.read_text("entry_points.txt") or ""):
                found.setdefault(_normalized(package.metadata["Name"]), text)
    return texts | found


def _normalized(distribution: str) -> str:
    return distribution.lower().replace("-", "_").replace(".", "_")


def _declared_in(text: str, distribution: str) -> Iterator[EntryPoint]:
    group, groups = "", [DIALECTS, EXTENSIONS] + [CLAIMS] * (distribution == _OUR_DISTRIBUTION)
    for line in map(str.strip, text.lstrip("\ufeff").splitlines() if "quadsmith." in text else ()):
        if line.startswith("["):
            group = line.strip("[] ")
        elif group in groups and "=" in line and not line.startswith(("#", ";")):
            name, _, target = line.partition("=")
            yield EntryPoint(group, name.strip(), target.strip(), distribution)


def plugin_file(path: str) -> str:
    """The module of the plugin at a path: a file, a package, or a project that holds one."""
    from glob import escape, glob

    if os.path.isfile(path):
        return os.path.realpath(path)
    if not os.path.isdir(path):
        raise PluginError(f"there is no plugin at {path}: no such file or folder")
    groups = [sorted(glob(os.path.join(escape(path), pattern))) for pattern in _LAYOUTS]
    for files in groups:
        found = list(filter(_defines_dialect, files))
        if len(found) > 1:
            raise PluginError(f"{path} holds several plugins; name one of {', '.join(found)}")
        if found:
            return os.path.realpath(found[0])
    # Importing the package says best what it lacks.
    if groups[0]:
        return os.path.realpath(groups[0][0])
    raise PluginError(f"there is no plugin at {path}: no module there has `quadsmith_dialect`")


def _defines_dialect(file: str) -> bool:
    pattern = rb"(?m)^(def +|from .*|\s*)\bquadsmith_dialect\b"
    with suppress(OSError), open(file, "rb") as stream:
        return re.search(pattern, stream.read()) is not None
    return False


def import_file(file: str) -> ModuleType:
    """Import a module as a part of its package, and with the modules beside it within reach."""
    stem, suffix = os.path.splitext(file)
    if suffix != ".py":
        raise PluginError("a plugin is a Python file, or a folder that holds one")
    folder, name = os.path.split(stem)
    names = [] if name == "__init__" else [name]
    while os.path.isfile(package := os.path.join(folder, "__init__.py")):
        file, (folder, name) = package, os.path.split(folder)
        if not name:
            break
        names.insert(0, name)
    added = [] if folder in sys.path else [folder]
    sys.path += added
    try:
        return importlib.import_module(".".join([_import_top(names[0], file), *names[1:]]))
    finally:
        sys.path[:] = [entry for entry in sys.path if entry not in added]


def _import_top(name: str, file: str) -> str:
    """Import a module or package under its own name, or else under one that hides no other."""
    from importlib.util import module_from_spec, spec_from_file_location

    name = re.sub(r"\W", "_", name)
    while _is_taken(name, file):
        name += "_"
    if name not in sys.modules:
        spec = spec_from_file_location(name, file)
        assert spec and spec.loader
        module = sys.modules[name] = module_from_spec(spec)
        try:
            spec.loader.exec_module(module)
        except BaseException:
            for loaded in [key for key in sys.modules if f"{key}.".startswith(f"{name}.")]:
                del sys.modules[loaded]
            raise
    return name


def _is_taken(name: str, file: str) -> bool:
    from importlib.util import find_spec

    if name in sys.modules:
        other = getattr(sys.modules[name], "__file__", None)
        return other is None or os.path.realpath(other) != file
    spec = find_spec(name)
    if spec is None or spec.origin is None or os.path.realpath(spec.origin) == file:
        return False
    # The plugin being worked on may hide its own installed copy, or it would import parts of that.
    return not any(re.match(rf"{name}\b", point.target) for point in entry_points())
