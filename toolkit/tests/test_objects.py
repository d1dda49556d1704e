"""Classes, shared arrays, machine numbers and a dialect's own rules, through the guide's Mocha."""

import pytest

import quadsmith
from quadsmith import syntax
from quadsmith.plugin import on


@pytest.fixture(scope="module")
def mocha(example):
    return example("mocha")


SHAPES = """
class Shape {
  static int made = 0;
  String name = "shape";
  final int id;
  Shape() { id = made++; }
  int area() { return 0; }
  int twice() { return 2 * area(); }
  Shape self() { return this; }
}
class Square extends Shape {
  int side = 1;
  Square(int side) { super(); this.side = side; name = "square"; }
  int area() { return side * side + super.area(); }
  Square self() { return this; }
}
class Tile extends Square { int area; }
"""


def program(body, classes=SHAPES):
    return f"class Main {{ static void main() {{ {body} }} }}{classes}"


RUNS = {
    "Shape s = new Square(3); print(s.area(), s.twice(), s.name);": "9 18 square",
    "print(new Tile(2).twice(), new Shape().id, Shape.made, new Tile(1).area);": "8 1 2 0",
    "print(new Square(4).self().side, ((Shape) new Square(2)).area());": "4 4",
    "Shape s = new Tile(1); print(s instanceof Square, new Shape() instanceof Tile);": "true false",
    "Shape s = null; print(s instanceof Shape, (Square) s == null);": "false true",
    "Shape s = new Shape(); print(((Square) s).side);": "bad-value@1",
    "Shape s; s.area();": "nil-reference@1",
    "print(((Shape) null).area());": "nil-reference@1",
    "Object o = 7; print(o instanceof int, o instanceof String, (int) o + 1);": "true false 8",
    'Object o = "a"; print((int) o);': "bad-value@1",
    "Object o = new int[2]; print(((int[]) o).length, o instanceof float[]);": "2 false",
    "Shape s = true ? new Tile(2) : new Shape(); print(s.area(), false ? 1 : 2.5);": "4 2.5",
    "int[][] m = new int[2][3]; m[0][1] = 5; print(m[1][1], m[0].length, m[0]);": "0 3 [0 5 0]",
    "int[] a = new int[]{1, 2}; int[] b = a; b[0] = 3; print(a[0], a == b);": "3 true",
    "int[] a = new int[0 - 1];": "bad-value@1",
    "int[] a; print(a.length);": "nil-reference@1",
    "int[] a = new int[3]; int i = 0; a[i++] = i++; a[i] += 4; print(a, i);": "[1 0 4] 2",
    "int[] a = new int[1]; int[] b = a; a[0] = (a = new int[2]).length; print(a, b);": "[0 0] [2]",
    "int i = 1; print(i + (i = 5) + i, i);": "11 5",
    "for (Shape s : new Shape[]{new Tile(2), new Shape()}) print(s.area());": "4\n0",
    'for (char c : "añ€") { if (c == \'ñ\') continue; print(c, c + 1); }': "a 98\n€ 8365",
    'print("ab"[1], "a" + \'b\' + "c", (char) 65); print("ab"[2]);':
        "b abc A\nindex-out-of-range@1",
    "print(2147483647 + 1, 1 << 33, -8 >> 1, -8 >>> 28, ~5 & 7 | 8 ^ 1);": "-2147483648 2 -4 15 11",
    "long n = 2147483647; n = n * 4; print(n, (int) n);": "8589934588 -4",
    "print(0.1 + 0.2, 16777216.0 + 1, (int) 2.9);": "0.3 16777216.0 2",
    "Ratio r = ratio(1, 3); for (int i = 0; i < 3; i++) r = r + ratio(1, 6); print(r);": "5/6",
    'String[] w = "a bc d".split(); print(w.length, w[1]);': "3 bc",
    'print(1); throw "no " + "way";': "1\nbad-value@1",
}  # fmt: skip


@pytest.mark.parametrize("body", RUNS)
def test_what_a_program_prints(mocha, body):
    assert mocha.prints(program(body)) == RUNS[body]


@pytest.mark.parametrize(
    ("body", "classes", "code"),
    [
        ("Square q = new Shape();", SHAPES, "type-mismatch"),
        ("new Square();", SHAPES, "argument-count"),
        ("new Shape().side = 1;", SHAPES, "undeclared-name"),
        ("new Shape().id = 1;", SHAPES, "type-mismatch"),
        ("Shape.area();", SHAPES, "type-mismatch"),
        ("print(new Shape() == new int[1]);", SHAPES, "type-mismatch"),
        ("print((Main) new Shape());", SHAPES, "type-mismatch"),
        ("int n = null;", "", "type-mismatch"),
        ("int[] a = new float[1];", "", "type-mismatch"),
        ("1 = 2;", "", "type-mismatch"),
        ("\"ab\"[0] = 'c';", "", "type-mismatch"),
        ("", "class A extends B {} class B extends A {}", "bad-declaration"),
        ("", "class A extends int {}", "bad-declaration"),
        ("", "class A { int n; } class B extends A { int n; }", "duplicate-name"),
        ("", "class A { void f() {} } class B extends A { void f(int n) {} }", "type-mismatch"),
        ("", "class A { int n; static int f() { return n; } }", "misplaced-statement"),
        ("", "class A { int f(boolean b) { if (b) return 1; } }", "type-mismatch"),
        ("", "class A { int f() { while (true) { if (true) break; } } }", "type-mismatch"),
        ("", "class small {}", "bad-declaration"),
    ],
)
def test_one_mistake_is_one_error(mocha, body, classes, code):
    assert [error.split("@")[0] for error in mocha.errors(program(body, classes))] == [code]


@pytest.mark.parametrize(
    "body", ["while (true) {}", 'throw "x";', "if (b) return 1; else return 2;"]
)
def test_a_function_that_cannot_reach_its_end_needs_no_return_there(mocha, body):
    assert mocha.errors(program("", f"class A {{ int f(boolean b) {{ {body} }} }}")) == []


def test_results_show_objects_and_their_cycles(mocha):
    classes = "class Ring { static Ring one; static Ring[] all; Ring next; char mark = 'x'; }"
    body = "Ring.one = new Ring(); Ring.one.next = Ring.one; Ring.all = new Ring[]{Ring.one, null};"
    found = mocha.compile(program(body, classes)).run().globals
    ring = found["Ring.one"]
    assert ring["next"] is ring and ring["mark"] == "x"
    assert found["Ring.all"][0] is ring and found["Ring.all"][1] is None


def test_a_rule_sees_constants_and_can_wrap_its_own_node(example):
    @on(syntax.Print)
    def fold(node, checker):
        value = checker.value_of(node.items[0])
        if value == 13:
            checker.error("type-mismatch", "unlucky", node.items[0])
        return [node, node] if value is None else None

    mocha = example("mocha", rules=[fold])
    assert mocha.prints(program("int n = 2; print(n); print(1 + 2);")) == "2\n2\n3"
    assert mocha.errors(program("print(6 + 7);")) == ["type-mismatch@1"]
    assert mocha.errors(program("print(missing);")) == ["undeclared-name@1"]


def test_a_rule_on_operators_takes_a_sum_of_any_length(example):
    rule = on(syntax.Binary)(lambda node, checker: checker.type_of(node.left) and None)
    source = program(f"print({' + '.join(['1'] * 3000)});")
    assert example("mocha", rules=[rule]).compile(source).run().output == "3000\n"


def test_a_rule_that_fails_is_the_plugins_mistake(example):
    @on(syntax.Print)
    def broken(node, checker):
        return node.missing

    with pytest.raises(quadsmith.PluginError, match=r"`broken` failed: .*test_objects.py:\d+"):
        example("mocha", rules=[broken]).errors(program("print(1);"))
