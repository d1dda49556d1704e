"""A dialect's parser: its grammar joined to its builder."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from parsimonious.expressions import Literal, OneOf, Regex, Sequence

from ..diagnostics import counted, did_you_mean
from ..errors import PluginError, blame
from ..lexicon import Lexicon
from ..syntax import Module
from .builder import Builder
from .matching import END_OF_TEXT, End, Pattern, Progress, Rule, match
from .notation import EXPR, OPERAND, Notation
from .parts import PartMaker
from .precedence import Operators

if TYPE_CHECKING:
    from ..dialect import Dialect

# A choice of this many is called by its name in errors: "expected a statement".
_MANY_CHOICES = 3


class Parser:
    def __init__(self, dialect: Dialect, notation: Notation, lexicon: Lexicon) -> None:
        self.notation = notation
        self.lexicon = lexicon
        self._builder = dialect.builder
        self._check_method_names()

        self.rules: dict[str, Any] = {
            name: self._token(name, source) if isinstance(source, Regex) else Rule(name)
            for name, source in notation.rules.items()
        }
        if dialect.operators:
            expr = self.rules[EXPR] = Rule(EXPR)
            expr.body = Operators(dialect.operators, self.rules[OPERAND], lexicon, self._guarded)
            expr.build = attrgetter("value")
        self.parts = PartMaker(self.rules, lexicon)
        for name, source in notation.rules.items():
            if not isinstance(source, Regex):
                self._define(self.rules[name], source)
        self.root = next(iter(notation.rules))
        self._whole = Sequence(self.rules[self.root], End())

    def parse(self, text: str, progress: Progress) -> Module | None:
        """The program's tree. If there is none, `progress` says why."""
        text += END_OF_TEXT
        start = self.lexicon.skip(text).end()  # type: ignore[union-attr]
        node = match(self._whole, text, start, progress)
        if node is None:
            return None
        module = node.children[0].value
        if not isinstance(module, Module):
            problem = f"comes first, so it must build a Module, not {type(module).__name__}"
            raise self.notation.mistake(self.root, problem)
        return module

    def _token(self, name: str, source: Any) -> Pattern:
        return Pattern(source.re, _in_words(name), self.lexicon, self._method(name, 1))

    def _define(self, rule: Rule, source: Any) -> None:
        if not hasattr(self._builder, rule.name):
            self._require_no_builder(rule.name, source)
            part = self.parts.part(source)
            rule.body, rule.build = part.expression, part.get
        else:
            members = source.members if isinstance(source, Sequence) else [source]
            rule.body, values = self.parts.sequence(members)
            method, getters = self._method(rule.name, len(values)), [v.get for v in values]
            assert method
            rule.build = lambda node: method(*[get(node) for get in getters])
            rule.makes_nodes = True
        if isinstance(source, OneOf) and len(source.members) >= _MANY_CHOICES:
            rule.label = _in_words(rule.name)

    def _require_no_builder(self, name: str, source: Any) -> None:
        """A rule can pass on one value. But a keyword would be lost, and that is a mistake."""
        for choice in source.members if isinstance(source, OneOf) else [source]:
            if not isinstance(choice, Sequence):
                continue
            words = {m.literal for m in choice.members if isinstance(m, Literal)}
            count = len(self.parts.sequence(choice.members)[1])
            if count != 1 or words & self.lexicon.keywords:
                builder = type(self._builder).__name__
                needs = f"a method `{name}` that takes {counted(count, 'value')}"
                raise self.notation.mistake(name, f"has no builder: {builder} needs {needs}")

    def _method(self, name: str, count: int) -> Callable[..., Any] | None:
        method = getattr(self._builder, name, None)
        if method is None:
            return None
        code = getattr(method, "__code__", None)
        if code is None or code.co_argcount != count + inspect.ismethod(method):
            try:
                inspect.signature(method).bind(*range(count))
            except TypeError:
                problem = f"gives {counted(count, 'value')}, which its builder does not take"
                place = f" ({code.co_filename}:{code.co_firstlineno})" if code else ""
                raise self.notation.mistake(name, problem + place) from None
        return self._guarded(name)

    def _guarded(self, name: str) -> Callable[..., Any]:
        method = getattr(self._builder, name)

        def build(*values: Any) -> Any:
            try:
                return method(*values)
            except (RecursionError, MemoryError):
                raise
            except Exception as error:
                raise PluginError(f"the builder of `{name}` failed: {blame(error)}") from error

        return build

    def _check_method_names(self) -> None:
        rules, builder = self.notation.rules, type(self._builder)
        for name, method in vars(builder).items():
            if inspect.isfunction(method) and not (
                name[0] == "_" or name in rules or hasattr(Builder, name)
            ):
                place = f"{method.__code__.co_filename}:{method.__code__.co_firstlineno}"
                advice = did_you_mean(name, rules) or ["a helper's name begins with `_`"]
                raise PluginError(f"{place}: the grammar has no rule `{name}`; {advice[0]}")


def _in_words(rule: str) -> str:
    words = rule.lower().replace("_", " ").strip()
    return f"{'an' if words[:1] in 'aeiou' else 'a'} {words}"
