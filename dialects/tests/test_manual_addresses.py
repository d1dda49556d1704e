"""`tk quads --addresses manual` gives the numbers that each language's manual does."""

import json

import pytest

STAT = """Program P;
var int grid[2][3]; var int after; var float f; var string s; var bool b;
func one(var int n;): int var float first; { return n + 7; }
func two(var int m;): void var float second; { }
main() { print(2.5, "hi", true); }
"""
TENSOR = """var v [10]float; var tenth float; var n int; var b bool;
proc main(first int) var x float; { print("hi", first + 7) }
"""
TEXT = """kotoba p; declare number a[3], number n, word w, sentence s, bool b;
function void f(number x, word y) { kprint(x + 7, "hi", "hi there", 7, true); }
begin { } end
"""
GIGA = """module p { bool b = true; int a[2] = [7, 8]; int n = 7; float f = 2.5; string s = "hi";
func int g(int x, bool y) { return x + 7; }
main { float z = 2.5; } }
"""
MAURCO = """program p; vars int grid[2][3], n; float f; char c;
int func g(int x, float y) { return(x + 7); }
main() { if (n < 7) then { n = n * 7; print("hi", 2.5); } } end
"""

CELLS = {
    "stat": (STAT, {
        "grid": 0, "after": 6, "f": 10000, "s": 20000, "b": 30000,
        "n": 40000, "first": 50000, "m": 40000, "second": 50000, "+": 80000,
        "7": 120000, "2.5": 130000, '"hi"': 140000, "true": 150000,
    }),
    "tensor": (TENSOR, {
        "n": 0xA0000000, "v": 0xB0000000, "tenth": 0xB000000A, "b": 0xC0000000,
        "first": 0x20000000, "x": 0x30000000, "+": 0x20000001,
        "7": 0xA0000001, '"hi"': 0xD0000000,
    }),
    "text": (TEXT, {
        "a": 1000, "n": 1003, "w": 1250, "s": 1500, "b": 1750, "x": 2000, "y": 2500, "+": 2001,
        "7.0": 4000, '"hi"': 4250, '"hi there"': 4500, "true": 4750,
    }),
    "giga": (GIGA, {
        "b": 10000, "a": 12500, "n": 12502, "f": 15000, "s": 17500,
        "y": 20000, "x": 22500, "z": 25000, "+": 32500,
        "true": 40001, "2.5": 45000, '"hi"': 47500,
    }),
    "maurco": (MAURCO, {
        "grid": 5000, "n": 5006, "f": 8000, "c": None, "x": 11000, "y": 13000,
        "+": 15000, "<": 15001, "*": 15002, "7": 23000, "2.5": 24000, '"hi"': None,
    }),
}  # fmt: skip


def addresses(listing):
    """By the name of a variable, the spelling of a constant, or the operator that fills a cell."""
    cells = listing["globals"] + listing["constants"]
    for function in listing["functions"]:
        cells += function["parameters"] + function["locals"]
    results = {quad["op"]: quad["result"]["address"] for quad in listing["quads"] if quad["result"]}
    return results | {cell["name"]: cell["address"] for cell in cells}


@pytest.mark.parametrize("dialect", CELLS)
def test_cells_have_the_addresses_of_the_manual(dialect, tk, tmp_path):
    source, expected = CELLS[dialect]
    path = tmp_path / "program"
    path.write_text(source)
    done = tk("quads", "--dialect", dialect, "--addresses", "manual", "--format", "json", path)
    found = addresses(json.loads(done.stdout))
    assert {name: found[name] for name in expected} == expected


def test_a_program_too_big_for_the_manual_still_runs(tk, tmp_path):
    path = tmp_path / "big.kotoba"
    path.write_text("kotoba p; declare word w[251]; begin { kprint(call w.size()); } end")
    assert "room for 250 global word cells" in tk("quads", "--addresses", "manual", path).stderr
    assert tk("run", path).stdout == "251.0\n"
