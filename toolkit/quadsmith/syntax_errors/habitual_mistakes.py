"""Mistakes of people who know another language: its words, and its way to build a statement.

The parser stops late at these. `break;` passes for the start of an assignment, and fails at the
`;`. So each check looks at the whole statement round the token that fails, and where it can, it
puts its advice to the automaton before it gives it.
"""

from __future__ import annotations

import re

from ..parsing.notation import DEDENT, INDENT, NEWLINE
from ..prepared.habits import PREAMBLES, kind_of
from ..prepared.prepared_dialect import language_of
from .automaton import Automaton
from .network import quoted, spelling_of
from .repairs import Mistake, Repair, RepairSearch
from .tokens import CLOSERS, OPENERS, Tokens
from .wording import Complaint, shown, span_of

_ASSIGNS = ("=", "<-", ":=")
_DECLARING = ("type", "function", "variable")
_BEFORE_A_STATEMENT = (";", "{", "}", "then", "do", "else", "begin")
_LONGEST_STATEMENT, _FARTHEST_MOVE = 400, 2_000


class Habits:
    def __init__(
        self, automaton: Automaton, tokens: Tokens, search: RepairSearch, repairs: list[Repair]
    ) -> None:
        self._automaton, self._tokens, self._search = automaton, tokens, search
        self._equivalents = language_of(automaton.dialect).equivalents
        self._repairs = repairs
        self._failure = self._start = search.failure
        while not self._begins_statement(self._start):
            self._start -= 1

    def complaint(self) -> Complaint | None:
        # These explain everything by a slip of the hand.
        is_slip = any(
            r.mistake in (Mistake.DOUBLED, Mistake.BRACE_MISSING, Mistake.BRACE_TOO_MANY)
            or (r.mistake is Mistake.MISSING and r.terminal == "`}`")
            for r in self._repairs[:3]
        )
        checks = [self._preamble, self._foreign_word, self._escape]
        checks += [] if is_slip else [self._misplaced, self._first_value, self._comma]
        return next(filter(None, (check() for check in checks)), None)

    def improved(self, complaint: Complaint) -> Complaint:
        """Where no small repair is sure, show how the statement is written."""
        if begun := self._begun():
            return begun
        tokens, is_sure = self._tokens, any(r.mistake < Mistake.WRONG for r in self._repairs)
        if is_sure or complaint.notes or not tokens.on_one_line(self._start, self._failure):
            return complaint
        first = tokens[self._start]
        forms = self._equivalents.forms.of(first.text) if first.kind == "keyword" else []
        if kind_of(first.text) in (None, "type") or not forms or self._start == self._failure:
            return complaint
        return complaint._replace(notes=[f"write {' or '.join(map(quoted, forms))}"])

    def _begins_statement(self, at: int) -> bool:
        tokens = self._tokens
        if at == 0 or tokens[at].is_layout:
            return at == 0
        # In `do { i = 1; }` the brace may have been taken for an index, so look before it too.
        is_inside = tokens[at - 1].text == "{" and kind_of(tokens[at - 2].text) == "loop"
        if is_inside and tokens[at - 2].kind == "name":
            return False
        before = tokens[at - 1]
        return tokens.begins_line(at) or (
            before.text in _BEFORE_A_STATEMENT and before.kind != "name"
        )

    def _takes(self, at: int, terminals: list[frozenset[str]]) -> bool:
        return bool(self._automaton.run(self._search.before(at), terminals))

    def _preamble(self) -> Complaint | None:
        first = self._tokens[self._start]
        for pattern, language in PREAMBLES.items():
            if found := re.compile(pattern, re.MULTILINE).match(self._tokens.text, first.start):
                name, span = self._automaton.dialect.name, (first.start, found.end())
                note = f"`{name}` has no such line; its built-ins are always there"
                return Complaint(f"this is {language}, not `{name}`", span, [note])
        return None

    def _foreign_word(self) -> Complaint | None:
        for at in dict.fromkeys((self._start, self._failure)):
            token, kind = self._tokens[at], kind_of(self._tokens[at].text)
            if kind in (None, "value", "call") or self._equivalents.has(token.text):
                continue
            expected = map(spelling_of, self._automaton.moves(self._search.before(at)))
            is_in_place = at == self._start or any(kind_of(w or "") == kind for w in expected)
            if is_in_place and not self._is_declared(token.text):
                message = f"this language has no {'type ' * (kind == 'type')}{shown(token)}"
                return Complaint(message, span_of(token), self._equivalents.notes(token.text))
        return None

    def _is_declared(self, name: str) -> bool:
        """Whether the program seems to have a variable or function of that name."""
        tokens, has = self._tokens.lexemes, self._equivalents.has
        return any(
            (at + 1 < len(tokens) and tokens[at + 1].text in (*_ASSIGNS, ":", "["))
            or (at != self._failure and kind_of(w := tokens[at - 1].text) in _DECLARING and has(w))
            for at, token in enumerate(tokens)
            if token.text == name
        )

    def _escape(self) -> Complaint | None:
        for token in self._tokens.lexemes[self._start : self._failure]:
            body = token.text[:-1]
            if token.kind == "string" and (len(body) - len(body.rstrip("\\"))) % 2:
                notes = [f"so a string cannot hold `{token.text[-1]}`"]
                message = f"strings have no escapes, and `\\{token.text[-1]}` ends this one"
                return Complaint(message, (token.end - 2, token.end), notes)
        return None

    def _declares(self) -> bool:
        first, second = (self._tokens[min(self._start + n, len(self._tokens) - 1)] for n in (0, 1))
        return kind_of(first.text) in _DECLARING or (first.kind == "name" and second.text == ":")

    def _statement_end(self) -> int:
        tokens, depth = self._tokens, 0
        for at in range(self._start, min(len(tokens) - 1, self._start + _LONGEST_STATEMENT)):
            token, following = tokens[at], tokens[at + 1]
            depth += (token.text in CLOSERS or token.kind == INDENT) - (token.text in OPENERS)
            depth -= token.kind == DEDENT
            is_last = token.text in (";", "}") or token.kind in (NEWLINE, DEDENT)
            goes_on = following.text == "{" or following.kind in (NEWLINE, INDENT)
            if depth <= 0 and not goes_on and (is_last or tokens.begins_line(at + 1)):
                return at + 1
        return self._start

    def _misplaced(self) -> Complaint | None:
        """A declaration that would be right further up, perhaps after a word such as `var`."""
        tokens, start, end = self._tokens, self._start, self._statement_end()
        if not self._declares() or end <= self._failure or self._failure > start + 1:
            return None
        whole = tokens.terminals[start:end]
        value = next((n for n in range(start, end) if tokens[n].text in _ASSIGNS), end - 1)
        bare = [*tokens.terminals[start:value], whole[-1]]
        keywords = sorted(w for w in self._automaton.lexicon.keywords if kind_of(w) == "variable")
        for at in range(start - 1, max(-1, start - _FARTHEST_MOVE), -1):
            if tokens[at].is_layout or not (self._begins_statement(at) or tokens[at].text == "{"):
                continue
            after = tokens.terminals[at : min(at + 3, start)]
            for word in ("", *keywords):
                opening = [frozenset([quoted(word)])] * bool(word)
                moved = next((t for t in (whole, bare) if self._takes(at, opening + t + after)), 0)
                if moved:
                    what = "function" if tokens[end - 1].text == "}" else "declaration"
                    notes = [f"begin it with `{word}`"] * bool(word)
                    notes += ["it takes no value; assign that later"] * (moved is not whole)
                    place = f"move it up, to before this {shown(tokens[at])}", span_of(tokens[at])
                    span = span_of(tokens[start], tokens[self._failure])
                    return Complaint(f"a {what} cannot stand here", span, notes, [place])
        return None

    def _first_value(self) -> Complaint | None:
        token, moves = self._tokens[self._failure], self._search.before(self._failure)
        expected = set(map(spelling_of, self._automaton.moves(moves)))
        assigns = [symbol for symbol in _ASSIGNS if symbol in expected]
        if not self._declares() or self._failure < self._start + 2:
            return None
        if token.text in _ASSIGNS and ";" in expected and not assigns:
            notes = ["declare it alone, and assign the value in a statement"]
            return Complaint("a declaration takes no value", span_of(token), notes)
        if assigns and ";" not in expected and (token.text in (";", ",") or token.kind == NEWLINE):
            last = self._tokens[self._failure - 1]
            notes = [f"add `{assigns[0]}` and its first value"]
            return Complaint("a declaration needs a value", (last.end, last.end), notes)
        return None

    def _comma(self) -> Complaint | None:
        tokens, at = self._tokens, self._failure
        for comma in (at, at - 1):
            near = tokens.lexemes[max(0, comma - 1) : comma + 2]
            if re.fullmatch(r"\d+,\d+", text := tokens.text[near[0].start : near[-1].end]):
                if (opener := tokens.open_bracket(comma)) and opener.text == "[":
                    break
                note = f"if it is a decimal comma, write `{text.replace(',', '.')}`"
                return Complaint("unexpected `,` inside a number", span_of(tokens[comma]), [note])
        if tokens[at].text != "," or not (opener := tokens.open_bracket(at)):
            return None
        if not self._takes(at, [frozenset([quoted(CLOSERS[opener.text])])]):
            return None
        owner = tokens[tokens.lexemes.index(opener) - 1]
        if opener.text == "[" and self._takes(at, [frozenset(["`]`"]), frozenset(["`[`"])]):
            inside = re.match(r"[^\]\n]*", tokens.text[opener.end : opener.end + 80])
            indexes = "][".join(part.strip() for part in (inside[0] if inside else "").split(","))
            notes = [f"write `{owner.text if owner.kind == 'name' else ''}[{indexes}]`"]
            return Complaint("each index has brackets of its own", span_of(tokens[at]), notes)
        if opener.text == "(" and kind_of(owner.text) in ("output", "input"):
            notes = [f"write a {shown(owner)} for each"]
            return Complaint(f"{shown(owner)} takes one value", span_of(tokens[at]), notes)
        return None

    def _begun(self) -> Complaint | None:
        """A keyword is missing further left, or stands without what goes before it."""
        tokens, keywords = self._tokens, self._automaton.lexicon.keywords
        best = self._repairs[0] if self._repairs else None
        if best and best.mistake is Mistake.MISSING_EARLIER:
            if spelling_of(best.terminal) not in keywords:
                return None
            message = f"expected {best.terminal} before {shown(tokens[best.at])}"
            return Complaint(message, span_of(tokens[best.at]))
        token = tokens[self._failure]
        forms = self._equivalents.forms.of(token.text) if token.kind == "keyword" else []
        is_inner = forms and not any(form.startswith(token.text) for form in forms)
        if is_inner and self._failure == self._start and kind_of(token.text) in ("input", "output"):
            notes = [f"write {' or '.join(map(quoted, forms))}"]
            return Complaint(f"a statement cannot begin with {shown(token)}", span_of(token), notes)
        return None
