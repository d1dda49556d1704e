"""Each limit, just below and just above, on both engines, from `tk` and from Python."""

import gc
import re
import sys

import pytest

import quadsmith
from quadsmith import Limits

each_engine = pytest.mark.parametrize("engine", ["interp", "native"])


def stat(body, declarations=""):
    return f"Program P;\nvar int n; {declarations}\nmain() {{\n{body}\n}}\n"


def two_gigabytes():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


@pytest.fixture
def by_tk(tk, tmp_path):
    """Gives the output and the error's code and line."""

    def run(source, engine, dialect="stat", preexec_fn=None, **limits):
        (tmp_path / "p").write_text(source)
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in limits.items()]
        flags += ["--dialect", dialect, "--engine", engine]
        done = tk("run", "p", *flags, cwd=tmp_path, preexec_fn=preexec_fn)
        if done.returncode == 0:
            return done.stdout, None
        error = re.match(r"p:(\d+):\d+: error\[(.*?)\]", done.stderr)
        assert error and done.returncode == (3 if error[2] == "too-large" else 1), done.stderr
        return done.stdout, f"{error[2]}@{error[1]}"

    return run


def by_api(source, engine, dialect="stat", **limits):
    try:
        result = quadsmith.compile(source, dialect).run(engine=engine, limits=Limits(**limits))
    except quadsmith.Error as error:
        (diagnostic,) = error.diagnostics
        return getattr(error, "output", ""), f"{diagnostic.code}@{diagnostic.line}"
    return result.output, None


@pytest.fixture(params=["tk", "api"])
def run(request, by_tk):
    return by_tk if request.param == "tk" else by_api


def padded(size):
    return stat("print(1);").ljust(size)


def nested(depth):
    # The braces of main and the brackets of print are two levels.
    return stat(f"print({'(' * (depth - 2)}1{')' * (depth - 2)});")


def blocks(depth):
    return stat("if (true) {" * (depth - 1) + "n = 1;" + "}" * (depth - 1) + "print(n);")


def elements(count):
    return stat(f"a[{count - 1}] = true; print(1);", f"var bool a[{count}];")


def calls(depth):
    function = "func f(var int k;): void { if (k > 1) { f(k - 1); } }"
    return stat(f"f({depth}); print(1);", function)


@each_engine
@pytest.mark.parametrize(
    ("program", "limit", "error"),
    [
        (padded, 8 << 20, "too-large@1"),
        (nested, 200, "too-large@4"),
        (blocks, 200, "too-large@4"),
        (elements, 268_435_455, "too-large@2"),
        (calls, 1_000_000, "stack-overflow@2"),
    ],
)
def test_fixed_limits(run, engine, program, limit, error):
    assert run(program(limit), engine) == ("1\n", None)
    assert run(program(limit + 1), engine) == ("", error)


@each_engine
def test_steps(run, engine):
    # Five quads for each turn, two for the last test, two to print and one to end.
    source, steps = stat("while (n < 1000) { n = n + 1; } print(n);"), 5 * 1000 + 2 + 2 + 1
    assert run(source, engine, max_steps=steps) == ("1000\n", None)
    assert run(source, engine, max_steps=steps - 1) == ("1000\n", "limit-exceeded@5")


@each_engine
def test_memory(run, engine):
    # Eight bytes for each int, and 32 for the frame of main, which its first statement needs.
    source, size = stat("print(1);", "var int a[1000];"), 8 * 1001 + 32
    assert run(source, engine, max_memory=size) == ("1\n", None)
    assert run(source, engine, max_memory=size - 1) == ("", "limit-exceeded@4")


@each_engine
def test_the_default_memory_is_4_gibibytes(run, engine):
    def arrays(last):
        return stat("print(1);", f"var int a[268435455]; var int b[268435455]; var int c[{last}];")

    # With n, these are 2^29 ints.
    assert run(arrays(1), engine) == ("1\n", None)
    assert run(arrays(2), engine) == ("", "limit-exceeded@2")


@each_engine
def test_output(run, engine):
    source = stat("while (n < 256) { print(100); n = n + 1; }")
    assert run(source, engine, max_output=1024) == ("100\n" * 256, None)
    assert run(source, engine, max_output=1023) == (("100\n" * 256)[:-1], "limit-exceeded@4")


@each_engine
def test_time(run, engine):
    assert run(stat("print(1);"), engine, timeout=60) == ("1\n", None)
    assert run(stat("while (true) { }"), engine, timeout=0.2) == ("", "limit-exceeded@4")


def test_sizes_have_units(by_tk):
    source = stat("while (true) { print(100); }")
    for size, printed in ("1K", 1024), ("0.5kb", 512), ("0.001MiB", 1048):
        assert len(by_tk(source, "interp", max_output=size)[0]) == printed


@pytest.mark.parametrize(
    "flag",
    ["--timeout=0", "--timeout=nan", "--max-steps=1.5", "--max-memory=-1", "--max-output=1T"],
)
def test_a_senseless_limit_is_wrong_use(tk, flag):
    done = tk("run", flag, "p.bs")
    assert done.returncode == 2
    assert f"`{flag.split('=')[1]}` is not a" in done.stderr


DOUBLING = """kotoba p;
declare sentence s;
begin {
set s = "a b";
while (true) { set s = s + s; }
} end"""
HUGE = {
    "parentheses": (nested(100_000), "stat", "too-large@4"),
    "signs": (stat(f"n = {'- ' * 100_000}1;"), "stat", "too-large@4"),
    "literal": (stat(f"n = {'9' * 5000};"), "stat", "too-large@4"),
    "array": (stat("", f"var int a[{10**12}];"), "stat", "too-large@2"),
    "recursion": (
        stat("f();", "func f(): void var int a[100000]; { a[99999] = 1; f(); }"),
        "stat",
        "limit-exceeded@2",
    ),
    "text": (DOUBLING, "text", "limit-exceeded@5"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@each_engine
@pytest.mark.parametrize("name", HUGE)
def test_huge_things_end_in_a_located_error_within_2_gb(by_tk, engine, name):
    source, dialect, error = HUGE[name]
    assert by_tk(source, engine, dialect, two_gigabytes) == ("", error)


LONG = {
    "sum": (f"n = 1; print({' + '.join(['n'] * 10_000)});", "10000\n"),
    "arms": (
        "n = 999; " + " else ".join(f"if (n == {k}) {{ print({k}); }}" for k in range(1000)),
        "999\n",
    ),
    "statements": ("n = n + 1;\n" * 50_000 + "print(n);", "50000\n"),
}


@pytest.mark.parametrize(
    "name", ["sum", "arms", pytest.param("statements", marks=pytest.mark.slow)]
)
def test_long_things_just_work(name):
    body, output = LONG[name]
    program = quadsmith.compile(stat(body), "stat")
    assert [program.run(engine=engine).output for engine in ("interp", "native")] == [output] * 2


@each_engine
def test_text_that_is_dropped_is_freed(engine):
    def blocks_after(turns):
        source = f"""kotoba p; declare number n, sentence s; begin {{ set n = 0;
            while (n < {turns}) {{ set s = "some text" + "more text"; set n = n + 1; }} }} end"""
        assert by_api(source, engine, "text", max_memory=4096) == ("", None)
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(100)
    assert blocks_after(50_000) - before < 5_000


def test_a_thousand_programs_leave_nothing_behind():
    def blocks_after(numbers):
        for k in numbers:
            body = [f"print({k});", f"n = {k} / n;", f"m{k} = 1;", f"n = {k}"][k % 4]
            by_api(stat(body), "native" if k % 25 == 0 else "interp")
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(range(100))
    assert blocks_after(range(100, 1100)) - before < 1_000


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
@pytest.mark.parametrize(
    "source",
    [
        "proc f(n int) var a [5000]int; { f(n + 1); } proc main() { f(0); }",
        "var a [300][300]float; var b [250000000]int; proc main() { print(det(a)); }",
    ],
    ids=["frames", "linear algebra"],
)
def test_the_end_of_the_address_space_has_a_place(by_tk, source):
    assert by_tk(source, "interp", "tensor", two_gigabytes) == ("", "limit-exceeded@1")


@pytest.mark.skipif(sys.platform == "win32", reason="it sets a limit of POSIX")
def test_deep_nesting_on_a_small_stack(by_tk):
    def small_stack():
        import resource

        resource.setrlimit(resource.RLIMIT_STACK, (2_000_000, 2_000_000))

    source = stat(f"print({'- ' * 20_000}1);")
    assert by_tk(source, "auto", preexec_fn=small_stack) == ("", "too-large@4")
