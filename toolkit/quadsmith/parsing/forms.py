"""Shows how a construct is written, straight from its rule.

    while_stmt = "while" "(" expr ")" block        gives        while (value) { ... }

Repeated parts and optional groups are left out, so a form is the shortest that a reader needs.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier, Sequence

from .grammar_checks import parts
from .notation import DEDENT, EXPR, INDENT, NEWLINE, OPERAND, Notation

_BLOCK = "{ ... }"
_VALUES = (EXPR, "expression")


class Forms:
    def __init__(self, notation: Notation) -> None:
        self._rules = notation.rules
        reached = [next(iter(self._rules))]
        for name in reached:
            named = (str(p) for p in parts(self._rules[name]) if isinstance(p, str))
            used = {OPERAND if n == EXPR and n not in self._rules else n for n in named}
            reached += sorted(n for n in used if n in self._rules and n not in reached)
        self._used = [self._rules[name] for name in self._rules if name in reached]
        self.words = {p.literal for r in self._used for p in parts(r) if isinstance(p, Literal)}
        """Those that a program can use, as opposed to those that are only reserved."""

    def of(self, word: str) -> list[str]:
        """The form of each rule that has the word as a fixed part."""
        rules = [rule for rule in self._used if isinstance(rule, Sequence)]
        own = [r for r in rules if any(getattr(p, "literal", None) == word for p in r.members)]
        return [_joined(list(self._words(rule, 0))) for rule in own]

    def _words(self, part: Any, depth: int) -> Iterator[str]:
        if isinstance(part, str):
            yield from self._named(str(part), depth)
        elif isinstance(part, Literal):
            yield part.literal
        elif isinstance(part, Sequence):
            for member in part.members:
                yield from self._words(member, depth)
        elif isinstance(part, OneOf):
            yield from self._words(part.members[0], depth)
        elif isinstance(part, Quantifier):
            inner = part.members[0]
            if part.min or (part.max == 1 and isinstance(inner, str)):
                yield from self._words(inner, depth)
            elif part.max == 1 and isinstance(inner, Sequence) and _is_list(inner):
                yield "..."
        elif not isinstance(part, Lookahead):
            yield "..."

    def _named(self, name: str, depth: int) -> Iterator[str]:
        rule = self._rules.get(name)
        if name in _VALUES:
            yield "value"
        elif isinstance(rule, Sequence) and _opens_block(rule):
            yield _BLOCK if _is_brace(rule.members[0]) else ": ..."
        elif isinstance(rule, Sequence) and depth < 2:
            yield from self._words(rule, depth + 1)
        elif name not in (NEWLINE, INDENT, DEDENT):
            yield name.lower().replace("_", "-")


def _is_brace(part: Any) -> bool:
    return getattr(part, "literal", None) == "{"


def _opens_block(rule: Any) -> bool:
    return _is_brace(rule.members[0]) or any(
        isinstance(m, str) and m == INDENT for m in rule.members
    )


def _is_list(group: Any) -> bool:
    return isinstance(group.members[-1], Quantifier) and not isinstance(group.members[0], Literal)


def _joined(words: list[str]) -> str:
    text = " ".join(words)
    text = re.sub(r"(?<=[(\[]) | (?=[)\];,]|:(?!=))", "", text)
    # A call stands close to its brackets, and a condition does not.
    return re.sub(r"(?<=name) \(|(?<=\w) \((?=[^)]*\);?$)", "(", text)
