"""Makes the matchers for the inside of a rule, and says which values its builder gets.

A fixed word or symbol in a sequence gives nothing; `x?` gives a value or None; `x*` gives a
list, and so does `x ("," x)*`; a sequence in parentheses gives its one value, or a tuple.
"""

from __future__ import annotations

from operator import itemgetter
from typing import Any, NamedTuple

from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier, Regex, Sequence

from .lexicon import Lexicon
from .matching import DROP, JOIN, KEEP, Choice, InOrder, Matcher, Option, Predicate, Repetition
from .notation import layout_kind
from .terminals import LayoutToken, Pattern, Spellings


class Part(NamedTuple):
    matcher: Matcher
    is_dropped: bool = False
    is_list: bool = False
    name: str = ""
    """The rule that gives its value, or each of its values."""


def pattern_label(source: Any) -> str:
    """What errors call a regular expression that has no rule of its own."""
    return f"text like /{source.re.pattern}/"


class PartMaker:
    def __init__(self, rules: dict[str, Any], lexicon: Lexicon) -> None:
        self._rules = rules
        self._lexicon = lexicon

    def part(self, source: Any) -> Part:
        if isinstance(source, Literal):
            return Part(Spellings([source.literal], self._lexicon), True)
        if isinstance(source, Regex):
            return Part(Pattern(source.re, pattern_label(source), self._lexicon, None))
        if isinstance(source, Lookahead):
            ahead = self.part(source.members[0]).matcher
            return Part(Predicate(ahead, not source.negativity), True)
        if isinstance(source, OneOf):
            return self._choice(source)
        if isinstance(source, Quantifier):
            return self._repetition(source)
        if isinstance(source, Sequence):
            return self._group(source)
        if source not in self._rules:
            return Part(LayoutToken(layout_kind(source), self._lexicon), True)
        return Part(self._rules[source], name=str(source))

    def sequence(self, members: list[Any]) -> tuple[list[tuple[Matcher, int]], list[Part]]:
        """The steps of a sequence, and the part behind each of its values."""
        parts = [
            Part(Spellings([member.literal], self._lexicon, is_dropped=True), True)
            if isinstance(member, Literal)
            else self.part(member)
            for member in members
        ]
        steps: list[tuple[Matcher, int]] = []
        values: list[Part] = []
        for index, part in enumerate(parts):
            before = parts[max(0, index - 1)]
            if part.is_dropped:
                steps.append((part.matcher, DROP))
            elif part.is_list and part.name and part.name == before.name and not before.is_list:
                steps.append((part.matcher, JOIN))
                values[-1] = part
            else:
                steps.append((part.matcher, KEEP))
                values.append(part)
        return steps, values

    def _group(self, source: Any) -> Part:
        steps, values = self.sequence(source.members)
        if len(values) == 1:
            return values[0]._replace(matcher=InOrder(steps, itemgetter(0)))
        if not values and isinstance(source.members[0], Literal):
            steps[0] = self.part(source.members[0]).matcher, KEEP
            return Part(InOrder(steps, itemgetter(0)), True)
        return Part(InOrder(steps, tuple))

    def _choice(self, source: Any) -> Part:
        if all(isinstance(member, Literal) for member in source.members):
            return Part(Spellings([member.literal for member in source.members], self._lexicon))
        return Part(Choice([self.part(member).matcher for member in source.members]))

    def _repetition(self, source: Any) -> Part:
        inner = self.part(source.members[0])
        is_layout = isinstance(inner.matcher, LayoutToken)
        if source.max == 1:
            return Part(Option(inner.matcher, source.min, inner.is_list), is_layout, inner.is_list)
        name = "" if inner.is_list else inner.name
        return Part(Repetition(inner.matcher, source.min, source.max), is_layout, True, name)
