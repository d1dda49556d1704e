"""An editor for the tests: pytest-lsp's client, talking to a real `tk lsp`."""

import asyncio
import itertools
import re
import sys
from contextlib import asynccontextmanager
from pathlib import Path

import pytest
import pytest_asyncio
import pytest_lsp
from lsprotocol import types as lsp

import quadsmith

HERE = Path(__file__).parent
CURSOR = "‸"
CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class File:
    """An open file. In the text that it is given, ‸ marks the cursor."""

    def __init__(self, client, encoding, uri):
        self.client, self.uri = client, uri
        self.codec, self.unit = CODECS[encoding]
        self.id = lsp.TextDocumentIdentifier(uri)
        self.version = 0

    def take(self, text):
        self.text = text.replace(CURSOR, "")
        self.version += 1
        above = re.split("\r\n|\r|\n", text.partition(CURSOR)[0])
        self.cursor = lsp.Position(len(above) - 1, len(above[-1].encode(self.codec)) // self.unit)
        self.client.diagnostics.pop(self.uri, None)

    def change(self, text):
        self.take(text)
        file = lsp.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
        whole = lsp.TextDocumentContentChangeWholeDocument(self.text)
        self.client.text_document_did_change(lsp.DidChangeTextDocumentParams(file, [whole]))

    def offset(self, position):
        lines = re.findall("[^\r\n]*(?:\r\n|\r|\n|$)", self.text)
        before = lines[position.line].encode(self.codec)[: position.character * self.unit]
        return sum(map(len, lines[: position.line])) + len(before.decode(self.codec))

    def show(self, where):
        """A range, as the number of its line and its text."""
        return where.start.line + 1, self.text[self.offset(where.start) : self.offset(where.end)]

    async def ask(self, method, parameters, **more):
        request = parameters(text_document=self.id, position=self.cursor, **more)
        return await asyncio.wait_for(self.client.protocol.send_request_async(method, request), 60)

    async def diagnostics(self):
        while self.uri not in self.client.diagnostics:
            published = self.client.wait_for_notification(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
            await asyncio.wait_for(published, 60)
        return list(self.client.diagnostics[self.uri])

    async def hover(self):
        found = await self.ask(lsp.TEXT_DOCUMENT_HOVER, lsp.HoverParams)
        return found and [line for line in found.contents.value.split("\n") if line != "```"]

    async def definition(self):
        found = await self.ask(lsp.TEXT_DOCUMENT_DEFINITION, lsp.DefinitionParams)
        return found and self.show(found.range)

    async def references(self, with_declaration=True):
        context = lsp.ReferenceContext(with_declaration)
        found = await self.ask(lsp.TEXT_DOCUMENT_REFERENCES, lsp.ReferenceParams, context=context)
        return [self.show(location.range) for location in found]

    async def renamed(self, name):
        found = await self.ask(lsp.TEXT_DOCUMENT_RENAME, lsp.RenameParams, new_name=name)
        text = self.text
        for edit in reversed(found.changes[self.uri]):
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text

    async def completions(self, kind=None):
        found = await self.ask(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionParams)
        wanted = [it for it in found if not kind or it.kind == lsp.CompletionItemKind[kind]]
        return {item.label: item.detail for item in wanted}

    async def signature(self):
        """The active signature and its active parameter."""
        found = await self.ask(lsp.TEXT_DOCUMENT_SIGNATURE_HELP, lsp.SignatureHelpParams)
        if found is None:
            return None
        active = found.signatures[found.active_signature]
        return active.label, active.parameters[found.active_parameter].label

    async def symbols(self):
        request = lsp.DocumentSymbolParams(self.id)
        return await self.client.text_document_document_symbol_async(request)

    async def outline(self):
        return {it.name: [c.name for c in it.children or ()] for it in await self.symbols()}


class Editor:
    def __init__(self, client, encoding):
        self.client, self.encoding = client, encoding
        self._numbers = itertools.count()

    def open(self, text, suffix=".bs", language=""):
        file = File(self.client, self.encoding, f"file:///año%20{next(self._numbers)}{suffix}")
        file.take(text)
        item = lsp.TextDocumentItem(file.uri, language, file.version, file.text)
        self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))
        return file


@asynccontextmanager
async def _start_editor(*arguments, encoding="utf-16", environment=None):
    command = [sys.executable, "-m", "quadsmith_tools", "lsp", *map(str, arguments)]
    client = await pytest_lsp.ClientServerConfig(command, server_env=environment).start()
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    capabilities.general.position_encodings = [encoding]
    answer = await client.initialize_session(lsp.InitializeParams(capabilities))
    assert answer.capabilities.position_encoding == encoding
    try:
        yield Editor(client, encoding)
    finally:
        await client.shutdown_session()
        await client.stop()


@pytest.fixture(scope="session")
def start_editor():
    return _start_editor


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def editor():
    async with _start_editor("--stdio") as started:
        yield started


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def pseudo_editor():
    async with _start_editor("--dialect", HERE / "pseudo.py") as started:
        yield started


@pytest.fixture(
    scope="session",
    params=["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger", "pseudo"],
)
def language(request):
    """What `--dialect` takes, the dialect, and its sample programs."""
    if request.param == "pseudo":
        plugin = HERE / "pseudo.py"
        return plugin, quadsmith.load_dialect(plugin), [HERE / "sample.psc"]
    dialect = quadsmith.load_dialect(request.param)
    assert dialect.examples
    return request.param, dialect, dialect.examples
