import pytest

from quadsmith import Diagnostic
from quadsmith.diagnostics.source import Source


def rendered(text, marked, color=False, **more):
    start = text.index(marked)
    error = Diagnostic(Source(text, "f"), "syntax", "oh", (start, start + len(marked)), **more)
    return error.render(color).split("\n")


def test_all_parts():
    assert rendered("a b\nc d e", "e", notes=["n"], related=[("x", (4, 5)), ("y", (2, 3))]) == [
        "f:2:5: error[syntax]: oh",
        " 2 | c d e",
        "   |     ^",
        "   | - x",
        " 1 | a b",
        "   |   - y",
        "   = note: n",
    ]


@pytest.mark.parametrize(
    ("before", "columns"), [("\t\t", 8), ("a\tb", 6), ("日本語", 6), ("e\u0301", 1), ("😀", 2)]
)
def test_carets_line_up(before, columns):
    _, line, carets = rendered(f"{before}字x", "字x")
    assert "\t" not in line
    assert carets == "   | " + " " * columns + "^^^"


def test_a_long_line_is_cut_around_the_caret():
    _, line, carets = rendered("a" * 5000 + "X" + "b" * 5000, "X")
    assert len(line) < 200
    assert line.index("X") == carets.index("^")


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in "".join(rendered("\x1b[2J x", "x", notes=["\x1b[2J"]))


def test_colour_is_only_added():
    coloured = "\n".join(rendered("a b", "b", color=True))
    assert "\x1b[1;31m^" in coloured
    for style in ("1;31", "1;34", "1", "0"):
        coloured = coloured.replace(f"\x1b[{style}m", "")
    assert coloured.split("\n") == rendered("a b", "b")
