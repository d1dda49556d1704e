"""From a name to its declaration and its uses, and the outline of a file."""

from __future__ import annotations

from collections import defaultdict

from lsprotocol import types as lsp

from ..document import Document
from ..names import Declaration


def definition(document: Document, request: lsp.DefinitionParams) -> lsp.Location | None:
    declaration = document.declaration_at(request.position)
    return lsp.Location(document.uri, document.range_of(declaration.token)) if declaration else None


def references(document: Document, request: lsp.ReferenceParams) -> list[lsp.Location]:
    ranges = _uses(document, request.position, request.context.include_declaration)
    return [lsp.Location(document.uri, where) for where in ranges]


def highlights(
    document: Document, request: lsp.DocumentHighlightParams
) -> list[lsp.DocumentHighlight]:
    return [lsp.DocumentHighlight(where) for where in _uses(document, request.position, True)]


def _uses(document: Document, position: lsp.Position, with_declaration: bool) -> list[lsp.Range]:
    declaration = document.declaration_at(position)
    if declaration is None:
        return []
    tokens = document.names.uses(declaration)
    return [document.range_of(it) for it in tokens if with_declaration or it != declaration.token]


def outline(document: Document, request: lsp.DocumentSymbolParams) -> list[lsp.DocumentSymbol]:
    """Each function holds its parameters and locals, and each type its members."""
    names = document.names
    members: dict[Declaration | None, list[Declaration]] = defaultdict(list)
    for declaration in names.declarations:
        members[names.parent(declaration)].append(declaration)

    def entry(it: Declaration) -> lsp.DocumentSymbol:
        name = document.range_of(it.token)
        return lsp.DocumentSymbol(
            it.token.text,
            lsp.SymbolKind[it.kind],
            range=document.positions.range(it.reach) if it.has_body else name,
            selection_range=name,
            detail=names.describe(it),
            children=list(map(entry, members[it])) or None,
        )

    return list(map(entry, members[None]))
