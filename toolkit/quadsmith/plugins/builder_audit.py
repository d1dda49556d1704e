"""Finds the builder's method that made a malformed tree. It runs only once the checker met one."""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from types import NoneType, UnionType
from typing import Any

from .. import syntax
from ..description.dialect import Dialect
from ..diagnostics.diagnostic import listed
from ..diagnostics.errors import PluginError
from ..parsing.matching import Progress
from ..parsing.parser import method_name
from ..prepared.prepared_dialect import language_of
from ..record import fields_of, replaced
from ..types import Type

_WORDS = {
    syntax.Expression: "an expression",
    syntax.Node: "a statement",
    Type: "a Type such as INT",
    NoneType: "None",
    str: "a string",
    int: "an int",
}


def audit(dialect: Dialect, text: str) -> None:
    """Parse again, and raise PluginError for the first node with a wrong field, if there is one."""
    builder, auditor = copy(dialect.builder), _Auditor()
    for rule in [*language_of(dialect).notation.rules, "binary", "prefix", "postfix"]:
        name = method_name(dialect.builder, rule)
        if callable(method := getattr(dialect.builder, name, None)):
            setattr(builder, name, auditor.watching(name, method))
    language_of(replaced(dialect, builder=builder)).parser.parse(text, Progress())
    if auditor.finding:
        raise PluginError(auditor.finding)


class _Auditor:
    def __init__(self) -> None:
        self.finding = ""
        self._checked: set[syntax.Node] = set()
        self._makers: dict[int, tuple[object, str]] = {}
        """The rule that first gave each value. Holding the value keeps its id from reuse."""
        self._fields: dict[type, dict[str, Any]] = {}

    def watching(self, rule: str, method: Callable[..., Any]) -> Callable[..., Any]:
        code = getattr(inspect.unwrap(method), "__code__", None)
        place = f"{code.co_filename}:{code.co_firstlineno}: " if code else ""

        def build(*values: Any) -> Any:
            built = method(*values)
            if not self.finding and (problem := next(self._problems(built), "")):
                self.finding = f"{place}the builder of `{rule}` gave {problem}"
            self._makers.setdefault(id(built), (built, rule))
            return built

        return build

    def _problems(self, value: object) -> Iterator[str]:
        if isinstance(value, list | tuple):
            for item in value:
                yield from self._problems(item)
        elif isinstance(value, syntax.Node) and value not in self._checked:
            self._checked.add(value)
            kind = type(value)
            if kind not in self._fields:
                self._fields[kind] = typing.get_type_hints(kind)
            for field, inner in fields_of(value).items():
                yield from self._problems(inner)
                for found, due in _misfits(inner, self._fields[kind][field]):
                    verb = "is" if found is inner else "holds"
                    node = f"{_a(kind.__name__)} whose `{field}` {verb}"
                    yield f"{node} {self._describe(found)}, where {_words(due)} is due"

    def _describe(self, value: object) -> str:
        if isinstance(value, type):
            words = f"the class {value.__name__}"
        elif isinstance(value, str):
            words = f"the text {str(value)[:40]!r}"
        else:
            words = "None" if value is None else _a(type(value).__name__)
        maker = self._makers.get(id(value)) if value is not None else None
        return f"{words} (from `{maker[1]}`)" if maker else words


def _misfits(value: Any, hint: Any) -> Iterator[tuple[object, Any]]:
    """The parts of the value that do not fit the annotation, each with what is due there."""
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, UnionType):
        tries = [list(_misfits(value, part)) for part in parts]
        yield from tries[0] if all(tries) else ()
    elif _is_statements(hint):
        statements = syntax.flatten(value)
        yield from ((item, syntax.Node) for item in statements if not isinstance(item, syntax.Node))
    elif origin is typing.Literal:
        yield from () if value in parts else [(value, hint)]
    elif origin is None:
        yield from () if isinstance(value, hint) else [(value, hint)]
    elif not isinstance(value, list | tuple) or (origin is tuple and len(value) != len(parts)):
        yield value, hint
    else:
        for index, item in enumerate(value):
            yield from _misfits(item, parts[index if origin is tuple else 0])


def _is_statements(hint: Any) -> bool:
    if typing.get_origin(hint) is not Sequence:
        return False
    # Python 3.10 leaves the quoted part of the alias as it is.
    return hint == syntax.Statements or syntax.Node in typing.get_args(typing.get_args(hint)[0])


def _words(hint: Any) -> str:
    if origin := typing.get_origin(hint):
        if origin is typing.Literal:
            return listed([repr(choice) for choice in typing.get_args(hint)])
        return "a pair" if origin is tuple else "a list"
    return _WORDS.get(hint) or _a(hint.__name__)


def _a(noun: str) -> str:
    return f"{'an' if noun[0].lower() in 'aeiou' else 'a'} {noun}"
