import copy
import gc
import math
import sys

import pytest
import regex

from quadsmith import plugin, syntax
from quadsmith.diagnostics.source import Source
from quadsmith.parsing.lexicon import anchored
from quadsmith.pipeline.analysis import Analysis
from quadsmith.prepared.prepared_dialect import language_of


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2 + 3 * 4", "14"),
        ("10 - 3 - 2", "5"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("2 - -3", "5"),
        ("not 1 < 2 or true", "true"),
        ("true or false and false", "true"),
        ("1<=1", "true"),
    ],
)
def test_precedence_comes_from_the_table(tiny, expression, value):
    assert tiny.prints(f"print {expression};") == value


@pytest.mark.parametrize(
    "expression", ["1 < 2 < 3", "true and 1 < 2 < 3", "not 1 < 2 < 3", "1 + not true", "1 +"]
)
def test_what_the_table_does_not_allow_is_a_syntax_error(tiny, expression):
    assert tiny.errors(f"print {expression};") == ["syntax@1"]


def test_postfix_operator(tiny_with):
    @plugin.builtin
    def factorial(n: int) -> int:
        return math.factorial(n)

    language = tiny_with(plugin.rule("!", plugin.INT, gives=plugin.INT, op=factorial))
    assert language.prints("print -3! + 1, 3!!;") == "-5 720"


def test_a_keyword_is_a_whole_word(tiny):
    assert tiny.prints("let printx = 1; let ifé = 2; printx; print printx, ifé;") == "1 2"
    assert tiny.errors("let while = 1;") == ["syntax@1"]


def test_keywords_in_any_case(tiny_with):
    language = tiny_with(ignore_case=True)
    assert language.prints("LET a: Int = 1; let A = 2; PRINT a, A, NOT True;") == "1 2 false"
    assert language.errors("let While = 1;") == ["syntax@1"]


def test_comments_stand_wherever_white_space_may(tiny_with):
    language = tiny_with(comments=["#", ("#|", "|#")])
    assert language.prints('#| a\nb |# print#||#1, # c\n"#"; # no line end') == "1 #"


def test_a_node_spans_its_tokens_without_the_space_after_them(tiny):
    text = "print  a[1] + f(2)  ;  // done"
    module = Analysis(Source(text), tiny.dialect).module
    spanned = [text[slice(*node.span)] for node in syntax.walk(module.items)]
    assert spanned == ["print  a[1] + f(2)  ;", "a[1] + f(2)", "a[1]", "1", "f(2)", "2"]


def test_a_node_that_the_builder_makes_up_gets_the_span_of_its_rule(tiny):
    assert tiny.errors("\ndo print 1;\nuntil 5;") == ["type-mismatch@2"]


@pytest.mark.parametrize(
    "wrap", ["({})", "f({})", "a[{}]", "-({})", "g(false or true and not 0.5 < 1 + 1 * -{})"]
)
def test_brackets_nest_200_deep(tiny, wrap):
    def nested(depth):
        text = "0"
        for _ in range(depth):
            text = wrap.format(text)
        functions = "fn f(x: int): int { return x; } fn g(b: bool): int { return 0; }"
        return f"let a: int[1]; {functions}\nprint {text};"

    assert tiny.prints(nested(200)) == "0"
    assert tiny.errors(nested(201)) == ["too-large@2"]


def test_brackets_in_strings_and_comments_do_not_nest(tiny):
    assert tiny.prints(f'print "{"(" * 300}"; // {"[" * 300}') == "(" * 300


def test_blocks_without_brackets_nest_200_deep(tiny):
    def nested(depth):
        return "do " * depth + "print 1;" + " until true;" * depth

    assert tiny.prints(nested(200)) == "1"
    assert tiny.errors(nested(201)) == ["too-large@1"]


@pytest.mark.parametrize("text", ["- " * 100_000 + "1", "- " * 2000 + "1", "1 ^ " * 100_000 + "1"])
def test_other_deep_nesting_is_too_large(tiny, text):
    assert tiny.errors(f"print {text};") == ["too-large@1"]


@pytest.mark.parametrize(
    ("terms", "value"), [("1 + 0.5 + ", "7500.0"), ("true and 0 < 1 and ", "true")]
)
def test_a_long_chain_is_not_nesting(tiny, terms, value):
    source = f"print {terms * 5000}{'0' if '+' in terms else 'true'};"
    assert tiny.compile(source).run(engine="interp").output == f"{value}\n"


def test_compiling_leaves_the_settings_of_the_process_alone(tiny):
    before = sys.getrecursionlimit(), gc.isenabled()
    tiny.errors("print (;")
    tiny.compile("print 1;")
    assert (sys.getrecursionlimit(), gc.isenabled()) == before


def test_any_text_can_be_scanned(tiny):
    lexemes = language_of(tiny.dialect).lexicon.scan('let x<=1.5 "a" $ // c\n"open')
    kinds = "keyword name symbol number string unknown comment unclosed-string"
    assert [lexeme.kind for lexeme in lexemes] == kinds.split()


def test_an_optional_group_of_words_gives_its_first():
    seen = []

    class Words(plugin.Builder):
        def program(self, *parts):
            seen.append(parts)
            return syntax.Module([])

    grammar = 'program = ("say" "it") ("no" "wait")?'
    dialect = plugin.Dialect("words", grammar, Words(), plugin.Cube())
    for text in ("say it no wait", "say it"):
        assert Analysis(Source(text), dialect).diagnostics == []
    assert seen == [("no",), (None,)]


@pytest.mark.parametrize(
    "pattern", [r"(?i)[a-z]+\.x", "(?x) [a-zA-Z]+ \\. X  # a remark", "c|AB.X"]
)
def test_anchoring_keeps_the_meaning_of_a_pattern(pattern):
    assert anchored(regex.compile(pattern)).match("1 AB.X", 2).group() == "AB.X"
    assert anchored(regex.compile(pattern)).match("1 AB.X", 1) is None


def test_a_minus_may_follow_a_power(tiny_with):
    @plugin.builtin
    def power(base: float, exponent: float) -> float:
        return base**exponent

    language = tiny_with(plugin.rule("^", plugin.FLOAT, plugin.FLOAT, gives=plugin.FLOAT, op=power))
    assert language.prints("print -2.0^2.0, 2.0^-1.0, 2.0^-1.0*4.0, 2.0^-2.0^2.0;") == (
        "-4.0 0.5 2.0 0.0625"
    )
    assert language.errors("print 2.0 ^ -1.0;\nprint 1 +;") == ["syntax@2"]


def test_a_prefix_operator_may_stand_at_two_levels(tiny_with):
    table = [plugin.prefix("-"), plugin.left("^"), plugin.prefix("-")]
    assert tiny_with(operators=table).prints("print -2^2, 2^--2^3;") == "-4 64"


def test_an_operator_may_have_two_words(tiny_with):
    table = [
        plugin.left(["or else"]),
        plugin.prefix("not"),
        plugin.nonassoc("is is not not in"),
    ]
    ints = plugin.INT, plugin.INT
    language = tiny_with(
        plugin.rule("is", *ints, gives=plugin.BOOL, op=plugin.Op.EQ),
        plugin.rule("is not not in", *ints, gives=plugin.BOOL, op=plugin.Op.NE),
        plugin.rule(["or else"], plugin.BOOL, plugin.BOOL, gives=plugin.BOOL, op=plugin.Op.OR),
        operators=table,
    )
    source = "print 1 is 1, 1 is // a\n not 1, not 1 not  in 2, false or else true;"
    assert language.prints(source) == "true false false true"
    assert language.errors("print 1 not in 2;\nprint 1 not 2;") == ["syntax@2"]
    assert language.errors("let notin = 1; print 1 is notin;") == []


def test_comments_that_nest(tiny_with):
    language = tiny_with(comments=["#", plugin.nested("#|", "|#"), ("/*", "*/")])
    assert language.prints("#| a #| b |# c\n|# print /* /* */ 1 #||#; # #|") == "1"
    assert language.prints(f"{'#|' * 5000}{'(' * 300}{'|#' * 5000} print 2;") == "2"
    assert language.errors("print 1;\n#| a #| b |#\nprint 2;") == ["syntax@2"]


def test_only_a_whole_word_opens_a_comment(tiny_with):
    language = tiny_with(comments=["REM", ("note", "end")], ignore_case=True)
    source = "let REMOVED = 1; rem a\nREMOVED = 5; REM\nNote bend ending END print REMOVED;"
    assert language.prints(source) == "5"
    assert tiny_with(comments=["REM"]).prints("let rem = 1; REM: a\nprint rem;") == "1"


@pytest.mark.parametrize(
    ("keyword", "forms"),
    [
        ("yazdır", "YAZDIR Yazdır"),
        ("için", "İÇİN İçin IÇIN I\u0307C\u0327I\u0307N"),
        ("schließe", "SCHLIESSE Schließe SCHLIEẞE schliesse"),
        ("γράψες", "ΓΡΆΨΕΣ"),
    ],
)
def test_keywords_in_the_capitals_of_any_language(tiny, tiny_with, keyword, forms):
    grammar = tiny.dialect.grammar.replace('"print"', f'"{keyword}"')
    language = tiny_with(grammar=grammar, ignore_case=True)
    for form in forms.split():
        assert language.compile(f"{form} 1;").run().output == "1\n"
        assert language.errors(f"{form} 1;\nlet {form} = 1;") == ["syntax@2"]


@pytest.mark.parametrize("name", [r"[^\W\d]\w*", "[a-zñ]+"])
def test_a_name_is_the_same_however_its_accents_are_saved(tiny, tiny_with, name):
    language = tiny_with(grammar=tiny.dialect.grammar.replace(r"[^\W\d]\w*", name))
    assert language.prints('let año = 1; print an\u0303o, "n\u0303";') == "1 n\u0303"
    assert language.errors("let an\u0303o = 1;\nprint año año;") == ["syntax@2"]


def test_a_literal_keeps_its_value_however_its_digits_are_grouped(tiny, tiny_with):
    grammar = tiny.dialect.grammar.replace('~r"[0-9]+"', '~r"0x[0-9a-f]+|[0-9][0-9_]*"')
    language = tiny_with(grammar=grammar)
    source = f"print 1_000_000_000_000_000_000, 0x1f, 010, {'0_' * 5000}7;"
    assert language.prints(source) == f"{10**18} 31 10 7"
    for digits in ("10_000_000_000_000_000_000", "9" * 5000, "0x" + "f" * 5000):
        assert language.errors(f"print {digits};") == ["too-large@1"]


def test_a_tree_that_is_copied_keeps_its_types(tiny, tiny_with):
    class Copying(type(tiny.dialect.builder)):
        def function(self, *parts):
            return copy.deepcopy(super().function(*parts))

    source = "fn f(n: int): int { return n; } fn g() { print f(2); return; } g();"
    assert tiny_with(builder=Copying()).prints(source) == "2"
