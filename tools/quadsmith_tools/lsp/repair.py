"""Makes a copy of a half-written program parse, so that its names can be found.

At each syntax error it tries a few edits, the gentlest first, and keeps the one with which the
parser gets farthest. What to insert it learns from the parser, so it works for any grammar.

`quadsmith.syntax_errors.repairs` has another job: it names the one mistake behind an error, and
builds no tree. A line such as `if (a < f(` takes several tokens to finish.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress

from quadsmith.diagnostics.errors import PluginError
from quadsmith.parsing.lexicon import Lexeme
from quadsmith.parsing.matching import Progress
from quadsmith.parsing.nesting import room_for_trees
from quadsmith.prepared.prepared_dialect import Language

from .draft import Draft

# Each try parses the text again, and the user is waiting.
_MOST_CHARACTERS_PARSED = 1_000_000
_MOST_TRIES = 400

_MOST_INSERTED = 8
_MOST_INSERTED_AT_THE_END = 50

# An edit is taken at once if the parser then accepts this many tokens of the following lines.
_CONVINCING = 100


class _TooMuchWork(Exception):
    pass


def repair(text: str, language: Language) -> Draft | None:
    """A draft that parses, if one is found."""
    search = _Search(text, language)
    with room_for_trees():
        for attempt in (search.mend_each_error, search.cut_off_the_rest):
            with suppress(_TooMuchWork):
                if draft := attempt():
                    return draft
    return None


class _Search:
    def __init__(self, text: str, language: Language) -> None:
        self._language = language
        self._draft = Draft(text)
        self._scan()
        self._failures: dict[str, Progress | None] = {}
        self._renew_allowance()

        # A name that is longer than any other cannot hide one.
        names = [token.text for token in self._tokens if token.kind == "name"]
        longest = max(names, key=len, default="x")
        types = [type_.name for type_ in language.dialect.types]
        self._fillers = [longest + longest[-1], *types[:1], "1", '"a"']

    def mend_each_error(self) -> Draft | None:
        while (error := self._error_in(self._draft)) is not None:
            best, farthest = None, error
            line_end = self._line_around(error)[1]
            for draft in self._edits(error):
                reached = self._error_in(draft)
                if reached is None:
                    return draft
                if reached > farthest:
                    best, farthest = draft, reached
                    if len(self._between(line_end, reached)) >= _CONVINCING:
                        break
            if best is None:
                return None
            self._draft = best
            self._scan()
        return self._draft

    def cut_off_the_rest(self) -> Draft | None:
        """The last resort keeps only the lines above the error."""
        self._renew_allowance()
        end = len(self._draft.kept)
        start = self._line_around(self._error_in(self._draft) or 0)[0]
        while rest := self._between(start, end):
            self._draft = self._draft.without(rest)
            self._scan()
        drafts = self._completions(self._draft, end, _MOST_INSERTED_AT_THE_END)
        return next((draft for draft in drafts if self._error_in(draft) is None), None)

    def _edits(self, error: int) -> Iterator[Draft]:
        draft, index = self._draft, self._index(error)
        found, previous = self._tokens[index : index + 1], self._tokens[max(0, index - 1) : index]
        gap = previous[0].end if previous else 0
        line_start, line_end = self._line_around(error)

        above = self._tokens[: self._index(line_start)][-1:]
        if above and above[0].end > line_start:
            # A string that lacks its closing quote has run on to the next string.
            yield from self._completed(draft.without(above), above[0].start)
        if found and above and above[0].text not in (";", "{", "}"):
            # An unfinished line is often noticed only in the next one.
            yield from self._completions(draft, above[0].end)
        if found:
            yield from self._completions(draft, gap)
        else:
            yield from self._completions(draft, len(draft.kept), _MOST_INSERTED_AT_THE_END)
        for token in self._spellings(self._expected(draft, gap)):
            yield draft.with_token(gap, token)
            yield draft.without(found).with_token(gap, token)
        yield draft.without(previous)
        for wrong in (found, _but_for_blocks(self._between(error, line_end))):
            if wrong:
                yield from self._completed(draft.without(wrong), gap)
        for offset in (gap, error):
            line = self._between(*self._line_around(offset))
            yield draft.without(_but_for_blocks(line))
            yield draft.without(line)
        # "A statement" does not say which keywords can begin one.
        for keyword in sorted(self._language.lexicon.keywords):
            yield draft.with_token(gap, keyword)

    def _completed(self, draft: Draft, offset: int) -> Iterator[Draft]:
        yield draft
        yield from self._completions(draft, offset)

    def _completions(self, draft: Draft, at: int, most: int = _MOST_INSERTED) -> Iterator[Draft]:
        """The draft with one more token at this offset each time."""
        for _ in range(most):
            tokens = self._spellings(_way_out(self._expected(draft, at)))
            longer = (draft.with_token(at, token) for token in tokens)
            accepted = next((it for it in longer if self._gets_past(it, at)), None)
            if accepted is None:
                return
            yield (draft := accepted)

    def _expected(self, draft: Draft, at: int) -> list[str]:
        end = draft.in_text(at)
        failure = self._failure(draft.text)
        if failure is None or draft.text[end : failure.farthest].strip():
            failure = self._failure(draft.text[:end])
        return failure.expected if failure else []

    def _spellings(self, expected: list[str]) -> list[str]:
        """A fixed token is expected as in "`;`". For the likes of "a name", try the fillers."""
        choices = ([it[1:-1]] if it.startswith("`") else self._fillers for it in expected)
        return list(dict.fromkeys(token for tokens in choices for token in tokens))

    def _gets_past(self, draft: Draft, at: int) -> bool:
        failure = self._failure(draft.text)
        return failure is None or failure.farthest >= draft.in_text(at)

    def _error_in(self, draft: Draft) -> int | None:
        failure = self._failure(draft.text)
        return None if failure is None else draft.original(max(0, failure.farthest))

    def _failure(self, text: str) -> Progress | None:
        if text not in self._failures:
            if self._tries_left <= 0 or self._characters_left <= 0:
                raise _TooMuchWork
            self._tries_left -= 1
            self._characters_left -= len(text)
            progress = Progress()
            try:
                parses = self._language.parser.parse(text, progress) is not None
            except (PluginError, RecursionError):
                # A builder need not be ready for text that the user never wrote.
                parses, progress = False, Progress()
            self._failures[text] = None if parses else progress
        return self._failures[text]

    def _renew_allowance(self) -> None:
        self._tries_left, self._characters_left = _MOST_TRIES, _MOST_CHARACTERS_PARSED

    def _scan(self) -> None:
        lexemes = self._language.lexicon.scan(self._draft.kept)
        self._tokens = [lexeme for lexeme in lexemes if lexeme.kind != "comment"]

    def _index(self, offset: int) -> int:
        return bisect_left(self._tokens, offset, key=lambda token: token.start)

    def _between(self, start: int, end: int) -> list[Lexeme]:
        return self._tokens[self._index(start) : self._index(end)]

    def _line_around(self, offset: int) -> tuple[int, int]:
        text = self._draft.kept + "\n"
        return text.rfind("\n", 0, offset) + 1, text.index("\n", offset)


def _way_out(expected: list[str]) -> list[str]:
    """The parser tries to go on with a list before it ends it, so this is the last it expects."""
    return ["`;`"] if expected[-1:] == ["`}`"] and "`;`" in expected else expected[-1:]


def _but_for_blocks(tokens: list[Lexeme]) -> list[Lexeme]:
    """The tokens, less the braces whose partners are elsewhere."""
    unpaired: list[Lexeme] = []
    for token in tokens:
        if token.text == "}" and unpaired and unpaired[-1].text == "{":
            unpaired.pop()
        elif token.text in ("{", "}"):
            unpaired.append(token)
    return [token for token in tokens if token not in unpaired]
