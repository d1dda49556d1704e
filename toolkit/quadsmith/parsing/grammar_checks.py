"""Finds the mistakes in a grammar that would later look like those of a program's author."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier, Regex, Sequence
from parsimonious.grammar import LazyReference

from ..diagnostics.diagnostic import did_you_mean

Rules = dict[str, Any]

# Whether one regular expression hides another cannot be seen from their text, so they are tried.
_SAMPLE_NUMBER = "1.5"


def check_grammar(rules: Rules, mistake: Callable[[str, str], Exception]) -> None:
    """`rules` are those of the notation, and those that the toolkit adds.

    `mistake` makes the error for a rule and its problem.
    """
    for check in (_undefined, _left_recursive, _unused, _hidden_choices):
        for rule, problem in check(rules):
            raise mistake(rule, problem)


def parts(expression: Any) -> Iterator[Any]:
    """The expression and all inside it."""
    waiting = [expression]
    for part in waiting:
        yield part
        waiting += getattr(part, "members", ())


def _references(expression: Any) -> list[str]:
    return [part for part in parts(expression) if isinstance(part, LazyReference)]


def _undefined(rules: Rules) -> Iterator[tuple[str, str]]:
    for name, expression in rules.items():
        for used in _references(expression):
            if used not in rules:
                problem = [f"uses `{used}`, which is not defined", *did_you_mean(used, rules)]
                yield name, "; ".join(problem)


def _left_recursive(rules: Rules) -> Iterator[tuple[str, str]]:
    may_be_empty: dict[str, bool] = {}
    cycles: list[list[str]] = []

    def visit(expression: Any, path: list[str]) -> bool:
        """Follow what can stand first in the expression, and say whether it may be empty."""
        if isinstance(expression, LazyReference):
            name = str(expression)
            if name in path:
                cycles.append([*path[path.index(name) :], name])
                return False
            if name not in may_be_empty:
                may_be_empty[name] = visit(rules[name], [*path, name])
            return may_be_empty[name]
        if isinstance(expression, Sequence):
            return all(visit(member, path) for member in expression.members)
        empty = [visit(member, path) for member in getattr(expression, "members", ())]
        if isinstance(expression, Quantifier):
            return bool(empty[0] or expression.min == 0)
        return isinstance(expression, Lookahead) or (isinstance(expression, OneOf) and any(empty))

    for name in rules:
        visit(LazyReference(name), [])
    advice = "write a repetition, or list the operator in `operators`"
    for cycle in cycles:
        # The last rule of the cycle turns back, unless it is only another name for the first.
        culprit = cycle[0] if isinstance(rules[cycle[-2]], LazyReference) else cycle[-2]
        yield culprit, f"is left-recursive ({' -> '.join(cycle)}); {advice}"


def _unused(rules: Rules) -> Iterator[tuple[str, str]]:
    """A choice of words may stay unused: that is how a language reserves them."""
    reached = list(rules)[:1]
    for name in reached:
        reached += [used for used in dict.fromkeys(_references(rules[name])) if used not in reached]
    for name, expression in rules.items():
        if name not in reached and not all(
            isinstance(part, Literal | OneOf) for part in parts(expression)
        ):
            yield name, f"is never used: no way leads to it from the first rule, `{reached[0]}`"


def _hidden_choices(rules: Rules) -> Iterator[tuple[str, str]]:
    """The first choice that matches is taken, so one that begins another must follow it."""
    for name, expression in rules.items():
        for choice in parts(expression):
            if not isinstance(choice, OneOf):
                continue
            spelled = [
                (_title(member, number), _spelled_out(member, rules))
                for number, member in enumerate(choice.members, 1)
                if not isinstance(member, Literal)
            ]
            for (first, first_terms), (later, later_terms) in combinations(spelled, 2):
                if _hides(first_terms, later_terms):
                    yield name, f"takes {first} where {later} would match; put {later} first"


def _spelled_out(expression: Any, rules: Rules) -> list[Any]:
    """The terms of a sequence, with the rule that it begins with written out."""
    while isinstance(expression, LazyReference):
        expression = rules[expression]
    if not isinstance(expression, Sequence):
        return [expression]
    return [*_spelled_out(expression.members[0], rules), *expression.members[1:]]


def _hides(first: list[Any], second: list[Any]) -> bool:
    if type(first[0]) is not type(second[0]):
        return False
    needed = len(first)
    while needed > 1 and isinstance(first[needed - 1], Quantifier) and not first[needed - 1].min:
        needed -= 1
    if needed <= len(second) and all(map(_same, first[:needed], second)):
        return True
    if len(first) == 1 and isinstance(first[0], Regex) and second[0].re.fullmatch(_SAMPLE_NUMBER):
        found = first[0].re.match(_SAMPLE_NUMBER)
        return found is not None and found.end() < len(_SAMPLE_NUMBER)
    return False


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, LazyReference | Literal | Regex):
        return type(one) is type(other) and bool(one == other)
    return one is other


def _title(choice: Any, number: int) -> str:
    return f"`{choice}`" if isinstance(choice, LazyReference) else f"choice {number}"
