"""Line ends and indentation as tokens, in a small language of the tests' own."""

import pytest

import quadsmith
from quadsmith import plugin, syntax
from quadsmith.diagnostics.source import Source
from quadsmith.pipeline.analysis import Analysis
from quadsmith.plugin import BOOL, INT, rule

GRAMMAR = r"""
program   = statement*
statement = if / while / (simple NEWLINE)
simple    = let / show / pass / assign
if        = "if" expr block ("else" block)?
while     = "while" expr block
block     = ":" NEWLINE INDENT statement+ DEDENT
let       = "let" NAME "=" expr
show      = "show" expr ("," expr)*
pass      = "pass"
assign    = place "=" expr
operand   = INT / STRING / place / ("(" expr ")")
place     = NAME
NAME      = ~r"[a-z]+"
INT       = ~r"[0-9]+"
STRING    = ~r'"[^"]*"'
"""


class Offside(plugin.Builder):
    def program(self, items):
        return syntax.Module(items)

    def if_(self, condition, body, otherwise):
        return syntax.If([(condition, body)], otherwise)

    def while_(self, condition, body):
        return syntax.Loop(condition, body)

    def let(self, name, value):
        return syntax.Declare(name, None, initial=value)

    def show(self, items):
        return syntax.Print(items)

    def pass_(self):
        return []

    def assign(self, place, value):
        return syntax.Assign(place, value)

    def place(self, name):
        return syntax.Variable(name)


def offside(grammar=GRAMMAR, **settings):
    cube = plugin.Cube(rule("+", INT, INT, gives=INT), rule("<", INT, INT, gives=BOOL))
    return plugin.Dialect(
        "offside",
        grammar,
        Offside(),
        cube,
        [plugin.nonassoc("<"), plugin.left("+")],
        comments=["#", plugin.nested("{-", "-}")],
        **settings,
    )


PLAIN = offside()
JOINING = offside(line_joins=[("(", ")"), "\\", ","])


def prints(source, dialect=PLAIN):
    return quadsmith.compile(source, dialect).run(engine="interp").output


def errors(source, dialect=PLAIN):
    return [f"{d.line}:{d.column} {d.message}" for d in quadsmith.check(source, dialect)]


LOOPS = "let i = 0\nwhile i < 2:\n  i = i + 1\n  if i < 2:\n     show 1\n  else:\n   show 2\nshow 3"


@pytest.mark.parametrize(
    "source",
    [
        LOOPS,
        LOOPS + "\n\n   \n",
        LOOPS + " # no line end",
        LOOPS.replace("\n", "\r\n"),
        LOOPS.replace("\n", "  # a remark\n\n # and one\n\t\n"),
        LOOPS.replace("\n", " {- a {- b -}\n -}\n"),
        LOOPS.replace("\n  ", "\n\t"),
        "\n\n" + LOOPS.replace("\nshow", "\n\fshow"),
    ],
)
def test_indentation_makes_blocks(source):
    assert prints(source) == "1\n2\n3\n"


def test_the_end_of_the_file_closes_every_block():
    assert prints("if 0 < 1:\n if 0 < 1:\n  show 1") == "1\n"
    assert prints("") == prints("  # nothing") == ""


def test_a_tab_goes_to_the_next_multiple_of_eight():
    assert prints("if 0 < 1:\n        show 1\n  \tshow 2") == "1\n2\n"


def test_a_string_may_hold_line_ends():
    assert prints('if 0 < 1:\n  show "a\nb"\n  show 2') == "a\nb\n2\n"


@pytest.mark.parametrize("source", ["show (1\n+\n     2\n)", "show 1 + \\\n   2", "show 3,\n  4"])
def test_lines_join_only_where_the_dialect_says(source):
    assert prints(source + "\nshow 5", JOINING).split()[::2][0] == "3"
    assert errors(source)[0].startswith("1:")


def test_spans_are_those_of_the_source():
    text = "if 0 < 1:\n  if 1 < 2:\n    show 7  # a\n\nshow 8\n"
    module = Analysis(Source(text), PLAIN).module
    nodes = [node for node in syntax.walk(module.items) if type(node) is not syntax.Literal]
    spans = [text[slice(*node.span)] for node in nodes]
    assert spans[0] == "if 0 < 1:\n  if 1 < 2:\n    show 7"
    assert spans[-2:] == ["show 7", "show 8"]
    assert errors(text + "if 0 < 1:\n  show oops")[0].startswith("7:8 ")


@pytest.mark.parametrize(
    ("source", "error"),
    [
        ("show 1\n  show 2", "2:3 this line is indented, but no block begins here"),
        ("  show 1", "1:3 this line is indented, but no block begins here"),
        ("if 0 < 1:\nshow 2", "2:1 expected an indented block, found `show`"),
        ("if 0 < 1:\n", "1:10 expected an indented block, found the end of the file"),
        ("if 0<1:\n    pass\n  pass", "3:3 this line is not indented like any block around it"),
        ("if 0<1:\n  pass\n  else:\n  pass", "3:3 `else` is indented too far"),
        ("if 0 < 1 # why\n  show 2\nshow 3", "1:9 expected `:` at the end of this line"),
        ("show 1 +\nshow 2", "1:9 expected an expression at the end of this line"),
        ("show (1\nshow (2)", "1:8 expected `)` at the end of this line"),
        ("show 1 show 2\nshow 3", "1:8 expected the end of the line, found `show`"),
        ("whlie 0 < 1:\n  pass\npass", "1:1 expected a keyword, found `whlie`"),
        ("let a = 1\na++\npass", "2:2 this language has no operator `++`"),
        ("pass\n{- a {- b -}\npass", "2:1 this comment is never closed"),
    ],
)
@pytest.mark.parametrize("dialect", [PLAIN, JOINING], ids=["plain", "joining"])
def test_one_mistake_is_one_error(source, error, dialect):
    assert errors(source, dialect) == [error]


def test_the_advice_on_indentation_names_the_depths_that_would_do():
    (error,) = quadsmith.check("if 0<1:\n  if 0<1:\n\tpass\n    pass", PLAIN)
    assert error.notes[0] == "it is indented by 4; make that 2 or 8"
    assert "mix tabs and spaces" in error.notes[1]


def test_the_search_goes_on_at_the_next_line():
    source = "if ) ( :\n  pass\nelse:\n  pass\nwhile 0 < 1:\n  show = = =\nif 1 < 2\n  let ) 1"
    assert [error.split(":")[0] for error in errors(source)] == ["1", "6", "7", "8"]


@pytest.mark.parametrize("token", [r'~r"\n+"', r'~r"\r?\n"', r'~r"[;\n]"'])
@pytest.mark.parametrize("name", ["NL", "NEWLINE"])
def test_a_pattern_for_the_line_end_is_that_token(name, token):
    class Lines(plugin.Builder):
        def program(self, lines):
            return syntax.Module([syntax.Print([value]) for value, _ in lines])

    grammar = f'program = (INT {name})*\nINT = ~r"[0-9]+"\n{name} = {token}'
    dialect = plugin.Dialect("lines", grammar, Lines(), plugin.Cube())
    assert prints("1\n\n    2", dialect) == "1\n2\n"
    assert errors("1\n2 3", dialect)[0].startswith("2:3 expected")


def test_indent_needs_dedent():
    with pytest.raises(quadsmith.PluginError, match="the grammar needs both"):
        quadsmith.check("", offside(GRAMMAR.replace(" DEDENT", "")))
