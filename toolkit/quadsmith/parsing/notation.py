"""Reads a dialect's grammar, and words what is wrong with it by file, line and rule."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from parsimonious.exceptions import ParseError, VisitationError
from parsimonious.expressions import Literal, OneOf, Regex
from parsimonious.grammar import LazyReference, RuleVisitor, rule_grammar

from quadsmith_vm.state.decoding import decode

from ..diagnostics.errors import PluginError
from .grammar_cache import cached
from .grammar_checks import check_grammar, parts

if TYPE_CHECKING:
    from ..description.dialect import Dialect

EXPR, OPERAND = "expr", "operand"
NEWLINE, INDENT, DEDENT = "NEWLINE", "INDENT", "DEDENT"
"""Tokens that a grammar can use without defining them."""

_LINE_END = "line end"
"""NEWLINE under a name that no rule has, for the grammar may call its own pattern NEWLINE."""

_NO_EMPTY_RULE = "no rule or choice is empty; put `?` or `*` after what may be absent"

# Habits from other notations, by what stands where reading stopped.
_ADVICE = {
    r"\|": "choices are separated by `/`",
    r"//|/\*": "a comment begins with `#`",
    r"/\s*($|[)/])": _NO_EMPTY_RULE,
    r":|<-|->|←|→": "a rule is written `name = parts`",
    r"[;.]\s*$": "nothing marks the end of a rule",
    r"\[": 'an optional part is `(...)?`, and a set of characters is `~r"[...]"`',
    r"\{": "a repeated part is `(...)*`",
    r"[“”‘’]": "quotes must be plain ones",
    r"[-\w]": "a rule's name has only A to Z, a to z, digits and `_`; keywords go in quotes",
    r"\(\s*\)|ε|%empty": _NO_EMPTY_RULE,
    r"\(": "is a `)` missing?",
    r"[\"'~]": "is a closing quote missing?",
}


class Notation:
    """The rules as parsimonious reads them, references left as names. The first is the root."""

    def __init__(self, text: str, file: str) -> None:
        """`file` holds the text: as all that it has, or in a string of Python."""
        self.text = text
        self.file = file
        self.rules: dict[str, Any] = {}
        self._starts: dict[str, int] = {}
        self.literals: set[str] = set()
        self.patterns: list[Any] = []
        self.layout: frozenset[str] = frozenset()

    def mistake(self, rule: str, problem: str) -> PluginError:
        return self.mistake_at(self._starts.get(rule, 0), f"the rule `{rule}` {problem}")

    def mistake_at(self, offset: int, problem: str) -> PluginError:
        line = self.text.count("\n", 0, offset) + 1
        shown, content = self.file, ""
        with suppress(OSError), open(self.file, "rb") as file:
            content = decode(file.read())
            shown = shown.removeprefix(os.getcwd() + os.sep)
        if (start := content.find(self.text)) < 0:
            return PluginError(f"{shown}: line {line} of the grammar: {problem}")
        line += content.count("\n", 0, start)
        return PluginError(f"{shown}:{line}: {problem}")

    def add(self, name: str, expression: Any, start: int) -> None:
        repeated = name in self.rules
        self.rules[name], self._starts[name] = expression, start
        if repeated:
            raise self.mistake(name, "is defined twice; join the two with `/`")
        for part in parts(expression):
            if isinstance(part, Literal):
                if part.literal == "":
                    raise self.mistake(name, f"has an empty literal; {_NO_EMPTY_RULE}")
                if not isinstance(part.literal, str) or part.literal.split() != [part.literal]:
                    problem = "has a literal that holds white space"
                    advice = "quote each word by itself, and mind the closing quote"
                    raise self.mistake(name, f"{problem}; {advice}")
                self.literals.add(part.literal)
            elif isinstance(part, Regex):
                if part.re.match("") or part.re.fullmatch(" ") or _only(part.re, "\t"):
                    problem = "matches nothing or white space, which is skipped without a rule"
                    raise self.mistake(name, f"{problem}; for layout, use {NEWLINE} and {INDENT}")
                self.patterns.append(part.re)


def read_notation(dialect: Dialect) -> Notation:
    notation = _open(dialect)
    definitions: Iterable[tuple[str, Any, int]] = _definitions(notation)
    if notation.text != dialect.grammar:
        # After a mistake it is read rule by rule, since an earlier rule may show the cause.
        with suppress(PluginError):
            definitions = cached(
                notation.file, notation.text, partial(list, _definitions(notation))
            )
    for name, expression, start in definitions:
        notation.add(name, expression, start)
    if not notation.rules:
        raise notation.mistake_at(0, "the grammar has no rules")

    rules = dict(notation.rules)
    if dialect.operators:
        if EXPR in rules:
            raise notation.mistake(EXPR, f"is made from `operators`; define `{OPERAND}` instead")
        if OPERAND not in rules:
            problem = f"the dialect has `operators`, so the grammar needs a rule `{OPERAND}`"
            raise notation.mistake_at(0, problem)
        rules[EXPR] = LazyReference(OPERAND)
    used = {str(it) for rule in rules.values() for it in parts(rule) if isinstance(it, str)}
    given = (used - rules.keys()) & {NEWLINE, INDENT, DEDENT, _LINE_END}
    notation.layout = frozenset(map(layout_kind, given))
    if (INDENT in notation.layout) != (DEDENT in notation.layout):
        problem = f"a block that begins with {INDENT} ends with {DEDENT}; the grammar needs both"
        raise notation.mistake_at(0, problem)
    check_grammar(rules | {name: Literal(name) for name in given}, notation.mistake)
    return notation


def layout_kind(reference: str) -> str:
    """The token that a grammar means by a name which is none of its rules."""
    return NEWLINE if reference == _LINE_END else str(reference)


def _open(dialect: Dialect) -> Notation:
    from ..description.dialect import home_of

    if isinstance(dialect.grammar, str) and "=" in dialect.grammar:
        return Notation(dialect.grammar, home_of(dialect))
    path = os.path.join(os.path.dirname(home_of(dialect)), dialect.grammar)
    try:
        with open(path, "rb") as file:
            return Notation(decode(file.read()), path)
    except OSError as error:
        raise PluginError(f"{path}: cannot read the grammar: {error.strerror}") from None


class _Definitions(RuleVisitor):  # type: ignore[misc]
    """Keeps each definition apart. RuleVisitor would merge aliases and repeated names."""

    def visit_rule(self, node: Any, rule: list[Any]) -> tuple[str, Any, int]:
        return rule[0], rule[2], node.start

    def visit_regex(self, node: Any, regex: list[Any]) -> Any:
        """A pattern for the line end, as other tools want one, stands for NEWLINE."""
        token = super().visit_regex(node, regex)
        if not token.re.fullmatch("\n") or any(map(token.re.match, ("", " ", "a", "0"))):
            return token
        return OneOf(*[token] * (not _only(token.re, "\n")), LazyReference(_LINE_END))


def _only(pattern: Any, space: str) -> bool:
    """Whether it matches that white space, and cannot begin with a visible ASCII character."""
    visible = map(chr, range(33, 127))
    return bool(pattern.fullmatch(space)) and not any(
        pattern.match(character, partial=True) for character in visible
    )


def _definitions(notation: Notation) -> Iterator[tuple[str, Any, int]]:
    text, visitor = notation.text, _Definitions()
    position, name = rule_grammar["_"].match(text).end, ""
    while position < len(text):
        try:
            node = rule_grammar["rule"].match(text, position)
        except ParseError:
            raise _unreadable(notation, position, name) from None
        name = node.children[0].children[0].text
        try:
            yield visitor.visit(node)
        except VisitationError as error:
            cause = error.__cause__
            detail = "is a closing quote missing?" if isinstance(cause, SyntaxError) else cause
            problem = f"the rule `{name}` has a bad literal or regular expression: {detail}"
            raise notation.mistake_at(position, problem.splitlines()[0]) from None
        position = node.end


def _unreadable(notation: Notation, position: int, previous_rule: str) -> PluginError:
    """Parsimonious ends a rule at the first thing that it cannot read, and fails on the next."""
    text = notation.text
    if head := re.compile(r"([A-Za-z_]\w*)\s*=\s*", re.ASCII).match(text, position):
        rule, start, position = head[1], position, head.end()
        if position == len(text) or head.re.match(text, position):
            return notation.mistake_at(start, f"the rule `{rule}` is empty; {_NO_EMPTY_RULE}")
    else:
        # The start of a malformed rule has been read as a part of the one before.
        line = text.rfind("\n", 0, position) + 1
        head = re.compile(r"([^\W\d][\w-]*)[ \t]*").match(text, line)
        rule = head[1] if head else previous_rule
        position = head.end() if head and position == line else position
    rest = text[position:].split("\n")[0][:30].strip()
    where = f"the rule `{rule}`" if rule else "the grammar"
    advice = [words for pattern, words in _ADVICE.items() if re.match(pattern, rest)]
    problem = "; ".join([f"{where} cannot be read at `{rest}`", *advice[:1]])
    return notation.mistake_at(position, problem)
