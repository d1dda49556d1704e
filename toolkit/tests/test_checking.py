import pytest

import quadsmith
from quadsmith import plugin, syntax


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("print x;", "undeclared-name"),
        ("let x: int = x;", "undeclared-name"),
        ("f();", "undeclared-name"),
        ("let x: int; let x: int;", "duplicate-name"),
        ("fn f(a: int) { let a: int; }", "duplicate-name"),
        ("fn f() {} fn f() {}", "duplicate-name"),
        ("let x: int = 1.5;", "type-mismatch"),
        ("if 1 {}", "type-mismatch"),
        ("let a: int[2]; print a[1.0];", "type-mismatch"),
        ("fn f(x: float) {} f(1);", "type-mismatch"),
        ("fn f(): int { return; }", "type-mismatch"),
        ("fn f() { return 1; }", "type-mismatch"),
        ("let a: int[2]; let x: float; for x in a {}", "type-mismatch"),
        ("let a: int[2]; print a + 1;", "shape-mismatch"),
        ("let a: bool[2]; print a + 1;", "shape-mismatch"),
        ("let a: int[2] = [1.5];", "shape-mismatch"),
        ("let a: int[2][2] = [[1, 2], [3]];", "shape-mismatch"),
        ("let x: int; print x[0];", "shape-mismatch"),
        ("fn f(a: int) {} f();", "argument-count"),
        ("fn f() {} print f();", "void-value"),
        ("fn f() {} let x: int = f();", "void-value"),
        ("let a: int[0];", "bad-declaration"),
        ("let n = 1; let a: int[n + 1];", "bad-declaration"),
        ("break;", "misplaced-statement"),
        ("return;", "misplaced-statement"),
        ("print 9223372036854775808;", "too-large"),
        (f"print {'9' * 5000};", "too-large"),
        (f"print {'9' * 400}.0;", "too-large"),
        ("let a: int[16384][16384];", "too-large"),
    ],
)
def test_one_mistake_is_one_error(tiny, source, code):
    assert tiny.errors(source) == [f"{code}@1"]


def test_independent_errors_come_in_the_order_of_the_source(tiny):
    source = "fn f() { print 1 + true; }\nprint y;\nfn g(): int { return 0.5; }"
    assert tiny.errors(source) == ["type-mismatch@1", "undeclared-name@2", "type-mismatch@3"]


def test_an_error_causes_no_others(tiny):
    source = "let a: int[0];\nlet b = -missing + 1;\nif b { a[1][2] = b; } print missing, a + b;"
    assert tiny.errors(source) == ["bad-declaration@1", "undeclared-name@2"]


def test_notes_help(tiny):
    source = "let total: int;\nlet total: int;\nprint totl, true + 1;"
    duplicate, unknown, operator = quadsmith.check(source, tiny.dialect)
    assert [(label.message, label.line) for label in duplicate.related] == [
        ("first declared here", 1)
    ]
    assert unknown.notes == ("did you mean `total`?",)
    assert "int with int" in operator.notes[0]
    assert (operator.line, operator.column, operator.end_column) == (3, 18, 19)


@pytest.mark.parametrize(
    ("setting", "lines"), [("apart", []), ("global", [2]), ("everywhere", [2, 3])]
)
def test_function_names(tiny_with, setting, lines):
    source = "let f: int;\nfn f(g: int) {}\nfn g(f: int) {}"
    assert tiny_with(function_names=setting).errors(source) == [
        f"duplicate-name@{line}" for line in lines
    ]


def test_block_scopes(tiny, tiny_with):
    source = "let x = 1; if true { let x = 2; let y = x; print y; } print x;"
    scoped = tiny_with(block_scopes=True)
    assert scoped.prints(source) == "2\n1"
    assert scoped.errors(source + "print y;") == ["undeclared-name@1"]
    assert tiny.errors(source) == ["duplicate-name@1"]


def test_a_block_node_is_always_a_scope(tiny, tiny_with):
    class Scoped(type(tiny.dialect.builder)):
        def block(self, body):
            return syntax.Block(body)

    source = "if true { let x = 1; print x; } if true { let x = 2.5; print x; }"
    assert tiny_with(builder=Scoped()).prints(source) == "1\n2.5"


def test_an_error_does_not_show_a_hidden_name_as_a_variable(tiny, tiny_with):
    class WithLimit(type(tiny.dialect.builder)):
        def block(self, body):
            limit = syntax.hidden_name("limit")
            return [syntax.Declare(limit, plugin.INT, initial=syntax.Literal(0.5, plugin.FLOAT))]

    (error,) = quadsmith.check("if true {}", tiny_with(builder=WithLimit()).dialect)
    assert error.message == "the limit must be `int`, but this is `float`"


def test_literals_conditions_and_indexes_take_the_dialects_own_types(tiny_with):
    whole, truth = plugin.Type("entero", int), plugin.Type("lógico", bool)
    cube = plugin.Cube(plugin.rule("<", whole, whole, gives=truth))
    language = tiny_with(types=[whole, truth], cube=cube)
    assert language.prints("let a = [5]; if 1 < a[0] { print true; }") == "true"
    assert "`entero`" in quadsmith.check("if 1 {}", language.dialect)[0].message


def test_an_array_can_stand_for_its_first_element(tiny_with):
    language = tiny_with(whole_arrays="first-element")
    source = "let a: int[2][2]; let b: float[2][2]; a = 3; b = a; read a; print a + 1, b;"
    assert language.prints(source, "7") == "8 [[3.0 0.0] [0.0 0.0]]"
    assert language.errors("let a: int[2][2]; print a[0];") == ["shape-mismatch@1"]


@pytest.mark.parametrize("use", ["print a;", "read a;", "a = a;"])
def test_an_array_can_be_only_an_argument(tiny_with, use):
    source = f"let a: int[1] = [1]; fn f(b: int[1]) {{}} f(a);\n{use}"
    assert tiny_with(whole_arrays="arguments").errors(source) == ["shape-mismatch@2"]


def test_limits_on_declarations(tiny_with):
    language = tiny_with(max_dimensions=1, array_parameters=False)
    source = "let a: int[2];\nlet b: int[2][2];\nfn f(c: int[2]) {}"
    assert language.errors(source) == ["bad-declaration@2", "bad-declaration@3"]
