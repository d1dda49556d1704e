"""A plugin author's mistakes. Each is one edit to a plugin that works."""

import os
import re
import sys

import pytest

import quadsmith
from quadsmith.prepared.prepared_dialect import language_of

GRAMMAR = """\
# A comment.
program   = statement*
statement = loop / show
loop      = "while" expr "{" statement* "}"
show      = "print" expr ";"
operand   = FLOAT / INT / call / name
call      = NAME "(" expr ")"
name      = NAME ("[" expr "]")*
NAME      = ~r"[a-z]+"
FLOAT     = ~r"[0-9]+[.][0-9]+"
INT       = ~r"[0-9]+"
"""

MODULE = """\
from quadsmith import syntax
from quadsmith.plugin import *

require_api(1)
class Trees(Builder):
    def program(self, items):
        return syntax.Module(items)
    def loop(self, condition, body):
        return syntax.Loop(condition, body)
    def show(self, item):
        return syntax.Print([item])
    def call(self, name, argument):
        return syntax.Call(name, [argument])
    def name(self, name, indexes):
        return syntax.Variable(name, indexes)
@builtin
def twice(n: int) -> int:
    return 2 * n
CUBE = Cube(
    rule("+", INT, INT, gives=INT),
    rule("<", INT, INT, gives=BOOL),
)
@hookimpl
def quadsmith_dialect():
    return Dialect(
        name="toy", grammar="toy.peg", builder=Trees(), cube=CUBE, library=[twice],
        operators=[left("<"), left("+")],
    )
"""

PROGRAM = "while 2 < 1 { print 0; } print 1;\nprint twice(20 + 1);"


@pytest.fixture
def plugin(tmp_path, monkeypatch):
    """Writes the plugin with one edit, and gives its path."""
    monkeypatch.chdir(tmp_path)

    def write(old="", new=""):
        assert not old or (GRAMMAR + MODULE).count(old) == 1
        (tmp_path / "toy.peg").write_text(GRAMMAR.replace(old, new), encoding="utf-8")
        (tmp_path / "toy.py").write_text(MODULE.replace(old, new), encoding="utf-8")
        return tmp_path / "toy.py"

    return write


def complaint(path):
    with pytest.raises(quadsmith.PluginError) as caught:
        dialect = quadsmith.load_dialect(path)
        language_of(dialect).verify()
        quadsmith.compile(PROGRAM, dialect)
    assert "\n" not in str(caught.value)
    return str(caught.value).replace(f"{path.parent}{os.sep}", "")


def test_the_plugin_works_without_an_edit(plugin):
    assert quadsmith.compile(PROGRAM, quadsmith.load_dialect(plugin())).run().output == "1\n42\n"


@pytest.mark.parametrize(
    ("old", "new", "line", "rule", "words"),
    [
        ('"print" expr', '"print" (expr', 5, "show", "is a `)` missing?"),
        ('"print" expr', '"print expr', 5, "show", "closing quote"),
        ('"print" expr', "“print” expr", 5, "show", "quotes must be plain"),
        ('"print" expr', '"print" [expr]', 5, "show", "an optional part is"),
        ('"print" expr', '"print" expresión', 5, "show", "keywords go in quotes"),
        ('"print" expr ";"', "", 5, "show", "is empty"),
        ('"print" expr ";"', "()", 5, "show", "put `?` or `*`"),
        ('"print" expr ";"', '""', 5, "show", "put `?` or `*`"),
        ('"print" expr ";"', "%empty", 5, "show", "put `?` or `*`"),
        ("loop / show", "loop / show /", 3, "statement", "put `?` or `*`"),
        ('~r"[a-z]+"', r'~r"\t+"', 9, "NAME", "use NEWLINE and INDENT"),
        ("loop / show", "loop | show", 3, "statement", "separated by `/`"),
        ("loop / show", "loop / show;", 3, "statement", "nothing marks the end"),
        ("show      =", "show     ::=", 5, "show", "`name = parts`"),
        ("program   =", "program   <-", 2, "program", "`name = parts`"),
        ("show      =", "show-it   =", 5, "show-it", "a rule's name has only"),
        ("[a-z]+", "[a-z+", 9, "NAME", "bad literal or regular expression"),
        ("[a-z]+", "[a-z]*", 9, "NAME", "matches nothing or white space"),
        ('"print"', '"print out"', 5, "show", "quote each word by itself"),
        ("loop / show", "loop / shows", 3, "statement", "not defined; did you mean `show`?"),
        ("INT       =", 'show = "x"\nINT =', 11, "show", "is defined twice"),
        ('"print" expr', 'show "print" expr', 5, "show", "left-recursive (show -> show)"),
        ('"print" expr', '"+"? statement expr', 5, "show", "(statement -> show -> statement)"),
        ("FLOAT / INT", '(expr "!") / FLOAT / INT', 6, "operand", "(operand -> expr -> operand)"),
        ("operand   =", "expr      =", 6, "expr", "define `operand` instead"),
        ("loop / show", "show", 4, "loop", "is never used"),
        ("call / name", "name / call", 6, "operand", "put `call` first"),
        ("FLOAT / INT", "INT / FLOAT", 6, "operand", "put `FLOAT` first"),
        ("loop / show", 'loop / show / (show ";")', 3, "statement", "put choice 3 first"),
        ("def show", "def _show", 5, "show", "has no builder: Trees needs a method `show`"),
        ("loop / show", 'loop / show / ("stop" ";")', 3, "statement", "has no builder"),
        ("(self, item)", "(self, item, end)", 5, "show", "toy.py:10"),
        ("syntax.Module(items)", "items", 2, "program", "must build a Module"),
    ],
)
def test_a_mistake_in_a_rule_names_file_line_and_rule(plugin, old, new, line, rule, words):
    message = complaint(plugin(old, new))
    assert message.startswith(f"toy.peg:{line}: the rule `{rule}` ")
    assert words in message


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("return syntax.Loop", "syntax.Loop", 8, "`loop` returned nothing"),
        ("syntax.Loop", "syntax.While", 9, "the builder of `loop` failed"),
        ("Loop(condition, body)", "Loop(condition)", 9, "Loop needs `body`"),
        ("Loop(condition, body)", "Loop(body, condition)", 8, "`loop` gave a Loop whose `cond"),
        ("Loop(condition, body)", "If(condition, body)", 8, "where a list is due"),
        ("Loop(condition, body)", "If([condition, body])", 8, "where a pair is due"),
        ("Loop(condition, body)", "Break", 6, "holds the class Break (from `loop`)"),
        ("Print([item])", "Print(['hi'])", 10, "`show` gave a Print whose `items` holds the text"),
        ("Print([item])", "Print([item], None)", 10, "`separator` is None"),
        ("Print([item])", "Declare('x', int)", 10, "the class int, where a Type"),
        ("    def call", "    def cal(self): pass\n    def call", 12, "has no rule `cal`"),
        ('"+", INT, INT, gives=INT', '"+", STRING, INT, gives=INT', 20, "cannot perform ADD"),
        ('"+", INT, INT, gives=INT', '"+", INT, INT, gives=FLOAT', 20, "`+` on int and int"),
        ('"+", INT, INT, gives=INT', '"^", INT, INT, gives=INT', 20, "needs `op=`"),
        ('rule("+", INT, INT, gives=INT)', "convert(INT, STRING)", 20, "cannot convert int to"),
        ('"<", INT, INT, gives=BOOL', '"+", INT, INT, gives=INT', 19, "two rules for `+`"),
        ("n: int", "n", 16, "`twice` needs a type annotation for `n`"),
        (" -> int", "", 16, "`twice` needs a type annotation for its result"),
        ("n: int", "n: INT", 16, "takes= or gives="),
        ("n: int", "*n: int", 16, "only plain parameters"),
        (" -> int", " -> list[int]", 16, "needs `shape=`"),
        # Python 3.10 counts applying a decorator to the line of the `def`.
        ("@builtin", "@builtin(nmae='x')", 16 + (sys.version_info < (3, 11)), "no option `nmae`"),
        ("@builtin", "@builtin(native='sqrt')", 16, "signature of the form `sqrt`"),
        ("@hookimpl\n", "", 23, "`quadsmith_dialect` needs the decorator `@hookimpl`"),
        ("def quadsmith_dialect", "def quadsmith_dialects", 23, "mean `quadsmith_dialect`?"),
        ("library=", "builtins=", 25, "Dialect has no `builtins`"),
        ("require_api(1)", "import no_such_module", 4, "No module named 'no_such_module'"),
        ("require_api(1)", "require_api(1))", 4, "SyntaxError"),
        ("require_api(1)", "raise SystemExit(0)", 4, "SystemExit"),
        ("require_api(1)", "require_api(3)", 4, "version 3 of the plugin API, and this"),
        ("require_api(1)", "require_api('1')", 4, "takes a number such as 2"),
        ("plugin import *", "plugin import Later", 2, "has version 2 of the plugin API"),
    ],
)
def test_a_mistake_in_python_names_file_and_line(plugin, old, new, line, words):
    message = complaint(plugin(old, new))
    assert f"toy.py:{line}: " in message
    assert words in message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("# A comment.", "// A comment.", "toy.peg:1: the grammar cannot be read"),
        ("operand   =", "atom      =", "toy.peg:1: the dialect has `operators`"),
        ('"toy.peg"', '"lost.peg"', "lost.peg: cannot read the grammar"),
        ("return Dialect", "Dialect", "toy.py cannot be used: `quadsmith_dialect` must return"),
        ("quadsmith_dialect()", "quadsmith_dialect(name)", "toy.py cannot be used"),
        ("Trees()", "Trees", "`builder` must be an instance"),
        ("@builtin\n", "", "put @builtin on `twice`"),
        ("library=", "suffixes='.toy', library=", "`suffixes` must be a list"),
        ("library=", "comments=['<'], library=", "`<` opens a comment"),
        ("library=", "types=[INT], library=", "`bool`, which `types` lacks"),
        ('left("+")', 'left("+ -")', "`-` is in `operators`, but the cube has no rule"),
        ('left("+")', 'left("+ <")', "`<` stands twice"),
    ],
)
def test_other_mistakes(plugin, old, new, words):
    assert words in complaint(plugin(old, new))


def test_a_grammar_in_a_string_is_located_in_its_python_file(plugin):
    inline = GRAMMAR.replace("loop / show", "loop / nothing")
    path = plugin('grammar="toy.peg"', f"grammar='''{inline}'''")
    assert complaint(path).startswith("toy.py:28: the rule `statement` uses `nothing`")


def test_a_computed_grammar_is_located_by_its_own_lines(plugin):
    path = plugin('grammar="toy.peg"', "grammar='\\nprogram = ' + 'nothing'")
    assert complaint(path).startswith("toy.py: line 1 of the grammar: ")


def test_an_unused_choice_of_words_reserves_them(plugin):
    dialect = quadsmith.load_dialect(plugin("INT       =", 'later = "goto" / "class"\nINT ='))
    assert [error.code for error in quadsmith.check("print goto;", dialect)] == ["syntax"]


@pytest.mark.parametrize("engine", ["interp", "native"])
@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 'many'", "`twice` returned str instead of int"),
        ("return 1.5", "`twice` returned float instead of int"),
        ("pass", "`twice` returned NoneType instead of int"),
        ("return {}[n]", "`twice` failed: KeyError: 21"),
        ("raise SystemExit(0)", "`twice` failed: SystemExit: 0"),
    ],
)
def test_a_faulty_built_in_is_a_located_run_time_error(plugin, engine, body, message):
    program = quadsmith.compile(PROGRAM, quadsmith.load_dialect(plugin("return 2 * n", body)))
    with pytest.raises(quadsmith.RunError) as caught:
        program.run(engine=engine)
    error = caught.value.diagnostics[0]
    assert (caught.value.output, error.line, error.column, error.message) == ("1\n", 2, 7, message)
    assert error.notes[0].endswith("toy.py:16")


@pytest.mark.parametrize("command", [["dialects"], ["run", "p", "--dialect"]])
def test_the_command_says_it_in_one_line(plugin, tk, command):
    path = plugin("loop / show", "loop / shows")
    path.with_name("p").write_text(PROGRAM)
    done = tk(*command, "toy.py")
    assert done.returncode == 2
    assert re.fullmatch(r"tk: toy.peg:3: the rule `statement` [^\n]*\n", done.stderr)
