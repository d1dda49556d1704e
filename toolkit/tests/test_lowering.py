import pytest

BUMP = "let g = 1; let a = [1, 2]; fn bump(): int { g = g + 10; a[0] = 9; return 0; }"


def test_quads_read_like_a_course(tiny):
    source = "fn f(n: int): int { return n; } let a: int[3]; while a[1] < 2 { a[1] = f(2); }"
    expected = "RETURN ENDFUNC VERIFY LOAD < GOTOF VERIFY ERA PARAM GOSUB STORE GOTO ENDFUNC"
    assert tiny.quads(source) == expected.split()


def test_a_value_once_read_does_not_change(tiny):
    assert tiny.prints(f"{BUMP} print g + bump(), g;") == "1 11"
    first = "fn first(x: int, b: int[2], y: int): int { return x + b[0]; }"
    assert tiny.prints(f"{BUMP} {first} print first(g, a, bump());") == "2"


def test_a_local_is_not_copied_for_a_call(tiny):
    assert "=" not in tiny.quads("fn f(n: int): int { return n * f(n - 1); }")


def test_the_target_is_checked_before_the_value(tiny):
    assert tiny.prints("let a: int[2];\na[2] =\n1 / 0;") == "index-out-of-range@2"


def test_each_dimension_is_checked(tiny):
    assert tiny.prints("let m: int[2][3]; print m[0][3];") == "index-out-of-range@1"


def test_a_list_is_evaluated_before_it_is_stored(tiny):
    assert tiny.prints("let a = [1, 2]; a = [a[1], a[0]]; print a;") == "[2 1]"


def test_rows_are_arrays(tiny):
    source = "let m = [[1, 2], [3, 4]]; m[0] = m[1]; m[1] = [5, 6]; read m[1]; print m, m[0];"
    assert tiny.prints(source, "7 8") == "[[3 4] [7 8]] [3 4]"


@pytest.mark.parametrize("form", ["print {};", "if {} {{ print true; }} else {{ print false; }}"])
@pytest.mark.parametrize(
    ("condition", "printed"),
    [
        ("t(1) or t(2)", "1 true"),
        ("f(1) and t(2)", "1 false"),
        ("f(1) or t(2) and f(3)", "1 2 3 false"),
        ("not (t(1) and f(2)) or t(3)", "1 2 true"),
        ("(f(1) or t(2)) and not (f(3) or f(4))", "1 2 3 4 true"),
    ],
)
def test_logic_stops_when_the_result_is_known(tiny, form, condition, printed):
    loud = "fn t(n: int): bool { print n; return true; } fn f(n: int): bool { return not t(n); }"
    assert tiny.prints(loud + form.format(condition)).split() == printed.split()


def test_break_and_continue_mean_the_innermost_loop(tiny):
    source = """let i = 0; let x: int;
    do
      i = i + 1;
      for x in [1, 2, 3, 4] { if x == 1 { continue; } if x == 3 { break; } print i, x; }
      if i == 1 { continue; }
      print "end";
    until i == 2;"""
    assert tiny.prints(source) == "1 2\n2 2\nend"


def test_a_declaration_in_a_loop_starts_afresh(tiny):
    source = """let x: int;
    for x in [1, 2] { let n: int; let a: int[1]; n = n + x; a[0] = a[0] + x; print n, a; }"""
    assert tiny.prints(source) == "1 [1]\n2 [2]"


def test_missing_return_points_at_the_header(tiny):
    assert tiny.prints("\nfn f(): int {\n}\nf();") == "missing-return@2"


def test_print_without_items_is_an_empty_line(tiny):
    assert tiny.prints("print; print 1;") == "\n1"


@pytest.fixture(scope="module")
def strict(tiny_with):
    return tiny_with(unset_variables=True)


@pytest.mark.parametrize(
    "source",
    [
        "let x: int; print x;",
        "let x: int; if false { x = 1; } print x;",
        "let x: int; while false { x = 1; } print x;",
        "let x: int; do if true { break; } x = 1; until true; print x;",
        "let a: int[2]; a[0] = 1; a[0] = 1; print a[1];",
        "let a: int[2]; if false { a[0] = 1; } a[1] = 1; print a[0];",
        "let a = [1]; let b: int[1]; a = b; print a[0];",
        "let a: int[2]; a[0] = 1; print a;",
        "let x: int; fn f() { g(); } fn g() { print x; } f(); x = 1; f();",
        "let x: int; fn f() { print x; } if false { x = 1; f(); } f();",
        "fn f(n: int) { let x: int; if n == 1 { x = 1; f(0); } n = x; } f(1);",
        "fn f(b: int[2]) { print b[1]; } let a: int[2]; a[0] = 1; f(a);",
    ],
)
def test_reading_what_is_unset_is_an_error(strict, source):
    assert strict.prints(source) == "unset-variable@1"


@pytest.mark.parametrize(
    "source",
    [
        "let x = 1; while x < 9 { x = x + x; }",
        "let x: int; if true { x = 1; } else { x = 2; } print x;",
        "let a = [1, 2]; let i = 0; print a[i];",
        "let x = 1; fn f(n: int): int { let y = n; return x + y + f(n); } print f(1);",
    ],
)
def test_what_is_certainly_set_is_not_checked(strict, source):
    assert "CHECK" not in strict.quads(source)


def test_final_values_tell_what_is_unset(strict):
    result = strict.compile("let x: int; let y = 1; let a: int[2]; a[1] = 5;").run()
    assert result.globals == {"x": None, "y": 1, "a": [None, 5]}
