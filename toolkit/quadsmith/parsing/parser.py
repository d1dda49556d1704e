"""A dialect's parser: its grammar joined to its builder."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from keyword import iskeyword
from typing import TYPE_CHECKING, Any

from parsimonious.expressions import Literal, OneOf, Regex, Sequence

from ..description.builder import Builder
from ..diagnostics.diagnostic import counted, did_you_mean
from ..diagnostics.errors import PluginError, blame
from ..syntax import Module
from .layout import MarkedText
from .lexicon import Lexicon
from .matching import DROP, KEEP, InOrder, Parse, Progress, Rule
from .nesting import room_for_trees
from .notation import EXPR, OPERAND, Notation, layout_kind
from .parts import Part, PartMaker, pattern_label
from .precedence import Operators
from .spelling import composed
from .terminals import LAYOUT_LABELS, EndOfFile, Pattern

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
        self.parts = PartMaker(self.rules, lexicon)
        for name, source in notation.rules.items():
            if not isinstance(source, Regex):
                self._define(self.rules[name], source)
        self._check_method_names()
        self.root = next(iter(notation.rules))
        self._whole = InOrder([(self.rules[self.root], KEEP), (EndOfFile(), DROP)], None)

    def parse(self, text: str, progress: Progress) -> Module | None:
        """The program's tree. If there is none, `progress` says why."""
        layout = MarkedText(self.lexicon, text) if self.lexicon.layout else None
        text = layout.text if layout else text
        parse = Parse(text, layout, composed(text) == text)
        parse.farthest = start = self.lexicon.skip(parse.text, 0).end()

        def explain() -> list[str]:
            parse.watched, parse.results = parse.farthest, {}
            with room_for_trees():
                self._whole.match(parse, start)
            return parse.expected

        try:
            found = self._whole.match(parse, start)
        finally:
            progress.farthest = layout.offset(parse.farthest) if layout else parse.farthest
        if found is None:
            progress.explain = explain
            if layout and (mark := layout.marks.get(parse.farthest)):
                progress.layout_token = mark.kind
            return None
        module = found[0][0]
        if not isinstance(module, Module):
            problem = f"comes first, so it must build a Module, not {type(module).__name__}"
            raise self.notation.mistake(self.root, problem)
        return module

    def label(self, source: Any) -> str:
        """What errors call a token or a rule: "a name". It is empty for most rules."""
        if isinstance(source, Regex):
            return pattern_label(source)
        rule = self.rules.get(source)
        return str(rule.label) if rule else LAYOUT_LABELS[layout_kind(source)]

    def _token(self, name: str, source: Any) -> Pattern:
        return Pattern(source.re, _in_words(name), self.lexicon, self._method(name, ["the token"]))

    def _define(self, rule: Rule, source: Any) -> None:
        if not hasattr(self._builder, method_name(self._builder, rule.name)):
            self._require_no_builder(rule.name, source)
            rule.body = self.parts.part(source).matcher
        else:
            members = source.members if isinstance(source, Sequence) else [source]
            steps, values = self.parts.sequence(members)
            rule.body = InOrder(steps, None)
            rule.build = self._method(rule.name, list(map(_describe, values)))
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
                method = method_name(self._builder, name)
                needs = f"a method `{method}` that takes {counted(count, 'value')}"
                advice = f"{type(self._builder).__name__} needs {needs}"
                if choice is not source:
                    advice = f"give the choice `{_spelled(choice)}` a rule and a method of its own"
                raise self.notation.mistake(name, f"has no builder: {advice}")

    def _method(self, name: str, values: list[str]) -> Callable[..., Any] | None:
        method, count = getattr(self._builder, method_name(self._builder, name), None), len(values)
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
        method = getattr(self._builder, method_name(self._builder, name))

        def build(values: list[Any]) -> Any:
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
        rules = [method_name(self._builder, rule) for rule in self.notation.rules]
        builder = type(self._builder)
        for name, method in vars(builder).items():
            if inspect.isfunction(method) and not (
                name[0] == "_" or name in rules or hasattr(Builder, name)
            ):
                place = _place_of(method)
                advice = did_you_mean(name, rules) or ["a helper's name begins with `_`"]
                raise PluginError(f"{place}: the grammar has no rule `{name}`; {advice[0]}")


def method_name(builder: Builder, rule: str) -> str:
    """A rule that is named like one of Python's keywords, as `if`, has the method `if_`."""
    return f"{rule}_" if iskeyword(rule) and not hasattr(builder, rule) else rule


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
