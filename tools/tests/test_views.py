"""`tk quads`, `tk run --trace` and `tk run --vars`. docs/command-line.md shows whole outputs."""

import json
import re
import subprocess
import sys

import pytest

PROGRAM = """\
Program P;
var int n; var float grid[2][2]; var string s;
func twice(var int k;): int { return k * 2; }
main() {
  while (n < 2) { n = twice(n) + 1; }
  s = "a\\ é <&>";
  grid[0][1] = 1.0 / 0.0;
  print(n, s);
  n = n / 0;
}
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "p.bs").write_text(PROGRAM, encoding="utf-8")
    return tmp_path / "p.bs"


def test_the_table_has_every_quad_of_the_json_under_its_line(tk, path):
    quads, shown, line = json.loads(tk("quads", "--format", "json", path).stdout)["quads"], [], 0
    for row in tk("quads", path).stdout.split("Function directory")[0].splitlines():
        if found := re.match(r" *(\d+) \| ", row):
            line = int(found[1])
        elif found := re.match(r" +(\d+)  (\S+)", row):
            shown.append((int(found[1]), found[2], line))
    assert shown == [(quad["number"], quad["op"], quad["line"]) for quad in quads]


def test_the_addresses_of_the_manual(tk, path, tmp_path):
    assert "k @40000" in tk("quads", "--addresses", "manual", path).stdout
    (tmp_path / "p.duck").write_text("proc main() var n int; { n <- 1; }")
    assert "n @0x20000000" in tk("quads", "--addresses", "manual", tmp_path / "p.duck").stdout
    path.write_text("Program P; var int a[10001]; main() { }")
    done = tk("quads", "--addresses", "manual", path)
    assert done.returncode == 2
    assert "room for 10,000 global int cells" in done.stderr


def test_the_graph_has_the_edges_of_a_loop(tk, path):
    edges = re.findall(
        r'q(\d+) -> q(\d+)(?: \[label=" (\w+)"\])?', tk("quads", "--format=dot", path).stdout
    )
    assert edges == [("3", "5", "true"), ("3", "11", "false"), ("5", "3", "")]


def test_graphviz_draws_any_text(tk, need, path):
    graph = tk("quads", "--format=dot", path).stdout.encode()
    drawn = subprocess.run([need("dot"), "-Tsvg"], input=graph, capture_output=True, check=True)
    assert drawn.stderr == b""
    assert "a\\\\ é &lt;&amp;&gt;" in drawn.stdout.decode()


@pytest.mark.parametrize(
    ("stage", "row"),
    [
        ("tokens", r"3:6 +name +twice"),
        ("tree", r"Function .*twice"),
        ("symbols", r"twice +k +parameter +int +5000"),
        ("llvm", r"define .*@twice\("),
        ("asm", r"^_?twice:"),
    ],
)
def test_each_stage_can_be_shown(tk, path, stage, row):
    assert re.search(row, tk("quads", "--format", stage, path).stdout, re.MULTILINE)


@pytest.mark.parametrize(("stage", "shows"), [("tokens", True), ("tree", True), ("asm", False)])
def test_an_error_leaves_the_stages_before_it(tk, path, stage, shows):
    path.write_text(PROGRAM.replace("k * 2", "lost * 2"), encoding="utf-8")
    assert ("lost" in tk("quads", "--format", stage, path).stdout) == shows


def test_the_trace_leaves_the_output_alone(tk, path):
    done = tk("run", "--trace", path)
    assert done.stdout == tk("run", path).stdout == "3 a\\ é <&>\n"
    lines = [" ".join(line.split()) for line in done.stderr.splitlines()]
    assert "line 3 quad 0 * k=1 2 => t1=2" in lines
    assert "line 5 quad 4 GOTOF t1=false -> 11" in lines


def test_trace_lines_stay_whole_where_both_streams_meet(path):
    command = [sys.executable, "-m", "quadsmith_tools", "run", "--trace", path]
    both = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    assert len(re.findall(rb"^line \d+ +quad", both, re.MULTILINE)) == both.count(b" quad ")


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_vars_are_strict_json_also_after_an_error(tk, path, tmp_path, engine):
    assert tk("run", "--engine", engine, "--vars", tmp_path / "v", path).returncode == 1
    values = json.loads((tmp_path / "v").read_bytes(), parse_constant=pytest.fail)
    assert values == {"n": 3, "grid": [[0, "Infinity"], [0, 0]], "s": "a\\ é <&>"}


@pytest.mark.parametrize(
    ("name", "source", "values"),
    [
        ("p.duck", "var a [2][1][2]int; proc main() { a[1][0][0] <- 5; }", [[[0, 0]], [[5, 0]]]),
        ("p.duck", "var a [20001]bool; proc main() { }", [False] * 20_001),
        ("p.kotoba", "kotoba p; declare number a[2]; begin { set a[1] = 1; } end", [None, 1]),
    ],
    ids=["three dimensions", "long", "unset"],
)
def test_vars_nest_arrays(tk, tmp_path, name, source, values):
    (tmp_path / name).write_text(source)
    tk("run", "--vars", "v", name, cwd=tmp_path)
    assert json.loads((tmp_path / "v").read_text()) == {"a": values}


def test_a_bad_path_for_vars_is_found_before_the_run(tk, path):
    done = tk("run", "--vars", path, path)
    assert (done.returncode, done.stdout) == (2, "")
    assert path.read_text(encoding="utf-8") == PROGRAM
