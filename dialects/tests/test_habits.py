"""Mistakes of people who know C, Java or Python get the dialect's own way as their answer."""

import pytest

import quadsmith

AROUND = {
    "stat": "Program P;\nvar int i; var int n; var float f; var string s; "
    "var int[3] a; var bool b;\nmain() {\n  %s\n}\n",
    "tensor": "proc main()\n  var i, n int; var f float; var a [3]int;\n{\n  %s\n}\n",
    "text": "kotoba p;\ndeclare number i, word w, sentence s, number a[3];\nbegin {\n  %s\n} end\n",
    "giga": 'module m {\n  main {\n    int i = 0; int a[2] = [1, 2]; string s = "";\n'
    "    %s\n  }\n}\n",
    "maurco": "program p;\nvars int i, n; float f; char c; int a[3];\nmain() {\n  %s\n}\nend\n",
    "sysy": "int main() {\n  int i = 0, n = 3, a[3][3];\n  %s\n  return 0;\n}\n",
    "chocopy": "i: int = 0\nb: bool = True\n%s\n",
    "tiger": "let\n  var i := 0\nin\n  %s\nend\n",
}

# A mistake that begins with `!` is a whole program.
MISTAKES = [
    ("chocopy", "b = true", "write `True`"),
    ("chocopy", "k: int", "needs a value"),
    ("chocopy", "while b:\n    break", "no `break`"),
    ("chocopy", "print(i)\nk: int = 0", "before this `print`"),
    ("chocopy", "i = i / 2", "write `//`"),
    ("giga", "cout << i;", "`print(value);`"),
    (
        "giga",
        "!module m {\n  def f(x):\n    return x\n  main { }\n}",
        "`func type name(...) { ... }`",
    ),
    ("giga", "!module m {\n  main { }\n  func void f() { }\n}", "a function cannot stand here"),
    ("giga", "!module m { int f() { } main { } }", "expected `func` before `int`"),
    ("giga", 'print("i is", i);', "`print` takes one value"),
    ("giga", "float x = 3,2;", "write `3.2`"),
    ("giga", "int k;", "needs a value"),
    ("maurco", "read(i);", "`input(name);`"),
    ("maurco", "while (true) do { }", "no word for it"),
    ("maurco", "!program p;\nvars int i = 0;\nmain() { }\nend", "takes no value"),
    ("maurco", "i = n / 2;", "`/` gives a `float`"),
    ("stat", "for (i = 0; i < 3; i = i + 1) { }", "for (name in value)"),
    ("stat", "int k;", "begin it with `var`"),
    ("stat", "f = i ** 2;", "`pow(i, 2)`"),
    ("stat", "scanf(i);", "`read(...)`"),
    ("stat", "do { i = i + 1; } while (i < 3);", "no `do`"),
    ("stat", "n = a.length;", "no fields"),
    ("stat", "if (!b) { }", "`not(b)`"),
    ("stat", 'print("say \\"hi\\"");', "no escapes"),
    ("stat", "print(len(a));", "no built-in for it"),
    ("sysy", 'printf("%d", i);', "`putint(...)`"),
    ("sysy", "bool done = 0;", "`int` and `float`"),
    ("sysy", "i = a[1, 2];", "`a[1][2]`"),
    ("sysy", "!#include <stdio.h>\nint main() { return 0; }", "this is C"),
    ("tensor", "for i <- 0; i < 3; i <- i + 1 { }", "`loop value { ... }`"),
    ("tensor", "var k int;", "before this `{`"),
    ("tensor", "i <- input();", "`name <- read(...)`"),
    ("tensor", "!proc main() var s string; { }", "no type `string`"),
    ("tensor", "i <- n % 2;", "`mod(n, 2)`"),
    ("tensor", "loop { continue; }", "write `skip`"),
    ("tensor", "read(i);", "`name <- read(...)`"),
    ("text", "for (i = 0; i < 3; i = i + 1) { }", "no `for`"),
    ("text", "!kotoba p;\ndeclare int i;\nbegin { } end", "write `number`"),
    ("text", "set i = call len(w);", "`value.length()`"),
    ("text", "set i = w.length();", "expected `call` before `w`"),
    ("tiger", "var k := 1", "before this `in`"),
    ("tiger", 'i := length("a")', "`size(...)`"),
]


def first_error(dialect, text):
    source = text[1:] if text[0] == "!" else AROUND[dialect] % text
    error = quadsmith.check(source, dialect)[0]
    return " ".join([error.message, *error.notes, *(label.message for label in error.related)])


@pytest.mark.parametrize(("dialect", "text", "words"), MISTAKES)
def test_the_message_helps(dialect, text, words):
    assert words in first_error(dialect, text)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("giga", "int number = 0; number = 1 +;"),
        ("sysy", "!void print(int n) { }\nint main() { print(1 2); }"),
        ("giga", "!module m {\nfunc void f() {\nfunc void g() { }\nmain { }\n}"),
    ],
)
def test_a_slip_is_not_taken_for_a_habit(dialect, text):
    assert first_error(dialect, text).startswith("expected ")
