"""References, copied records, bounds, constants and nested routines, through the guide's Pascal."""

import pytest


@pytest.fixture(scope="module")
def pascal(example):
    return example("pascal")


def program(declarations, body):
    return f"program p;\n{declarations}\nbegin {body} end."


POINT = "type point = record x, y: integer end;"
LINE = (
    "type point = record x, y: integer end; line = record a, b: point; w: array[1..2] of real end;"
)

RUNS = {
    "a var parameter is the caller's variable": (
        "var n: integer; procedure twice(var a, b: integer); begin a := a + 1; b := b * 2 end;",
        "n := 3; twice(n, n); write(n)", "8"),
    "an element and a field can be lent": (
        POINT + "var p: point; v: array[5..7] of integer;"
        "procedure put(var a: integer; b: integer); begin a := b end;",
        "put(p.y, 4); put(v[6], 9); write(p.y, v[5], v[6], v[7])", "4090"),
    "a lent element is checked": (
        "var v: array[5..7] of integer; procedure put(var a: integer); begin a := 1 end;",
        "put(v[4])", "index-out-of-range@3"),
    "a reference can be lent on": (
        "var s: string; procedure b(var t: string); begin t := t + 'b!' end;"
        "procedure a(var t: string); begin t := 'a.'; b(t) end;", "a(s); write(s)", "a.b!"),
    "an operand is read before a later call changes it": (
        "procedure q; var n: integer;"
        "function up(var a: integer): integer; begin a := a + 10; up := a end;"
        "begin n := 1; write(n + up(n), ' ', n) end;", "q", "12 11"),
    "assignment copies a record": (
        LINE + "var k, l: line;",
        "k.a.x := 1; k.w[2] := 2.5; l := k; k.a.x := 7; k.w[2] := 0; write(l.a.x, ' ', l.w[2])",
        "1 2.5"),
    "a value parameter is a copy": (
        POINT + "var p: point; procedure m(q: point); begin q.x := 5; write(p.x) end;",
        "m(p); write(p.x)", "00"),
    "a var record is the caller's": (
        POINT + "var p, o: point; procedure m(var q: point); begin q := o; q.x := 5 end;",
        "o.y := 2; m(p); write(p.x, p.y, o.x)", "520"),
    "a reference into a record outlasts an assignment to the whole": (
        POINT + "var p, o: point; procedure m(var x: integer); begin p := o; x := x + 1 end;",
        "o.x := 4; m(p.x); write(p.x, o.x)", "54"),
    "each element has its own record": (
        POINT + "var v, w: array[1..2, 1..2] of point;",
        "v[1, 2].x := 3; w := v; v[1, 2].x := 4; v[2] := v[1]; v[2, 2].y := 1;"
        "write(w[1, 2].x, v[1, 1].x, v[2, 2].x, v[1, 2].y)", "3040"),
    "a function gives a record": (
        POINT + "var p: point; function f(n: integer): point; begin f.x := n; f.y := -n end;",
        "p := f(2); write(p.y, f(3).x)", "-23"),
    "a function gives an array": (
        "type row = array[1..3] of integer; var r: row;"
        "function f(n: integer): row; var i: integer; begin for i := 1 to 3 do f[i] := n * i end;",
        "r := f(2); write(r[3], f(5)[2])", "610"),
    "an array of records is passed as a copy": (
        POINT + "two = array[0..1] of point; var v: two;"
        "procedure m(w: two); begin w[0].x := 9; write(w[1].y) end;",
        "v[1].y := 3; m(v); write(v[0].x)", "30"),
    "an open array has the caller's length": (
        LINE + "var v: array[1..4] of real; m: array[1..2, 3..5] of real; l: line;"
        "procedure last(var a: array of real); begin a[length(a) - 1] := length(a) end;",
        "last(v); last(m[2]); last(l.w); write(v[4], ' ', m[2, 5], ' ', l.w[2])", "4.0 3.0 2.0"),
    "an open array ends where the row does": (
        "var m: array[1..2, 1..2] of integer; procedure q(var a: array of integer);\n"
        "begin a[2] := 1 end;", "q(m[1])", "index-out-of-range@3"),
    "bounds may be negative constants": (
        "const n = 2; low = -n * 2; var v: array[low..n] of char;",
        "v[-4] := 'a'; v[n] := chr(ord('a') + 1); write(v[low], v[2], length(v)); v[3] := 'c'",
        "ab7index-out-of-range@3"),
    "pointers make a list": (
        "type list = ^node; node = record n: integer; next: list end; var l, k: list; i: integer;",
        "for i := 1 to 3 do begin new(k); k^.n := i; k^.next := l; l := k end;"
        "while l <> nil do begin write(l^.n); l := l^.next end; write(l^.n)", "321nil-reference@3"),
    "an inner routine uses the frame that called it": (
        "function f(n: integer): integer; var t: integer;"
        "procedure add; begin t := t + n; f := t end;"
        "begin if n > 0 then t := f(n - 1); add end;", "write(f(4))", "10"),
    "an inner routine writes through an outer reference": (
        "var n: integer; procedure o(var a: integer); procedure i; begin a := 7 end; begin i end;",
        "o(n); write(n)", "7"),
    "forward allows mutual recursion": (
        "function odd(n: integer): boolean; forward;"
        "function even(n: integer): boolean;"
        "begin even := true; if n > 0 then even := odd(n - 1) end;"
        "function odd(n: integer): boolean; begin if n > 0 then odd := even(n - 1) end;",
        "write(odd(7), even(7))", "truefalse"),
    "a loop reaches the largest integer": (
        "var i: integer;", "for i := 2147483646 to 2147483647 do write(i mod 10); write(i)",
        "672147483647"),
    "a loop counts down and in characters": (
        "var c: char; n: integer;",
        "n := 1; for c := 'c' downto 'a' do write(c); for n := n + 1 to n + 2 do write(n)",
        "cba23"),
    "32 bits overflow": ("var i: integer;", "i := 65536; write(i * i)", "integer-overflow@3"),
    "and evaluates both sides": (
        "function t: boolean; begin write('t'); t := true end;", "write(false and t, true or t)",
        "tfalsettrue"),
    "the remainder rounds down": ("", "write(-7 mod 3, ' ', -7 div 3)", "2 -2"),
    "a built-in writes to two arguments": (
        POINT + "var p: point; v: array[1..2] of integer;",
        "p.x := 1; v[2] := 2; swap(p.x, v[2]); write(p.x, v[2])", "21"),
    "built-ins make and take records": (
        POINT + "var d: division; p: point;",
        "d := divide(7, 2); p.y := d.rest; write(d.quotient, ' ', describe(p))", "3 x=0 y=1"),
    "spaces at a line's end stay": ("", "writeln('a  '); write('b ')", "a  \nb "),
}  # fmt: skip


@pytest.mark.parametrize("name", RUNS)
def test_what_a_program_prints(pascal, name):
    declarations, body, printed = RUNS[name]
    assert pascal.prints(program(declarations, body)) == printed


@pytest.mark.parametrize(
    ("declarations", "body", "code"),
    [
        ("procedure q(var a: integer); begin end;", "q(1 + 1)", "type-mismatch"),
        ("const c = 1; procedure q(var a: integer); begin end;", "q(c)", "type-mismatch"),
        ("var i: integer; procedure q(var a: real); begin end;", "q(i)", "type-mismatch"),
        ("const c = 1;", "c := 2", "type-mismatch"),
        ("var n: integer; const c = n;", "", "bad-declaration"),
        ("const c = 1 div 0;", "", "bad-declaration"),
        ("var v: array[2..1] of real;", "", "bad-declaration"),
        ("var v: array of real;", "", "bad-declaration"),
        ("type r = record a: array[1..2] of r end;", "", "bad-declaration"),
        ("type a = b; b = a;", "", "bad-declaration"),
        ("procedure q; forward;", "", "bad-declaration"),
        ("procedure q; forward; procedure q(n: real); begin end;", "", "type-mismatch"),
        ("procedure a; begin b end; procedure b; begin end;", "", "undeclared-name"),
        (POINT + "o = record x, y: integer end; var p: point; q: o;", "p := q", "type-mismatch"),
        (POINT + "var p: point;", "p.z := 1", "undeclared-name"),
        (POINT + "var p: point;", "write(p)", "type-mismatch"),
        (POINT + "var p: point;", "read(p)", "type-mismatch"),
        (POINT + "var p: point;", "p := nil", "type-mismatch"),
        ("var i: integer;", "for i := 1 to 2 do i := 3", "type-mismatch"),
        ("var i: integer;", "for i := 1 to 2.5 do write(i)", "type-mismatch"),
        ("var b: boolean;", "for b := true to false do write(b)", "type-mismatch"),
        ("", "swap(1, 2)", "type-mismatch"),
    ],
)
def test_one_mistake_is_one_error(pascal, declarations, body, code):
    assert [error.split("@")[0] for error in pascal.errors(program(declarations, body))] == [code]


def test_a_program_sets_its_exit_status(pascal):
    result = pascal.compile(program("", "write(1); halt(259); write(2)")).run()
    assert (result.output, result.exit_status) == ("1", 3)


def test_references_work_where_variables_start_unset(example):
    pascal = example("pascal", unset_variables=True)
    declarations = POINT + (
        "row = array[1..2] of integer; var a, b: row; n, m: integer; p: point;"
        "procedure put(var v: row; var k: integer); begin v[1] := 5; k := 6 end;"
        "function first(v: row): integer; begin first := v[1] end;"
    )
    body = "put(a, n); b := a; write(first(a), first(b), n, p.x);\nwrite(m)"
    assert pascal.prints(program(declarations, body)) == "5560unset-variable@4"
