"""Pins what users may rely on: names, arguments, flags, routes and built-ins.

Each line of public_surface.txt is a promise. Adding one is a decision, and none may ever go.
Object files name their built-ins, so those lines also keep stored programs running.
"""

import importlib
import inspect
import pkgutil
from enum import Enum
from pathlib import Path
from typing import get_origin

import quadsmith
from quadsmith import plugin, syntax
from quadsmith.library.vm_adapters import host_functions
from quadsmith.plugins.hooks import Hooks
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith_dialects import libraries
from quadsmith_tools.cli import COMMANDS, parser_for
from quadsmith_tools.playground.server import make_app

PINNED = Path(__file__).with_name("public_surface.txt")

# Users get these from the toolkit, and never construct them.
GIVEN = (
    quadsmith.Program, quadsmith.Diagnostic, quadsmith.Error, plugin.Array, plugin.Builtin,
    plugin.Console, plugin.Checker, plugin.Instance, plugin.Ref, plugin.ArrayType,
    quadsmith.Picture,
)  # fmt: skip


def parameters(thing):
    if fields := getattr(thing, "__match_args__", None):
        defaults = getattr(thing, "_field_defaults", None) or dir(thing)
        return ", ".join(field + "=" * (field in defaults) for field in fields)
    signature = inspect.signature(thing)
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in signature.parameters.values()
        if p.name != "self"
    ]
    return str(inspect.Signature(bare, __validate_parameters__=False))[1:-1].replace("Ellipsis", "")


def members(owner):
    if issubclass(owner, Enum):
        yield from owner.__members__
        return
    for name, member in (inspect.get_annotations(owner) | dict(vars(owner))).items():
        if name.startswith("_") or name in getattr(owner, "__match_args__", ()):
            continue
        yield f"{name}({parameters(member)})" if inspect.isfunction(member) else name


def described(name, thing):
    is_class = inspect.isclass(thing) and not get_origin(thing)
    is_made = is_class and {*GIVEN, Enum}.isdisjoint(thing.__mro__) and (
        inspect.isfunction(thing.__init__) or hasattr(thing, "_fields")
    )  # fmt: skip
    yield f"{name}({parameters(thing)})" if is_made or inspect.isfunction(thing) else name
    if is_class:
        yield from (f"{name}.{member}" for member in members(thing))


def python_names():
    modules = [quadsmith, plugin, syntax]
    for found in pkgutil.iter_modules(libraries.__path__, f"{libraries.__name__}."):
        modules.append(importlib.import_module(found.name))
    for module in modules:
        for name in getattr(module, "__all__", ()):
            yield from described(f"{module.__name__}.{name}", getattr(module, name))
    yield from (f"hook {member}" for member in members(Hooks))


def flags():
    for command in COMMANDS:
        for action in parser_for(command)._actions:
            for flag in action.option_strings or [action.metavar]:
                yield from (f"tk {command} {flag} {c}".strip() for c in action.choices or [""])


def routes():
    for rule in make_app(timeout=1).url_map.iter_rules():
        yield from (f"{method} {rule}" for method in rule.methods - {"HEAD", "OPTIONS"})


def dialects():
    for name in ("stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"):
        dialect = quadsmith.load_dialect(name)
        yield from (f"{name} is {word}" for word in (*dialect.aliases, *dialect.suffixes))
        for overload in language_of(dialect).library.overloads():
            signatures = sorted(host.signature for host in host_functions(overload).values())
            yield f"{name} has {overload.key}: {' '.join(signatures)}"


def surface():
    return {*python_names(), *flags(), *routes(), *dialects()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


def grows_into(old, new):
    """A call may gain optional parameters after its own, and a built-in further signatures."""
    if " has " in old:
        (key, signatures), (new_key, new_signatures) = old.split(": "), new.partition(": ")[::2]
        return key == new_key and set(signatures.split()) <= set(new_signatures.split())
    (name, _, before), (new_name, _, now) = old[:-1].partition("("), new[:-1].partition("(")
    if name != new_name or not old.endswith(")"):
        return False
    before, now = (list(filter(None, text.split(", "))) for text in (before, now))
    kept = all(b in (a, f"{a}=") for a, b in zip(before, now, strict=False))
    return kept and len(now) >= len(before) and all(p[-1] in "=*" for p in now[len(before) :])


def test_every_promise_is_kept():
    today = surface()
    changed = sorted(pinned() - today)
    assert [old for old in changed if not any(grows_into(old, new) for new in today)] == []


def test_only_growth_keeps_a_promise():
    assert grows_into("f(a, b)", "f(a, b=, c=)") and grows_into("d has f(): i", "d has f(): i j")
    for new in ("f(a)", "f(a, b=, c)", "f(b=, a=)", "f(a, b)", "g(a, b=)"):
        assert not grows_into("f(a, b=)", new)
    assert not grows_into("d has f(): i j", "d has f(): i")


def test_nothing_is_public_by_accident():
    assert sorted(surface() - pinned()) == []
