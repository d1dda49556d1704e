"""Syntax errors come from the grammar alone, so the tests' own language gets them all."""

import pytest

import quadsmith
from quadsmith import plugin, syntax
from quadsmith.syntax_errors.search import MOST_ERRORS


def errors(tiny, source):
    found = quadsmith.check(source, tiny.dialect)
    assert {error.code for error in found} == {"syntax"}
    return found


def only_error(tiny, source):
    (error,) = errors(tiny, source)
    return error


@pytest.mark.parametrize(
    ("source", "place", "message"),
    [
        ("print 1\n\n// note\nprint 2;", (1, 8), "expected `;` at the end of this line"),
        ("print 1", (1, 8), "expected `;` at the end of this line"),
        ("x = ;", (1, 5), "expected an expression, found `;`"),
        ("x = 2 * ;", (1, 9), "expected an expression, found `;`"),
        ("let x: = 1;", (1, 8), "expected a type, found `=`"),
        ("f(1 2);", (1, 5), "expected `,` or an operator, found `2`"),
        ("x = = 1;", (1, 5), "`=` is written twice"),
        ("x = f(1));", (1, 9), "this `)` has no `(` to close"),
        ("fn (f) { }", (1, 4), "expected `f` before `(`"),
        ("if x\n  print 1;\n}", (1, 5), "expected `{` at the end of this line"),
        ("x = 1 < 2 < 3;", (1, 11), "`<` cannot follow a comparison"),
        ("x = 1 $ 2;", (1, 7), "unexpected character `$`"),
        ("x = 2nd;", (1, 5), "`2nd` is no number and no name"),
        (
            "x =\u200b1;",
            (1, 4),
            "the invisible character U+200B ZERO WIDTH SPACE does not belong here",
        ),
        ('print "a;\nprint 2;', (1, 7), "this string is never closed"),
        ("print “a”;", (1, 7), "`“` is a typographic quote"),
        ("x = 1 – 2;", (1, 7), "`–` is a typographic dash"),
    ],
)
def test_place_and_message(tiny, source, place, message):
    error = only_error(tiny, source)
    assert ((error.line, error.column), error.message) == (place, message)


@pytest.mark.parametrize(
    ("source", "note"),
    [
        ("whlie x < 1 { }", "did you mean `while`?"),
        ("fi x { }", "did you mean `if`?"),
        ("let x: integer;", "write `int`"),
        ("x = 1 < = 2;", "did you mean `<=`?"),
        ("let print = 1;", "`print` is a reserved word, so it cannot be a name"),
        ("if x = 1 { }", "to compare two values, write `==`"),
        ("if x && y { }", "write `and`"),
        ("x = 1 >= 2;", "its operators are `or`, `and`, `not`, `<`, `<=`, `==`, `+`, `-`"),
        ("x += 1;", "write the assignment out"),
        ("if x { } elif (y) { }", "write `else` and then an `if`"),
        ("# hello", "a comment is written `// text`"),
        ("print 'a';", 'write it as "text"'),
        ('print "a”;', "the typographic quote `”` does not end it"),
        ("x = .5;", "digits on both sides"),
        ("x = 3,14;", "decimal comma"),
        ("x = 1；", "U+FF1B FULLWIDTH SEMICOLON, not `;`"),
    ],
)
def test_notes(tiny, source, note):
    assert note in " ".join(only_error(tiny, source).notes)


def places(error):
    return [(at.line, at.column) for at in (error, *error.related)]


def test_an_unclosed_bracket_shows_where_it_opened(tiny):
    assert places(only_error(tiny, "x = f(a[1],\n  2;")) == [(2, 4), (1, 6)]
    assert places(only_error(tiny, "fn f() {\nprint 1;\n")) == [(2, 9), (1, 8)]


def test_indentation_says_which_brace_is_missing(tiny):
    source = "fn f() {\n  if x {\n    print 1;\n  print 2;\n  print 3;\n}\nfn g() { }\n"
    assert places(only_error(tiny, source)) == [(4, 3), (2, 8)]


def test_indentation_says_which_brace_is_too_many(tiny):
    source = "fn f() {\n  if x {\n    print 1;\n  }\n  }\n  print 2;\n  print 3;\n}\n"
    assert places(only_error(tiny, source)) == [(5, 3)]


@pytest.mark.parametrize(("comment", "opener"), [(("/*", "*/"), "/*"), (("#", "#"), "#")])
def test_an_unclosed_comment_shows_where_it_opened(tiny_with, comment, opener):
    error = only_error(tiny_with(comments=[comment]), f"print 1;\n  {opener} a\nprint 2;\n")
    assert (places(error), error.message) == ([(2, 3)], "this comment is never closed")


def test_a_comment_that_runs_into_the_next_is_blamed(tiny_with):
    source = "# one\nprint 1;\n# two and three #\nprint 2;\n"
    assert places(only_error(tiny_with(comments=[("#", "#")]), source)) == [(1, 1), (3, 1)]


def test_each_function_reports_its_own_error(tiny):
    source = """\
fn a() { if ) ( { print 1; } print 2; }
fn b() { print 1; }
fn c(x int y) { print x; }
fn d() { print “a b”, “c”; }
fn e() {
  print 1;
fn f() { x = ; }
"""
    assert [error.line for error in errors(tiny, source)] == [1, 3, 4, 7, 7]


def test_reading_goes_on_after_a_sure_repair(tiny):
    source = "fn a() {\n  x = 1\n  retrun x + 1;\n  y = = 2;\n}\n"
    assert [error.line for error in errors(tiny, source)] == [2, 3, 4]


def test_the_errors_of_one_run_are_bounded(tiny):
    assert len(errors(tiny, "x = y + 1\n" * 200)) == MOST_ERRORS


def test_ambiguous_nesting_does_not_multiply_the_work(tiny):
    source = "x = " + "a[" * 190 + "1 1" + "]" * 190 + ";"
    assert only_error(tiny, source).message == "`1` is written twice"


def test_many_unclosed_comments_are_searched_once(tiny_with):
    source = "x = " + "(1) + " * 201 + "/* " * 100_000
    assert only_error(tiny_with(comments=[("/*", "*/")]), source).column == 1211


class Words(plugin.Builder):
    def program(self, *parts):
        return syntax.Module([])


@pytest.mark.parametrize(
    ("grammar", "source", "message"),
    [
        ('program = ("a" / ("a" "b")) "c"', "a b c", "expected `c`, found `b`"),
        ('program = "a" !"b" ("b" / "c")', "a b", "expected `c`, found `b`"),
        ('program = "si-no" "fin"', "si-no si-no fin", "`si-no` is written twice"),
        ('program = "a" "b"', "", "the file is empty"),
        ('program = "a" "b"', "// a b", "the file has only comments"),
        ('program = "a" "b"', "\0\1\2\3", "this is binary data, not a program in plain text"),
    ],
)
def test_unusual_grammars_and_files(grammar, source, message):
    dialect = plugin.Dialect("words", grammar, Words(), plugin.Cube())
    assert [error.message for error in quadsmith.check(source, dialect)] == [message]


@pytest.mark.parametrize("ignore_case", [False, True])
@pytest.mark.parametrize("saved", ["funci\u00f3n", "funcio\u0301n"])
def test_a_keyword_may_have_its_accent_as_a_separate_character(saved, ignore_case):
    grammar = 'program = "función" "fin"'
    dialect = plugin.Dialect("words", grammar, Words(), plugin.Cube(), ignore_case=ignore_case)
    word = saved.upper() if ignore_case else saved
    assert quadsmith.check(f"{word} fin", dialect) == []
    (error,) = quadsmith.check(f"{word} fin fin", dialect)
    assert error.message == "`fin` is written twice"


def test_a_bad_escape_is_pointed_at(tiny, tiny_with):
    grammar = tiny.dialect.grammar.replace(r'''"[^"\n]*"''', r'''"([^"\\\n\t]|\\["n\\])*"''')
    language = tiny_with(grammar=grammar)
    error = only_error(language, r'print "a\\ \n c:\qux";')
    assert (error.column, error.end_column) == (17, 19)
    assert error.message == r"`\q` is no escape in this language"
    assert error.notes[0] == r"the escapes are `\"`, `\\` and `\n`"
    assert only_error(language, 'print "a\tb";').message == r"a string cannot hold `\t`"
    assert only_error(language, r'print "a\";').message == "this string is never closed"


def test_a_float_that_takes_the_point_of_a_range(tiny, tiny_with):
    grammar = tiny.dialect.grammar.replace(r"\.[0-9]+", r"\.[0-9]*")
    language = tiny_with(grammar=grammar.replace('"in" expr', '"in" (expr ".." expr)'))
    error = only_error(language, "for i in 1..3 { }")
    assert error.message == "`1.` was read as a float, so no `..` follows it"
    assert error.notes == ("put a space before `..`, as in `1 ..`",)
