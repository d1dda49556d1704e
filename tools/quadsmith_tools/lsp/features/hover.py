"""What a name stands for: its type, shape and address, or a built-in's signatures."""

from __future__ import annotations

from lsprotocol import types as lsp

from ..builtins import overloads_at, summary
from ..document import Document
from ..names import Declaration


def hover(document: Document, request: lsp.HoverParams) -> lsp.Hover | None:
    word = document.word_at(request.position)
    if word is None:
        return None
    if declaration := document.names.meanings.get(word):
        separator = "" if declaration.is_function else ": "
        code = declaration.token.text + separator + document.names.describe(declaration)
        prose = _role(document, declaration) + _place(document, declaration)
    elif overloads := overloads_at(document, document.tokens_before(word.start)):
        code, prose = "\n".join(map(str, overloads)), summary(overloads)
    else:
        return None
    text = lsp.MarkupContent(lsp.MarkupKind.Markdown, f"```\n{code}\n```\n{prose}".rstrip())
    return lsp.Hover(text, document.range_of(word))


def _role(document: Document, declaration: Declaration) -> str:
    parent = document.names.parent(declaration)
    return declaration.role + (f" of `{parent.token.text}`" if parent else "")


def _place(document: Document, declaration: Declaration) -> str:
    numbers = document.addresses.get(declaration.symbol.span)
    if not numbers:
        return ""
    one, many = ("quad", "quads") if declaration.is_function else ("address", "addresses")
    return f", {many} {numbers[0]} to {numbers[-1]}" if numbers[1:] else f", {one} {numbers[0]}"
