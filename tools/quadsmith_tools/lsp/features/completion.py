"""The words that can stand at the cursor: the program's names, built-ins and keywords."""

from __future__ import annotations

from collections.abc import Iterator

from lsprotocol import types as lsp

from quadsmith.parsing.lexicon import Lexeme
from quadsmith.types import RecordType

from ..builtins import overloads_for, summary
from ..document import Document
from ..names import after_dot

Item = lsp.CompletionItem
Kind = lsp.CompletionItemKind


def completion(document: Document, request: lsp.CompletionParams) -> list[Item]:
    """The editor picks those that fit what has been typed."""
    offset = document.positions.offset(request.position)
    if any(_holds_no_code(document, lexeme, offset) for lexeme in document.lexemes):
        return []
    word = document.word_at(request.position)
    index = document.tokens_before(word.start if word else offset)
    members = _members(document, offset, word) if after_dot(document.tokens, index) else None
    if members is not None:
        groups = [iter(members)]
    elif after_dot(document.tokens, index) and document.dialect.library:
        groups = [_builtins(document, index)]
    elif request.context and request.context.trigger_character == ".":
        return []
    else:
        groups = [_names(document, offset, word), _builtins(document, index), _keywords(document)]

    # A program's function hides a built-in, and a built-in says more than its reserved word.
    items: dict[tuple[str, bool], Item] = {}
    for rank, group in enumerate(groups):
        for item in group:
            item.sort_text = f"{rank}{item.label}"
            items.setdefault((item.label, item.kind is Kind.Variable), item)
    return list(items.values())


def _holds_no_code(document: Document, lexeme: Lexeme, offset: int) -> bool:
    if not lexeme.start < offset <= lexeme.end or lexeme.kind in ("name", "keyword", "symbol"):
        return False
    if offset < lexeme.end or lexeme.kind == "number":
        return True
    # At its very end the cursor is still inside, if nothing has closed it.
    return next(document.language.lexicon.scan(lexeme.text + " x")).end > len(lexeme.text)


def _members(document: Document, offset: int, typed: Lexeme | None) -> list[Item] | None:
    """The fields and methods of what stands before the point, if that is a record or object."""
    if typed is None:
        text = document.source.text
        filled = f"{text[:offset]}member {text[offset:]}"
        document = Document(document.uri, filled, document.dialect, document.encoding)
    analysis = document.draft_analysis
    type_ = analysis.receivers.get(document.draft.in_text(typed.start if typed else offset))
    if not isinstance(type_, RecordType):
        return None
    items = [Item(name, kind=Kind.Field, detail=str(held)) for name, held in type_.fields.items()]
    for name, method in (
        analysis.members[type_].functions.items() if type_ in analysis.members else ()
    ):
        items.append(Item(name, kind=Kind.Method, detail=document.names.describe_symbol(method)))
    return items


def _names(document: Document, offset: int, typed: Lexeme | None) -> Iterator[Item]:
    names = document.names
    for it in [*names.variables_at(offset).values(), *names.callable_at(offset)]:
        if it.token != typed:
            yield Item(it.token.text, kind=getattr(Kind, it.kind), detail=names.describe(it))
    if document.draft_analysis.module is None:
        # Nothing is known about them, but they spare some typing.
        for token in document.tokens:
            if token.kind == "name" and token != typed:
                yield Item(token.text, kind=Kind.Text)


def _builtins(document: Document, index: int) -> Iterator[Item]:
    for name in document.language.library.builtins:
        if overloads := overloads_for(document, name, index):
            kind = Kind.Method if overloads[0].builtin.method else Kind.Function
            yield Item(name, kind=kind, detail=str(overloads[0]), documentation=summary(overloads))


def _keywords(document: Document) -> Iterator[Item]:
    for word in sorted(document.language.lexicon.keywords):
        yield Item(word, kind=Kind.Keyword)
