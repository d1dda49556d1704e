"""The language server on files that are opened with a syntax error."""

import random

import pytest
from pygls.exceptions import JsonRpcException

from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.analysis import Analysis
from quadsmith.prepared.prepared_dialect import language_of
from quadsmith_tools.lsp.repair import repair

in_session = pytest.mark.asyncio(loop_scope="session")

PROGRAM = """\
Program demo;
var int total;
func add(var int a; var int b;): int
var int[4] row;
{
    @
    print("sum", total);
    return a + b;
}
func last(): void { total = add(1, 2); }
main() { last(); }
"""
OUTLINE = {"total": [], "add": ["a", "b", "row"], "last": []}


@in_session
@pytest.mark.parametrize(
    "line",
    [
        "ro‸",
        "total = ‸;",
        "total = add(a, ‸",
        "total = add(a, ‸);",
        "total = row[‸",
        "if (a < ‸",
        "if (a < ‸) {",
        "while (a < b) { ‸",
        "‸ }",
        "a = 1 2 3 ‸ else ) ];",
        "‸ a = ¿?;",
        '‸ print("never closed);',
        "a = ;\n b = = 2;\n row[ = ‸",
    ],
)
async def test_the_rest_of_the_file_is_still_known(editor, line):
    file = editor.open(PROGRAM.replace("@", line))
    assert {error.code for error in await file.diagnostics()} == {"syntax"}
    assert await file.outline() == OUTLINE
    assert set(await file.completions("Variable")) == {"total", "a", "b", "row"}

    file.change(file.text.replace("void { total", "void { ‸total"))
    assert await file.hover() == ["total: int", "global variable, address 1000"]
    assert await file.definition() == (2, "total")


@in_session
@pytest.mark.parametrize("line", ["‸row", "total = add(‸row[1], ", "= = ‸row ) )"])
async def test_a_name_in_the_broken_line_is_known(editor, line):
    shown = await editor.open(PROGRAM.replace("@", line)).hover()
    assert shown == ["row: int[4]", "local variable of `add`, addresses 5002 to 5005"]


@in_session
@pytest.mark.parametrize(
    ("line", "parameter"),
    [
        ("add(‸", "a: int"),
        ("total = add(row[1], ‸", "b: int"),
        ('add("a, (", (1 + ‸', "b: int"),
        ("add(add(1, 2) # , # ‸", "a: int"),
        ("add(1,\n add(‸", "a: int"),
    ],
)
async def test_signature_help_in_a_half_typed_call(editor, line, parameter):
    found = await editor.open(PROGRAM.replace("@", line)).signature()
    assert found == ("add(a: int, b: int) -> int", parameter)


@in_session
async def test_a_file_that_just_stops(editor):
    file = editor.open(PROGRAM.partition("@")[0] + "while (a < b) { if (‸")
    assert set(await file.completions("Variable")) == {"total", "a", "b", "row"}


@in_session
@pytest.mark.parametrize("text", ["‸", "}}} ‸", "(" * 300 + "‸", "\0 \x7f ‸"])
async def test_keywords_are_offered_whatever_the_text(editor, text):
    file = editor.open(text)
    assert await file.diagnostics()
    assert await file.outline() == {}
    assert "Program" in await file.completions("Keyword")


@in_session
async def test_rename_reaches_an_unfinished_line(editor):
    file = editor.open(PROGRAM.replace("@", "a = add(‸total, "))
    assert await file.renamed("t") == file.text.replace("total", "t")


@in_session
@pytest.mark.parametrize("line", ["= = total ) )", "a = print(total);"])
async def test_rename_does_not_guess(editor, line):
    file = editor.open(PROGRAM.replace("@", line).replace("int total", "int ‸total"))
    with pytest.raises(JsonRpcException, match="`total` in line 6 is not certain"):
        await file.renamed("t")


def test_a_line_cut_short_is_repaired_in_every_language(language):
    _, dialect, examples = language
    choose = random.Random(1).choice
    for _ in range(25):
        text = choose(examples).read_text(encoding="utf-8")
        lexemes = language_of(dialect).lexicon.scan(text)
        cut = choose([lexeme for lexeme in lexemes if lexeme.kind != "comment"]).end
        broken = text[:cut] + "\n" + text[cut:].partition("\n")[2]
        draft = repair(broken, language_of(dialect))
        assert draft, broken
        assert Analysis(Source(draft.text), dialect).module, broken
        assert sum(len(lexeme.text) for lexeme in draft.dropped) < len(text) / 4, broken


@in_session
async def test_a_missing_quote_where_the_last_semicolon_is_optional(editor):
    text = 'proc main() var a, b int; {\n a <- read("First\n b <- read("Second");\n print(‸b)\n}'
    assert await editor.open(text, ".duck").references() == [(1, "b"), (3, "b"), (4, "b")]


@in_session
async def test_a_built_in_with_a_receiver(editor):
    start = "kotoba p; declare word w, number n[2]; begin { set n[0] = call "
    after_dot = await editor.open(start + "w.‸ } end", ".kotoba").completions()
    assert "length" in after_dot
    assert not {"w", "while"} & set(after_dot)
    assert "length" not in await editor.open(start + "‸ } end", ".kotoba").completions()
    signature, parameter = await editor.open(start + "w.search(‸ } end", ".kotoba").signature()
    assert f".search({parameter}" in signature
