"""What the server answers. Each function takes a Document and the request's parameters."""

from collections.abc import Callable
from typing import Any

from lsprotocol import types as lsp

from ..document import Document
from .completion import completion
from .hover import hover
from .navigation import definition, highlights, outline, references
from .renaming import prepare_rename, rename
from .signatures import signature_help

REQUESTS: dict[str, Callable[[Document, Any], object]] = {
    lsp.TEXT_DOCUMENT_HOVER: hover,
    lsp.TEXT_DOCUMENT_DEFINITION: definition,
    lsp.TEXT_DOCUMENT_REFERENCES: references,
    lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: highlights,
    lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL: outline,
    lsp.TEXT_DOCUMENT_PREPARE_RENAME: prepare_rename,
    lsp.TEXT_DOCUMENT_RENAME: rename,
    lsp.TEXT_DOCUMENT_COMPLETION: completion,
    lsp.TEXT_DOCUMENT_SIGNATURE_HELP: signature_help,
}

OPTIONS = {
    lsp.TEXT_DOCUMENT_COMPLETION: lsp.CompletionOptions(trigger_characters=["."]),
    lsp.TEXT_DOCUMENT_SIGNATURE_HELP: lsp.SignatureHelpOptions(trigger_characters=["(", ","]),
}
