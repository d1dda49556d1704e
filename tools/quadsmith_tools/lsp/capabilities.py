"""Fits an answer to what the editor has said that it can show. The features answer in full."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from lsprotocol import types as lsp
from pygls.capabilities import get_capability

# An editor that lists no kinds knows those of the protocol's first version.
_FIRST_KINDS = [kind for kind in lsp.SymbolKind if kind <= lsp.SymbolKind.Array]


def fitted(answer: Any, uri: str, editor: lsp.ClientCapabilities) -> Any:
    def can(path: str) -> Any:
        return get_capability(editor, f"text_document.{path}", None)

    if isinstance(answer, lsp.Hover) and isinstance(answer.contents, lsp.MarkupContent):
        if lsp.MarkupKind.Markdown not in (can("hover.content_format") or ()):
            lines = [line for line in answer.contents.value.split("\n") if line != "```"]
            answer.contents = lsp.MarkupContent(lsp.MarkupKind.PlainText, "\n".join(lines))
    elif isinstance(answer, list) and answer and isinstance(answer[0], lsp.DocumentSymbol):
        kinds = can("document_symbol.symbol_kind.value_set") or _FIRST_KINDS
        entries = list(_with_parents(answer, None))
        for entry, _ in entries:
            entry.kind = entry.kind if entry.kind in kinds else lsp.SymbolKind.Variable
        if not can("document_symbol.hierarchical_document_symbol_support"):
            return [
                lsp.SymbolInformation(
                    lsp.Location(uri, entry.range), entry.name, entry.kind, container_name=parent
                )
                for entry, parent in entries
            ]
    return answer


def _with_parents(
    entries: Sequence[lsp.DocumentSymbol], parent: str | None
) -> Iterator[tuple[lsp.DocumentSymbol, str | None]]:
    for entry in entries:
        yield entry, parent
        yield from _with_parents(entry.children or (), entry.name)
