"""Each feature of the language server, on programs that parse."""

import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

PROGRAM = """\
Program demo;
var int count;
var int[2][3] grid;
var float rate;
func scale(var int count; var float by;): float
var float result;
{
    result = count * by * rate;
    return result;
}
main() {
    count = grid[1][2];
    print(scale(count, sqrt(2.0)));
}
"""


def at(marked, text=PROGRAM):
    """The text, with the cursor as in this piece of it."""
    assert text.count(marked.replace("‸", "")) == 1
    return text.replace(marked.replace("‸", ""), marked)


async def test_diagnostics_follow_the_text(editor):
    file = editor.open(PROGRAM)
    assert await file.diagnostics() == []
    file.change(PROGRAM.replace("count = grid", "cuont = grid"))
    [error] = await file.diagnostics()
    assert (error.code, file.show(error.range)) == ("undeclared-name", (12, "cuont"))
    assert error.message == "there is no variable named `cuont`\ndid you mean `count`?"
    file.change(PROGRAM)
    assert await file.diagnostics() == []


async def test_a_diagnostic_points_to_the_related_place(editor):
    file = editor.open(PROGRAM.replace("var float rate;", "var float rate; var int count;"))
    [error] = await file.diagnostics()
    assert file.show(error.related_information[0].location.range) == (2, "count")


async def test_closing_a_file_clears_its_diagnostics(editor):
    file = editor.open("Program")
    assert [error.code for error in await file.diagnostics()] == ["syntax"]
    del editor.client.diagnostics[file.uri]
    editor.client.text_document_did_close(lsp.DidCloseTextDocumentParams(file.id))
    assert await file.diagnostics() == []


@pytest.mark.parametrize(
    ("cursor", "shown"),
    [
        ("‸count = grid", ["count: int", "global variable, address 1000"]),
        ("= grid‸[", ["grid: int[2][3]", "global variable, addresses 1001 to 1006"]),
        ("= co‸unt * by", ["count: int", "parameter of `scale`, address 5000"]),
        ("return ‸result", ["result: float", "local variable of `scale`, address 6001"]),
        ("‸return", None),
        ("Program ‸demo", None),
    ],
)
async def test_hover_shows_type_shape_and_address(editor, cursor, shown):
    assert await editor.open(at(cursor)).hover() == shown
    with_errors = at(cursor).replace("by * rate", "nothing").replace("main() {", "main() { f(1);")
    with_errors = with_errors.replace("var float rate;", "var void rate; var int[0] none;")
    assert await editor.open(with_errors).hover() == shown


async def test_hover_on_a_function_shows_its_signature_and_quads(editor):
    signature, place = await editor.open(at("print(‸scale")).hover()
    assert signature == "scale(count: int, by: float) -> float"
    assert place.startswith("function, quads 0 to ")


async def test_definition_and_references_follow_the_scopes(editor):
    parameter, global_ = editor.open(at("= ‸count * by")), editor.open(at("scale(count‸,"))
    assert await parameter.definition() == (5, "count")
    assert await parameter.references() == [(5, "count"), (8, "count")]
    assert await global_.definition() == (2, "count")
    assert await global_.references(with_declaration=False) == [(12, "count"), (13, "count")]
    marks = await global_.ask(lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, lsp.DocumentHighlightParams)
    assert [global_.show(mark.range)[0] for mark in marks] == [2, 12, 13]


async def test_outline_nests_the_variables_of_a_function(editor):
    file = editor.open(PROGRAM)
    expected = {"count": [], "grid": [], "rate": [], "scale": ["count", "by", "result"]}
    assert await file.outline() == expected
    function = (await file.symbols())[-1]
    assert (function.range.start.line, function.range.end.line) == (4, 9)


async def test_completion_offers_what_is_in_scope(editor):
    inside, outside = editor.open(at("return ‸result")), editor.open(at("‸count = grid"))
    assert set(await inside.completions("Variable")) == {"count", "grid", "rate", "by", "result"}
    globals_ = {"count": "int", "grid": "int[2][3]", "rate": "float"}
    assert await outside.completions("Variable") == globals_
    assert {"scale", "sqrt"} <= set(await outside.completions("Function"))
    assert "while" in await outside.completions("Keyword")


@pytest.mark.parametrize("line", ['print("a ‸");', "# a ‸ #", 'print("a ‸', "count = 1‸;"])
async def test_no_completion_in_strings_comments_and_numbers(editor, line):
    file = editor.open(PROGRAM.replace("count = grid[1][2];", line))
    assert await file.completions() == {}


@pytest.mark.parametrize(
    ("cursor", "parameter"),
    [
        ("print(scale(‸count", "count: int"),
        ("count,‸ sqrt", "by: float"),
        ("sqrt(2.0)‸)", "by: float"),
        ("2.0))‸)", None),
        ("func scale(‸", None),
    ],
)
async def test_signature_help_counts_the_arguments(editor, cursor, parameter):
    expected = parameter and ("scale(count: int, by: float) -> float", parameter)
    assert await editor.open(at(cursor)).signature() == expected


async def test_rename_changes_one_variable_only(editor):
    renamed = await editor.open(at("= ‸count * by")).renamed("n")
    assert renamed == PROGRAM.replace("(var int count", "(var int n").replace("= count *", "= n *")


async def test_a_function_may_take_the_name_of_a_variable_where_the_dialect_allows(editor):
    assert await editor.open(at("func ‸scale")).renamed("rate") == PROGRAM.replace("scale", "rate")


@pytest.mark.parametrize(
    ("cursor", "name", "message"),
    [
        ("float ‸by", "while", "`while` is a reserved word"),
        ("float ‸by", "sqrt", "`sqrt` is a reserved word"),
        *(("float ‸by", bad, "is not a valid name") for bad in ["", "2x", "a b", "año", "a#b#"]),
        ("float ‸by", "result", "an error in line 6: `result` is declared twice"),
        ("float ‸by", "rate", "would change what `rate` in line 8 means"),
        ("float ‸rate", "by", "would change what `rate` in line 8 means"),
        ("‸sqrt", "root", "only a name that this file declares"),
    ],
)
async def test_rename_refuses(editor, cursor, name, message):
    with pytest.raises(JsonRpcException, match=message):
        await editor.open(at(cursor)).renamed(name)


async def test_prepare_rename_gives_the_name(editor):
    file = editor.open(at("= gr‸id"))
    where = await file.ask(lsp.TEXT_DOCUMENT_PREPARE_RENAME, lsp.PrepareRenameParams)
    assert file.show(where) == (12, "grid")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_positions_are_right_after_accents_and_emoji(start_editor, encoding, line_end):
    text = (
        "\ufeffProgram p; # é😀 # var int total;\n"
        "main() { # \f \u2028 \x85 #\n"
        '    print("año 👩‍🎓 e\u0301", ‸total, "😀", lost, total);\n'
        "}\n"
    ).replace("\n", line_end)
    async with start_editor(encoding=encoding) as editor:
        file = editor.open(text)
        assert [file.show(error.range) for error in await file.diagnostics()] == [(3, "lost")]
        assert await file.definition() == (1, "total")
        assert await file.renamed("n") == file.text.replace("total", "n")
        file.change(text.replace("‸total", "total‸"))
        assert await file.definition() == (1, "total")
        file.change(text.replace(" ‸total", "‸ total"))
        assert await file.definition() is None
