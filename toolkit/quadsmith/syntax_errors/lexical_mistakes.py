"""Mistakes that show in the characters alone: habits from other languages, and pasted text."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator

from ..diagnostics.diagnostic import listed
from ..parsing.lexicon import Lexeme, Lexicon
from ..prepared.habits import OPERATORS
from ..prepared.prepared_dialect import language_of
from .automaton import Automaton
from .network import quoted
from .tokens import Tokens
from .wording import Complaint, shown, span_of

_TYPOGRAPHIC_QUOTES = "“”„‟‘’‚‛«»″´"
_PASTED = "word processors and PDF files put these in place of plain ones"

_SHORTHANDS = ["++", "--", "+=", "-=", "*="]
_COMMENT_MARKS = ["//", "/*", "#"]
_ELSE_IFS = ["elif", "elsif", "elseif"]
_LONGEST_CONDITION = 40


def lexical_mistake(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    """The complaint about the token that fails, if it is a mistake of one of these sorts."""
    for check in (_unclosed, _quotes, _comment_mark, _operator, _else_if, _number, _character):
        if complaint := check(automaton, tokens, at):
            return complaint
    return None


def runaway(lexicon: Lexicon, tokens: Tokens, at: int, is_mended: bool) -> Complaint | None:
    """A string or comment that lacks its end, and has taken the start of the next one for it."""
    marks = tuple(comment.open for comment in lexicon.comments if comment.open == comment.close)
    first = at
    while first and first > at - 20 and (first == at or not tokens.begins_line(first)):
        first -= 1
    start, end = tokens.end_before(first), tokens[at].start
    strings = [] if is_mended else [t for t in tokens.lexemes[first:at] if t.kind == "string"]
    comments = [c for c in tokens.comments if start <= c.start < end and c.text.startswith(marks)]
    for lexeme in strings + comments:
        rest = re.compile(r"[^\S\n]*\S").match(tokens.text, lexeme.end)
        if "\n" in lexeme.text and rest:
            related = [
                ("this closes it, but seems meant to open another", (lexeme.end - 1, lexeme.end))
            ]
            return _never_closed(lexicon, lexeme, lexeme.kind)._replace(related=related)
    return None


def _unclosed(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    token = tokens[at]
    if not token.kind.startswith("unclosed-"):
        return None
    if token.kind == "unclosed-string" and (inside := _inside_string(automaton.lexicon, token)):
        return inside
    return _never_closed(automaton.lexicon, token, token.kind.removeprefix("unclosed-"))


def _inside_string(lexicon: Lexicon, token: Lexeme) -> Complaint | None:
    """The string has its closing quote, but holds an escape or a character that it must not."""
    text, quote = token.text, token.text[0]

    def takes(body: str) -> bool:
        return any(pattern.fullmatch(quote + body + quote) for pattern in lexicon.patterns)

    def may_go_on(size: int) -> bool:
        return any(pattern.fullmatch(text[:size], partial=True) for pattern in lexicon.patterns)

    at = bisect_left(range(1, len(text) + 1), True, key=lambda size: not may_go_on(size))
    if quote not in text[at:] or not at:
        return None
    escape = next((it for it in re.finditer(r"\\.", text) if it.start() >= at - 1), None)
    if not escape or escape.start() > at:
        character = repr(text[at])[1:-1] if not text[at].isprintable() else text[at]
        span = token.start + at, token.start + at + 1
        return Complaint(f"a string cannot hold `{character}`", span)
    known = [f"`\\{c}`" for c in map(chr, range(33, 127)) if takes(f"\\{c}")]
    notes = [f"the escapes are {listed(known, 'and')}" if known else "there are no escapes"]
    notes += ["for a backslash, write `\\\\`"] * takes("\\\\")
    span = token.start + escape.start(), token.start + escape.end()
    return Complaint(f"`{escape[0]}` is no escape in this language", span, notes)


def _never_closed(lexicon: Lexicon, token: Lexeme, kind: str) -> Complaint:
    opener = closer = token.text[0]
    if kind == "comment":
        syntax = lexicon.comment_finder.kind_of(token.text)
        opener, closer = syntax.open, syntax.close or ""
    notes = [f"a {kind} that begins with `{opener}` ends with `{closer}`"]
    related = []
    if kind == "comment" and syntax.nests and (inner := token.text.find(opener, len(opener))) > 0:
        notes.append(f"comments nest, so each `{opener}` inside needs a `{closer}` of its own")
        start = token.start + inner
        related.append(("this opens another", (start, start + len(opener))))
    if kind == "string":
        pasted = [c for c in token.text.split("\n")[0] if c in _TYPOGRAPHIC_QUOTES]
        notes += [f"the typographic quote `{c}` does not end it; {_PASTED}" for c in pasted[-1:]]
    span = token.start, token.start + len(opener)
    return Complaint(f"this {kind} is never closed", span, notes, related)


def _quotes(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    token, strings = tokens[at], automaton.lexicon.strings
    if token.kind != "unknown" or not strings:
        return None
    right = f"{strings[0].quote}text{strings[0].quote}"
    if token.text in _TYPOGRAPHIC_QUOTES:
        notes = [_PASTED, f"type plain quotes, as in {right}"]
        return Complaint(f"{shown(token)} is a typographic quote", span_of(token), notes)
    if token.text in "'\"`":
        message = f"a string cannot begin with {shown(token)}"
        return Complaint(message, span_of(token), [f"write it as {right}"])
    return None


def _comment_mark(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    for mark, start in _around(automaton, tokens, at, _COMMENT_MARKS):
        forms = [
            f"`{c.open} text{f' {c.close}' if c.close else ''}`" for c in automaton.lexicon.comments
        ]
        note = f"a comment is written {listed(forms)}" if forms else "there are no comments"
        message = f"`{mark}` does not begin a comment in this language"
        return Complaint(message, (start, start + len(mark)), [note])
    return None


def _operator(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    levels = automaton.dialect.operators
    own = list(dict.fromkeys(symbol for level in levels for symbol in level.symbols))
    foreign = [spelling for spelling in OPERATORS if spelling not in ("pow", "//")] + _SHORTHANDS
    for spelling, start in _around(automaton, tokens, at, foreign):
        family = OPERATORS.get(spelling, [])
        same = [s for s in family if s in own]
        calls = list(filter(language_of(automaton.dialect).equivalents.has, family))
        note = f"its operators are {listed(list(map(quoted, own)), 'and')}"
        if same:
            note = f"write `{same[0]}`"
        elif calls and calls[0].isalpha():
            note = f"write `{_as_call(calls[0], tokens.text, start, start + len(spelling))}`"
        elif spelling in _SHORTHANDS:
            note = "write the assignment out, with the variable on both sides"
        what = "a typographic dash" if spelling in "−–—" else ""
        message = (
            f"`{spelling}` is {what}" if what else f"this language has no operator `{spelling}`"
        )
        return Complaint(message, (start, start + len(spelling)), [note] if own else [])
    return None


def _as_call(name: str, text: str, start: int, end: int) -> str:
    """With the program's own operands, where those are single words."""
    left = re.search(r"(?<![\w.])[\w.]+(?= *$)", text[max(0, start - 40) : start])
    right = re.compile(r" *([\w.]+)(?![\w.(\[])").match(text, end)
    operands = [left[0] if left else "a"] * (name != "not") + [right[1] if right else "b"]
    return f"{name}({', '.join(operands)})"


def _else_if(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    """`elif (x)` passes for a call, so the failure comes only at the `{` after it."""
    keywords = automaton.lexicon.keywords
    for index in range(at, max(0, at - _LONGEST_CONDITION), -1):
        token = tokens[index]
        if token.kind == "name" and token.text in _ELSE_IFS and tokens[index - 1].text == "}":
            own = [f"write `{word}`" for word in _ELSE_IFS if word in keywords]
            notes = own or ["write `else` and then an `if` of its own"] * ("else" in keywords)
            return Complaint(f"this language has no keyword {shown(token)}", span_of(token), notes)
        if tokens.begins_line(index):
            break
    return None


def _around(
    automaton: Automaton, tokens: Tokens, at: int, spellings: list[str]
) -> Iterator[tuple[str, int]]:
    """Those that the language lacks and that cover the token, longest first, with their starts."""
    token, lexicon = tokens[at], automaton.lexicon
    if token.is_layout and at:
        at, token = at - 1, tokens[at - 1]
    for spelling in sorted(spellings, key=len, reverse=True):
        if spelling in lexicon.symbols or spelling in lexicon.keywords or not token.text:
            continue
        if spelling.isalpha():
            follows_operand = at and tokens[at - 1].kind != "keyword" and not tokens.begins_line(at)
            if token.text == spelling and follows_operand:
                yield spelling, token.start
            continue
        for start in (tokens[max(0, at - 1)].start, token.start):
            if tokens.text.startswith(spelling, start) and start + len(spelling) >= token.end:
                yield spelling, start


def _number(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    token = tokens[at]
    touches = at > 0 and tokens[at - 1].kind == "number" and tokens[at - 1].end == token.start
    patterns = automaton.lexicon.patterns
    number = tokens[at - 1].text
    cut = [s for s in automaton.lexicon.symbols if tokens.text.startswith(s, token.start - 1)]
    if touches and number.endswith(".") and len(symbol := max(cut, key=len, default="")) > 1:
        notes = [f"put a space before `{symbol}`, as in `{number[:-1]} {symbol}`"]
        message = f"`{number}` was read as a float, so no `{symbol}` follows it"
        return Complaint(message, span_of(tokens[at - 1]), notes)
    if token.text == "." and (touches or tokens.text[token.end : token.end + 1].isdigit()):
        has_point = any(pattern.fullmatch("0.5") for pattern in patterns)
        is_strict = not any(it.fullmatch(form) for it in patterns for form in ("1.", ".5"))
        note = f"a number has one point,{' with digits on both sides,' * is_strict} as in 0.5"
        message = "this `.` is no part of a number"
        return Complaint(message, span_of(token), [note if has_point else "numbers are whole"])
    if touches and token.kind == "name":
        text = shown(Lexeme("name", 0, 0, tokens[at - 1].text + token.text))
        is_exponent = re.fullmatch(r"[eE][0-9]*", token.text)
        note = "write the number out" if is_exponent else "a name cannot begin with a digit"
        return Complaint(f"{text} is no number and no name", span_of(tokens[at - 1], token), [note])
    return None


def _character(automaton: Automaton, tokens: Tokens, at: int) -> Complaint | None:
    token = tokens[at]
    if token.kind != "unknown":
        return None
    character, notes = token.text, []
    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    if not character.isprintable():
        message = f"the invisible character {name} does not belong here"
        return Complaint(message, span_of(token), ["delete it, or type the line again"])
    member = tokens[min(at + 1, len(tokens) - 1)]
    if character == "." and member.kind == "name":
        advice = language_of(automaton.dialect).equivalents.notes(member.text)
        return Complaint(
            "values have no fields or methods in this language", span_of(token), advice
        )
    if character in "\"'" and not automaton.lexicon.strings:
        return Complaint("this language has no strings", span_of(token))
    if f"a{character}".isidentifier():
        notes.append(f"a name cannot hold {shown(token)} at this place")
    elif not character.isascii():
        plain = unicodedata.normalize("NFKC", character)
        looks_like = f", not `{plain}`" if plain in automaton.lexicon.symbols else ""
        notes.append(f"it is {name}{looks_like}")
    return Complaint(f"unexpected character {shown(token)}", span_of(token), notes)
