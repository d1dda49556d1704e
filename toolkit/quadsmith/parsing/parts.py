"""Rebuilds the inside of a rule, and says which values its builder gets.

A fixed word or symbol in a sequence gives nothing; `x?` gives a value or None; `x*` gives a
list, and so does `x ("," x)*`; a sequence in parentheses gives its one value, or a tuple.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier, Regex, Sequence

from ..record import Record
from .lexicon import Lexicon
from .matching import Match, Not, Pattern, Spellings

Getter = Callable[[Any], Any]
"""Takes a value from the node that an expression has matched."""

_value = attrgetter("value")


class Part(Record):
    expression: Any
    get: Getter
    is_dropped: bool = False
    is_list: bool = False
    name: str = ""
    """The rule that gives its value, or each of its values."""


class PartMaker:
    def __init__(self, rules: dict[str, Any], lexicon: Lexicon) -> None:
        self._rules = rules
        self._lexicon = lexicon

    def part(self, source: Any) -> Part:
        if isinstance(source, Literal):
            return Part(Spellings([source.literal], self._lexicon), Match.token, True)
        if isinstance(source, Regex):
            label = f"text like /{source.re.pattern}/"
            return Part(Pattern(source.re, label, self._lexicon, None), _value)
        if isinstance(source, Lookahead):
            inner = self.part(source.members[0]).expression
            return Part((Not if source.negativity else Lookahead)(inner), lambda node: None, True)
        if isinstance(source, OneOf):
            return self._choice(source)
        if isinstance(source, Quantifier):
            return self._repetition(source)
        if isinstance(source, Sequence):
            return self._group(source)
        return Part(self._rules[source], _value, name=str(source))

    def sequence(self, members: list[Any]) -> tuple[Any, list[Part]]:
        """The expression, and for each value a part whose getter takes the sequence's node."""
        parts = [self.part(member) for member in members]
        values: list[Part] = []
        for index, part in enumerate(parts):
            if part.is_dropped:
                continue
            get, before = _child(index, part.get), parts[max(0, index - 1)]
            if part.is_list and part.name and part.name == before.name and not before.is_list:
                get = _joined(values.pop().get, get)
            values.append(Part(None, get, False, part.is_list, part.name))
        return Sequence(*(part.expression for part in parts)), values

    def _group(self, source: Any) -> Part:
        expression, values = self.sequence(source.members)
        if len(values) == 1:
            return Part(expression, values[0].get, False, values[0].is_list, values[0].name)
        if not values and isinstance(source.members[0], Literal):
            return Part(expression, _child(0, Match.token), True)
        getters = [value.get for value in values]
        return Part(expression, lambda node: tuple([get(node) for get in getters]))

    def _choice(self, source: Any) -> Part:
        if all(isinstance(member, Literal) for member in source.members):
            spellings = [member.literal for member in source.members]
            return Part(Spellings(spellings, self._lexicon), Match.token)
        parts = [self.part(member) for member in source.members]
        getters = {id(part.expression): part.get for part in parts}

        def get(node: Any) -> Any:
            chosen = node.children[0]
            return getters[id(chosen.expr)](chosen)

        return Part(OneOf(*(part.expression for part in parts)), get)

    def _repetition(self, source: Any) -> Part:
        inner = self.part(source.members[0])
        expression = Quantifier(inner.expression, min=source.min, max=source.max)
        get = inner.get
        if source.max != 1:
            name = "" if inner.is_list else inner.name
            return Part(expression, lambda node: list(map(get, node.children)), False, True, name)

        def get_optional(node: Any) -> Any:
            return get(node.children[0]) if node.children else [] if inner.is_list else None

        return Part(expression, get_optional, False, inner.is_list)


def _child(index: int, get: Getter) -> Getter:
    if get is _value:
        return lambda node: node.children[index].value
    return lambda node: get(node.children[index])


def _joined(first: Getter, rest: Getter) -> Getter:
    return lambda node: [first(node), *rest(node)]
