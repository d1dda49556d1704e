import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import quadsmith

ENGINES = ["interp", "native", "auto"]

SUM = """Program Sum; var int n; var int total; var float[2][2] m; var string name;
main() { read(n, name); while (n > 0) { total = total + n; n = n - 1; } print(name, total); }"""

DOWN = """Program Down; var int depth;
func down(var int n;): int { if (n == 1) { return 1; }
  return 1 + down(n - 1); }
main() { print("start"); read(depth); print(down(depth)); }"""


@pytest.mark.parametrize("engine", ENGINES)
def test_a_run_gives_output_and_globals(engine):
    result = quadsmith.compile(SUM, "stat").run("4 Ñandú", engine=engine)
    assert result.output == "Ñandú 10\n"
    assert result.globals == {"n": 0, "total": 10, "m": [[0.0, 0.0], [0.0, 0.0]], "name": "Ñandú"}


def test_a_compile_error_carries_the_diagnostics():
    with pytest.raises(quadsmith.CompileError) as caught:
        quadsmith.compile(b"Program P;\r\nmain() {\r\n\tprint(x);\r\n}", "bistat", "p.bs")
    assert str(caught.value).splitlines() == [
        "p.bs:3:8: error[undeclared-name]: there is no variable named `x`",
        " 3 |     print(x);",
        "   |           ^",
    ]


@pytest.mark.parametrize("engine", ENGINES)
def test_calls_nest_a_million_deep(engine):
    program = quadsmith.compile(DOWN, "stat")
    assert program.run("1000000", engine=engine).output == "start\n1000000\n"
    with pytest.raises(quadsmith.RunError) as caught:
        program.run("1000001", engine=engine)
    error, (diagnostic,) = caught.value, caught.value.diagnostics
    assert (diagnostic.code, diagnostic.line) == ("stack-overflow", 3)
    assert (error.output, error.globals["depth"]) == ("start\n", 1_000_001)
    assert [frame.function for frame in diagnostic.stack] == ["down"] * 9 + ["main"]
    assert sum(1 + frame.omitted for frame in diagnostic.stack) == 1_000_001


@pytest.mark.parametrize("engine", ENGINES)
def test_threads_share_nothing(engine):
    shared = quadsmith.compile(SUM, "stat")

    def run(n):
        program = shared if n % 2 else quadsmith.compile(SUM, "stat")
        return program.run(f"{n} x", engine=engine).globals["total"]

    sizes = range(30_000, 30_008)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, sizes)) == [n * (n + 1) // 2 for n in sizes]


def test_results_and_errors_can_cross_processes():
    program = quadsmith.compile(SUM, "stat")
    assert pickle.loads(pickle.dumps(program.run("2 x"))).globals["total"] == 3
    with pytest.raises(quadsmith.RunError) as caught:
        program.run("x")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_wrong_arguments_are_named():
    with pytest.raises(quadsmith.PluginError, match="did you mean `stat`"):
        quadsmith.compile("", "stats")
    with pytest.raises(ValueError, match="'jit'"):
        quadsmith.compile(SUM, "stat").run(engine="jit")


def test_a_short_run_loads_nothing_heavy(tmp_path):
    (tmp_path / "p.bs").write_text("Program P; var int[2] a; main() { print(avg(a)); }")
    script = (
        "import sys; from quadsmith_tools.cli import main; main(['run', 'p.bs']);"
        "print({'llvmlite', 'numpy', 'pytest', 'importlib.metadata'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.split() == [b"0", b"set()"]
