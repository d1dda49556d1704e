"""The language server finds a file's dialect, and serves a stranger's like any other."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pygls.exceptions import JsonRpcException

from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.compiled import compile_source
from quadsmith.pipeline.listing import Listing

HERE = Path(__file__).parent
SAMPLE = (HERE / "sample.psc").read_text(encoding="utf-8")

in_session = pytest.mark.asyncio(loop_scope="session")


def with_cursor(file, position):
    offset = file.offset(position)
    return f"{file.text[:offset]}‸{file.text[offset:]}"


@in_session
async def test_hover_and_rename_agree_with_the_compiler(language, editor, pseudo_editor):
    _, dialect, examples = language
    example = min(examples, key=lambda path: path.stat().st_size)
    text = example.read_text(encoding="utf-8")
    listing = Listing(compile_source(Source(text), dialect)).to_json()
    owned = [it for f in listing["functions"] for it in f["parameters"] + f["locals"]]
    cells = {(it["name"], it["type"], it["address"]) for it in listing["globals"] + owned}

    file = (pseudo_editor if dialect.name == "pseudo" else editor).open(text, example.suffix)
    assert await file.diagnostics() == []
    symbols = [it for top in await file.symbols() for it in [top, *(top.children or ())]]
    assert symbols
    for symbol in symbols:
        file.change(with_cursor(file, symbol.selection_range.start))
        heading, place = await file.hover()
        if re.search("variable|parameter", place):
            name, type_ = re.match(r"(\w+): (\w+)", heading).groups()
            assert (name, type_, int(re.search(r"address\w* (\d+)", place)[1])) in cells
        if symbol.name == "main":
            continue
        renamed = Listing(compile_source(Source(await file.renamed("fresh")), dialect)).to_json()
        assert operations(renamed) == operations(listing)


def operations(listing):
    fields = ("left", "right", "result")
    return [(q["op"], *(q[f] and q[f]["address"] for f in fields)) for q in listing["quads"]]


@in_session
@pytest.mark.parametrize(
    ("suffix", "language_id"),
    [(".bs", "text"), (".BS", ""), ("", "stat"), (".txt", "Bistat"), (".giga", "quadsmith_stat")],
)
async def test_the_suffix_or_the_language_id_gives_the_dialect(editor, suffix, language_id):
    file = editor.open("Program p; main() { x = 1; }", suffix, language_id)
    assert [error.code for error in await file.diagnostics()] == ["undeclared-name"]


@in_session
async def test_a_file_of_no_dialect_gets_one_warning(editor):
    file = editor.open("‸x", ".unheard")
    file.change("‸y")
    assert await file.hover() is None
    warnings = [it.message for it in editor.client.messages if ".unheard" in it.message]
    assert len(warnings) == 1
    assert "does not say its dialect" in warnings[0]


@in_session
async def test_an_installed_plugin_is_found_beside_a_broken_one(start_editor, tmp_path):
    record = tmp_path / "strangers-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: strangers\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text("[quadsmith.dialects]\npseudo=pseudo\nlost=nowhere\n")
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{HERE}"}
    async with start_editor(environment=environment) as editor:
        assert "doble" in await editor.open(SAMPLE, ".psc").outline()
        assert any("`lost`" in it.message for it in editor.client.messages)


@in_session
async def test_a_builder_that_prints_and_fails_does_not_stop_the_server(pseudo_editor):
    file = pseudo_editor.open("‸¡ay")
    [error] = await file.diagnostics()
    assert re.search(r"pseudo\.py:\d+: NotImplementedError", error.message)
    assert await file.hover() is None
    file.change(SAMPLE)
    assert await file.diagnostics() == []


@in_session
@pytest.mark.parametrize(
    ("before", "visible"),
    [
        ("devuelve ", {"total", "año"}),
        ("AÑADE ", {"total", "añadeñ", "paso2"}),
        ("ПЕЧАТЬ ", {"total", "añadeñ", "ñsi"}),
        ("total ← total + ", {"total", "añadeñ"}),
        ("contains ", {"total"}),
    ],
)
async def test_blocks_are_scopes_and_hidden_names_never_show(pseudo_editor, before, visible):
    for typed in ("‸1 + ", "‸( + "):
        file = pseudo_editor.open(SAMPLE.replace(before, before + typed) + "-- quedan\n")
        assert set(await file.completions("Variable")) == visible
        assert set(await file.outline()) == {"total", "doble", "añadeñ", "paso2", "ñsi"}


@in_session
async def test_a_builder_may_fold_the_case_of_names(pseudo_editor):
    file = pseudo_editor.open("número Año ← 1\n‸AÑO ← año + 1\n")
    assert await file.renamed("día") == "número día ← 1\ndía ← día + 1\n"
    with pytest.raises(JsonRpcException, match="`FUNCIÓN` is a reserved word"):
        await file.renamed("FUNCIÓN")


@in_session
async def test_built_ins_explain_themselves(pseudo_editor):
    signature = "máximo(a: int, b: int) -> int"
    assert await pseudo_editor.open("añade ‸máximo(1, 2)").hover() == [
        signature,
        "The greater of the two.",
    ]
    assert await pseudo_editor.open("añade máximo(1, ‸").signature() == (signature, "b: int")
    assert await pseudo_editor.open("añade m‸").completions("Function") == {"máximo": signature}


@in_session
async def test_rename_does_not_capture_the_calls_of_a_built_in(pseudo_editor):
    text = "función ‸f(número a, número b): número devuelve a fin\nañade máximo(1, 2)\n"
    with pytest.raises(JsonRpcException, match="would change what `máximo` in line 2 means"):
        await pseudo_editor.open(text).renamed("máximo")


def test_without_the_extra_the_command_says_what_to_install():
    script = (
        "import sys; sys.modules['pygls'] = None\n"
        "from quadsmith_tools.cli import main; sys.exit(main(['lsp']))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, input="")
    assert (done.returncode, done.stdout) == (2, "")
    assert 'pip install ".[lsp]"' in done.stderr


def talk(tk, *messages, dialect="stat"):
    """Sends all at once, as an editor that can do nothing special. Gives the status and answers."""
    bodies = [json.dumps({"jsonrpc": "2.0", **message}) for message in messages]
    framed = "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies)
    done = tk("lsp", "--dialect", dialect, input=framed)
    assert done.stderr == ""
    answers = map(json.loads, re.split(r"Content-Length[^{]*", done.stdout)[1:])
    return done.returncode, {it["id"]: it.get("result") for it in answers if "id" in it}


def session(text, *requests):
    file = {"uri": "file:///a", "languageId": "", "version": 1, "text": text}
    yield {"id": "start", "method": "initialize", "params": {"capabilities": {}}}
    yield {"method": "textDocument/didOpen", "params": {"textDocument": file}}
    for method, character, more in requests:
        place = {"textDocument": file, "position": {"line": 0, "character": character}}
        yield {"id": method, "method": f"textDocument/{method}", "params": place | more}
    yield {"id": "end", "method": "shutdown"}
    yield {"method": "exit"}


def test_the_server_ends_quietly_and_its_status_says_whether_it_was_shut_down(tk):
    assert talk(tk) == (0, {})
    assert talk(tk, {"method": "exit"}) == (1, {})


def test_a_plain_editor_gets_plain_text_and_a_flat_outline(tk):
    text = "Program P; func f(var int n;): void { } main() { }"
    status, answers = talk(tk, *session(text, ("hover", 16, {}), ("documentSymbol", 0, {})))
    assert status == 0
    assert answers["hover"]["contents"]["kind"] == "plaintext"
    assert answers["hover"]["contents"]["value"].startswith("f(n: int)\n")
    outline = [(it["name"], it.get("containerName")) for it in answers["documentSymbol"]]
    assert outline == [("f", None), ("n", "f")]


SOFT_KEYWORD = '''
from quadsmith import plugin, syntax

class Trees(plugin.Builder):
    def program(self, name, value, shown):
        return syntax.Module([syntax.Declare(name, None, (), value), syntax.Print([shown])])
    def place(self, name):
        return syntax.Variable(name)

@plugin.hookimpl
def quadsmith_dialect():
    return plugin.Dialect("soft", """
program = "let" name INT "show" place
place = name
name = NAME / "step" / "by"
NAME = ~"[a-z]+"
INT = ~"[0-9]+"
""", Trees(), plugin.Cube())
'''


@pytest.mark.parametrize("new", ["stride", "by"])
def test_a_keyword_that_may_be_a_name_can_be_renamed(tk, tmp_path, new):
    (tmp_path / "soft.py").write_text(SOFT_KEYWORD)
    messages = session("let step 1 show step", ("rename", 5, {"newName": new}))
    edits = talk(tk, *messages, dialect=tmp_path / "soft.py")[1]["rename"]["changes"]["file:///a"]
    assert [edit["range"]["start"]["character"] for edit in edits] == [4, 16]
