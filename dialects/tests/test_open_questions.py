"""Where a language's manual leaves the answer open, all engines keep to the one that we chose."""

import pytest

import quadsmith

pytestmark = pytest.mark.parametrize("engine", ["interp", "native"])


@pytest.mark.parametrize(
    ("dialect", "source", "printed"),
    [
        (
            "tensor",
            "proc m() var a, b [2]int; { a[1] <- 4; b <- (a); print((b), mean((a)), (a) + 1) }",
            "0 4 2 1\n",
        ),
        (
            "text",
            """kotoba p; declare sentence s, word w[2];
            function void show(word pair[2]) { kprint(pair[1]); }
            begin { set s = "a b"; set w = (call s.tokenize()); call show((w)); } end""",
            '"b"\n',
        ),
    ],
    ids=["tensor", "text"],
)
def test_a_whole_array_stays_whole_in_parentheses(dialect, source, printed, engine):
    assert quadsmith.compile(source, dialect).run(engine=engine).output == printed


def test_a_line_break_inside_a_string_does_not_drop_the_next_space(engine):
    program = quadsmith.compile('proc m() { print("a\n", "b") }', "tensor")
    assert program.run(engine=engine).output == "a\n b\n"


READS_TWO_FLOATS = {
    "text": "kotoba p; declare number x; begin { kread(x); kread(x); } end",
    "giga": "module p { main { float x = 0; read(x); read(x); } }",
    "maurco": "program p; vars float x; main() { input(x, x); } end",
}


@pytest.mark.parametrize("dialect", READS_TWO_FLOATS)
def test_a_number_too_large_for_a_float_is_bad_input(dialect, engine):
    with pytest.raises(quadsmith.RunError) as raised:
        quadsmith.compile(READS_TWO_FLOATS[dialect], dialect).run("1e308 1e999\n", engine=engine)
    assert raised.value.diagnostics[0].code == "bad-input"
    assert "`1e999`" in raised.value.diagnostics[0].message
