"""A dialect's parser: its grammar joined to its builder."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from parsimonious.expressions import Literal, OneOf, Regex, Sequence

from ..description.builder import Builder
from ..diagnostics.diagnostic import counted, did_you_mean
from ..diagnostics.errors import PluginError, blame
from ..syntax import Module
from .lexicon import Lexicon
from .matching import END_OF_TEXT, End, Pattern, Progress, Rule, match
from .notation import EXPR, OPERAND, Notation
from .parts import Part, PartMaker
from .precedence import Operators

if TYPE_CHECKING:
    from ..description.dialect import Dialect

# A choice of this many is called by its name in errors: "expected a statement".
_MANY_CHOICES = 3


class Parser:
    def __init__(self, dialect: Dialect, notation: Notation, lexicon: Lexicon) -> None:
        self.dialect = dialect
        self.notation = notation
        self.lexicon = lexicon
        self._builder = dialect.builder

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
        self._check_method_names()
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

    def label(self, source: Any) -> str:
        """What errors call a token or a rule: "a name". It is empty for most rules."""
        if isinstance(source, Regex):
            return f"text like /{source.re.pattern}/"
        rule = self.rules[source]
        return _in_words(source) if isinstance(rule, Pattern) else str(rule.label)

    def _token(self, name: str, source: Any) -> Pattern:
        return Pattern(source.re, _in_words(name), self.lexicon, self._method(name, ["the token"]))

    def _define(self, rule: Rule, source: Any) -> None:
        if not hasattr(self._builder, rule.name):
            self._require_no_builder(rule.name, source)
            part = self.parts.part(source)
            rule.body, rule.build = part.expression, part.get
        else:
            members = source.members if isinstance(source, Sequence) else [source]
            rule.body, values = self.parts.sequence(members)
            method = self._method(rule.name, list(map(_describe, values)))
            getters = [value.get for value in values]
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
                needs = f"a method `{name}` that takes {counted(count, 'value')}"
                advice = f"{type(self._builder).__name__} needs {needs}"
                if choice is not source:
                    advice = f"give the choice `{_spelled(choice)}` a rule and a method of its own"
                raise self.notation.mistake(name, f"has no builder: {advice}")

    def _method(self, name: str, values: list[str]) -> Callable[..., Any] | None:
        method, count = getattr(self._builder, name, None), len(values)
        if method is None:
            return None
        code = getattr(method, "__code__", None)
        if code is None or code.co_argcount != count + inspect.ismethod(method):
            try:
                inspect.signature(method).bind(*range(count))
            except TypeError:
                gives = f"gives {counted(count, 'value')} ({', '.join(values) or 'only words'})"
                problem = f"{gives}, which its builder at {_place_of(method)} does not take"
                raise self.notation.mistake(name, problem) from None
        return self._guarded(name)

    def _guarded(self, name: str) -> Callable[..., Any]:
        method = getattr(self._builder, name)

        def build(*values: Any) -> Any:
            try:
                value = method(*values)
            except (RecursionError, MemoryError):
                raise
            except (Exception, SystemExit) as error:
                raise PluginError(f"the builder of `{name}` failed: {blame(error)}") from error
            # A builder may pass on the None of a part that is absent.
            if value is None and None not in values:
                problem = "returned nothing; it needs `return`, with [] for no statement"
                raise PluginError(f"{_place_of(method)}: the builder of `{name}` {problem}")
            return value

        return build

    def _check_method_names(self) -> None:
        rules, builder = self.notation.rules, type(self._builder)
        for name, method in vars(builder).items():
            if inspect.isfunction(method) and not (
                name[0] == "_" or name in rules or hasattr(Builder, name)
            ):
                place = _place_of(method)
                advice = did_you_mean(name, rules) or ["a helper's name begins with `_`"]
                raise PluginError(f"{place}: the grammar has no rule `{name}`; {advice[0]}")


def _place_of(method: Callable[..., Any]) -> str:
    code = getattr(method, "__code__", None)
    return f"{code.co_filename}:{code.co_firstlineno}" if code else repr(method)


def _spelled(sequence: Any) -> str:
    """Its beginning, which is enough to find it by."""
    first = sequence.members[0]
    return f"{first if isinstance(first, str) else first.as_rule()} ..."


def _describe(value: Part) -> str:
    return f"a list of {value.name or 'items'}" if value.is_list else value.name or "a word or part"


def _in_words(rule: str) -> str:
    words = rule.lower().replace("_", " ").strip()
    return f"{'an' if words[:1] in 'aeiou' else 'a'} {words}"
