"""Renames what a program declares, unless that would change the program.

No rule about scopes is repeated here. The renamed text is analysed, and every name in it must
mean what it meant before.
"""

from __future__ import annotations

from collections import Counter

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from quadsmith.parsing.lexicon import Lexeme
from quadsmith.pipeline.analysis import Analysis

from ..document import Document
from ..names import Declaration


class Refusal(JsonRpcException):
    """The editor shows the message."""

    CODE = lsp.LSPErrorCodes.RequestFailed


def prepare_rename(document: Document, request: lsp.PrepareRenameParams) -> lsp.Range:
    return document.range_of(_subject(document, request.position)[0])


def rename(document: Document, request: lsp.RenameParams) -> lsp.WorkspaceEdit:
    declaration, new = _subject(document, request.position)[1], request.new_name
    uses = document.names.uses(declaration)
    _require_valid(document, uses, new)
    _require_understood(document, {declaration.token.text, new})
    renamed = _renamed(document, uses, new)
    _require_no_new_error(document.analysis, renamed.analysis, new)
    _require_no_new_error(document.draft_analysis, renamed.draft_analysis, new)
    _require_same_meanings(document, renamed, new)
    edits = [lsp.TextEdit(document.range_of(token), new) for token in uses]
    return lsp.WorkspaceEdit({document.uri: edits})


def _subject(document: Document, position: lsp.Position) -> tuple[Lexeme, Declaration]:
    word = document.word_at(position)
    if word is None or word not in document.names.meanings:
        raise Refusal("only a name that this file declares can be renamed")
    return word, document.names.meanings[word]


def _require_valid(document: Document, uses: list[Lexeme], new: str) -> None:
    lexicon = document.language.lexicon
    if lexicon.is_reserved(new):
        # A grammar may allow some of its keywords as names.
        if _renamed(document, uses, new).analysis.module is None:
            raise Refusal(f"`{new}` is a reserved word")
    elif [(lexeme.kind, lexeme.text) for lexeme in lexicon.scan(new)] != [("name", new)]:
        raise Refusal(f"`{new}` is not a valid name in {document.dialect.name}")


def _require_understood(document: Document, spellings: set[str]) -> None:
    """Where the text is broken, a name may or may not be the one to rename."""
    names = document.names
    for token in [*document.draft.dropped, *names.meanings]:
        if token.text in spellings and token not in names.checked:
            where = f"`{token.text}` in line {_line(document, token)}"
            raise Refusal(f"the meaning of {where} is not certain; mend the error there first")


def _renamed(document: Document, uses: list[Lexeme], new: str) -> Document:
    starts, ends = [0, *(use.end for use in uses)], [*(use.start for use in uses), None]
    text = new.join(document.source.text[a:b] for a, b in zip(starts, ends, strict=True))
    return Document(document.uri, text, document.dialect, document.encoding)


def _require_no_new_error(before: Analysis, after: Analysis, new: str) -> None:
    known = Counter((error.code, error.line) for error in before.diagnostics)
    for error in after.diagnostics:
        known[error.code, error.line] -= 1
        if known[error.code, error.line] < 0:
            raise Refusal(f"`{new}` would be an error in line {error.line}: {error.message}")


def _require_same_meanings(before: Document, after: Document, new: str) -> None:
    rows = zip(before.tokens, _meanings(before), _meanings(after), strict=False)
    for token, meant, means in rows:
        if meant != means:
            where = f"`{token.text}` in line {_line(before, token)}"
            raise Refusal(f"`{new}` would change what {where} means")
    if _entry(before) != _entry(after):
        raise Refusal(f"`{new}` would change where the program starts")


def _meanings(document: Document) -> list[int | None]:
    """For each token, the index of the token that declares it."""
    indexes = {token: index for index, token in enumerate(document.tokens)}
    declarations = map(document.names.checked.get, document.tokens)
    return [indexes.get(it.token) if it else None for it in declarations]


def _entry(document: Document) -> list[bool]:
    checked = document.draft_analysis.checked
    return [checked is not None and it.symbol is checked.entry for it in document.names.functions]


def _line(document: Document, token: Lexeme) -> int:
    return document.source.position(token.start)[0]
