"""The protocol's side: keeps the open files, and passes each request to its feature."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from typing import Any

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.workspace import TextDocument

import quadsmith
from quadsmith.description.dialect import Dialect
from quadsmith.diagnostics.errors import PluginError
from quadsmith.plugins.registry import registry

from ..highlighting.rules import language_id
from .capabilities import fitted
from .document import Document
from .features import OPTIONS, REQUESTS
from .features.diagnostics import diagnostics
from .features.renaming import Refusal

# A burst of keys is checked once, at its end.
_SECONDS_OF_QUIET = 0.15


class Server(LanguageServer):
    """With a `dialect`, every file is taken to be in that one."""

    def __init__(self, dialect: Dialect | None) -> None:
        # Whole texts, since pygls applies a change by lines that are not the editor's.
        super().__init__("tk", quadsmith.__version__, lsp.TextDocumentSyncKind.Full)
        self._dialect = dialect
        self._documents: dict[str, Document] = {}
        self._warnings: set[str] = set()
        self.exit_status = 0
        """The protocol wants 1 after an `exit` that no `shutdown` came before."""
        self._was_shut_down = False

        # pygls marks each handler with attributes, which a bound method cannot take.
        self.feature(lsp.TEXT_DOCUMENT_DID_OPEN)(lambda note: self._read(note.text_document.uri, 0))
        self.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)(
            lambda note: self._read(note.text_document.uri, _SECONDS_OF_QUIET)
        )
        self.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)(lambda note: self._close(note.text_document.uri))
        self.feature(lsp.SHUTDOWN)(lambda _: self._note_shutdown())
        self.feature(lsp.EXIT)(lambda _: self._note_exit())
        for method, feature in REQUESTS.items():
            self.feature(method, OPTIONS.get(method))(self._handler(feature))
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_news)

    def _note_shutdown(self) -> None:
        self._was_shut_down = True

    def _note_exit(self) -> None:
        self.exit_status = 0 if self._was_shut_down else 1

    def _handler(self, feature: Callable[[Document, Any], object]) -> Callable[[Any], object]:
        def handle(request: Any) -> object:
            document = self._documents.get(request.text_document.uri)
            try:
                if document is None:
                    return None
                return fitted(feature(document, request), document.uri, self.client_capabilities)
            except PluginError as error:
                self._warn(str(error))
                return None

        return handle

    def _read(self, uri: str, delay: float) -> None:
        file = self.workspace.get_text_document(uri)
        known = self._documents.get(uri)
        if dialect := known.dialect if known else self._dialect_of(file):
            encoding = self.workspace.position_encoding or lsp.PositionEncodingKind.Utf16
            document = self._documents[uri] = Document(uri, file.source, dialect, encoding)
            asyncio.get_running_loop().call_later(delay, self._publish, document, file.version)

    def _publish(self, document: Document, version: int | None) -> None:
        if self._documents.get(document.uri) is document:
            note = lsp.PublishDiagnosticsParams(document.uri, diagnostics(document), version)
            self.text_document_publish_diagnostics(note)

    def _close(self, uri: str) -> None:
        if self._documents.pop(uri, None):
            self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, []))

    def _dialect_of(self, file: TextDocument) -> Dialect | None:
        if self._dialect:
            return self._dialect
        installed, language = list(registry().working()), (file.language_id or "").lower()
        # A bare name comes last: to an editor, `text` is any file that it does not know.
        candidates = [
            *(it for it in installed if language == language_id(it.name)),
            registry().by_suffix(file.path),
            *(it for it in installed if language in map(str.lower, [it.name, *it.aliases])),
        ]
        for problem in registry().problems:
            self._warn(problem)
        dialect = next(filter(None, candidates), None)
        if dialect is None:
            self._warn(
                f"the name {file.filename} does not say its dialect; start `tk lsp --dialect D`"
            )
        return dialect

    def _warn(self, message: str) -> None:
        if message not in self._warnings:
            self._warnings.add(message)
            self.window_show_message(lsp.ShowMessageParams(lsp.MessageType.Warning, message))


def _is_news(record: logging.LogRecord) -> bool:
    """pygls logs a traceback for each request that fails, but a refusal is an ordinary answer."""
    return not (record.exc_info and isinstance(record.exc_info[1], Refusal))
