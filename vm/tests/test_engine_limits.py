"""Limits and interruptions stop every engine, and at the same quad where that is determined."""

import _thread
import gc
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from quadsmith_vm.engines.execution import ENGINES
from quadsmith_vm.engines.native import engine as native_engine
from quadsmith_vm.ir.builtin_signatures import HostFunction
from quadsmith_vm.state.live_text import LiveText
from quadsmith_vm.state.memory import Memory

ENDLESS = {
    "loop": "func main; top: GOTO top",
    "calls": """
        func f; param int n; param float x; GT n 0 b1; GOTOF b1 out; SUB n 1 i1
        ADD x 1.0 f1; GOSUB f i1 f1; MUL x 0.5 f2; GOSUB f i1 f2
        out: RETURN; func main; GOSUB f 100 1.0
    """,
    "counted": f"""
        global float x; func main; local int n
        top: LT n {2**62} b1; GOTOF b1 out; ADD x 1.0 x; ADD n 1 n; GOTO top; out: RETURN
    """,
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ENDLESS)
def test_timeout(run_on, engine, name):
    assert run_on(engine, ENDLESS[name], timeout=0.15).code == "limit-exceeded"


@pytest.mark.parametrize("name", ENDLESS)
def test_interrupt(run_on, name):
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        run_on("native", ENDLESS[name])


@pytest.mark.parametrize("steps", [0, 1, 2, 3, 5, 7, 8, 9, 10, 12, 20, 21])
def test_steps_run_out_at_the_same_quad(run_quads, steps):
    text = """
        global int g
        func f; param int n; MOVE n _ g
        func main; local int n; local float x
        top: ADD x 1.0 x; MOVE x _ f1; ADD n 1 n; GOSUB f n; LT n 2 b1; GOTOT b1 top
    """
    assert run_quads(text, max_steps=steps).code == ("limit-exceeded" if steps <= 20 else None)


def test_output_stops_at_the_limit(run_quads):
    outcome = run_quads("func main; top: WRITE 123 ''; NEWLINE; GOTO top", max_output=10)
    assert (outcome.output, outcome.code) == ("123\n123\n12", "limit-exceeded")


@pytest.mark.parametrize("variable", ["int n", "int[1000] a", "text[10] a"])
def test_frames_count_as_memory(run_quads, variable):
    text = f"func f; local {variable}; GOSUB f; func main; GOSUB f"
    assert run_quads(text, max_memory=100_000).code == "limit-exceeded"


def test_only_live_text_counts_as_memory(run_quads):
    builtins = [HostFunction("make", "it", lambda n: "x" * n)]
    text = """
        global int n; func main; local text s
        top: ADD n 10 n; CALL make n -> t1; MOVE t1 _ s; GOTO top
    """
    outcome = run_quads(text, builtins, max_memory=10_000)
    assert (outcome.code, outcome.globals) == ("limit-exceeded", {"n": 4990})


def run_in_process(script):
    paths = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    command = [sys.executable, "-c", f"from conftest import _run_on as run\n{script}"]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": paths}, capture_output=True,
                          text=True, cwd=Path(__file__).parent)  # fmt: skip
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_endless_recursion_in_a_small_address_space():
    codes = run_in_process("""
import resource
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
for variable in ("int n", "int[100000] a"):
    print(run("native", f"func f; local {variable}; GOSUB f; func main; GOSUB f").code)
""")
    assert codes == ["stack-overflow", "limit-exceeded"]


def test_auto_loads_llvm_only_for_a_long_run():
    loaded = run_in_process("""
import sys
for count in (1000, 10**9):
    run("auto", f"func main; local int n; top: ADD n 1 n; LT n {count} b1; GOTOT b1 top")
    print("llvmlite" in sys.modules)
""")
    assert loaded == ["False", "True"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("ending", ["RETURN", "DIV 1 0 i1"])
def test_a_run_frees_its_memory_at_once(run_on, engine, ending):
    gc.collect()
    gc.disable()
    try:
        before = sum(type(thing) is Memory for thing in gc.get_objects())
        run_on(engine, f"global int[10] a; func main; {ending}")
        assert sum(type(thing) is Memory for thing in gc.get_objects()) == before
    finally:
        gc.enable()


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_run_leaves_no_file_or_thread_open():
    first, last = run_in_process("""
import os
for number in range(4):
    run("native", "func main; local int n; top: ADD n 1 n; LT n 9 b1; GOTOT b1 top")
    if number in (1, 3):
        print(len(os.listdir("/proc/self/fd")), len(os.listdir("/proc/self/task")), sep=",")
""")
    assert first == last


@pytest.mark.parametrize(("loops", "sums", "level"), [(3, 10, 2), (51, 0, 1), (1, 1400, 1)])
def test_a_huge_function_is_optimised_less(run_on, monkeypatch, loops, sums, level):
    levels, machine_code = [], native_engine.machine_code
    monkeypatch.setattr(
        native_engine, "machine_code", lambda s, n: levels.append(n) or machine_code(s, 0)
    )
    body = "ADD n 1 n;" * sums
    text = "".join(f"top{k}: {body} LT n 0 b1; GOTOT b1 top{k};" for k in range(loops))
    assert run_on("native", f"global int n; func main; {text}").globals == {"n": loops * sums}
    assert levels == [level]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has this setting")
def test_auto_interprets_where_no_memory_may_become_code():
    printed = run_in_process("""
import ctypes
PR_SET_MDWE = 65
print(ctypes.CDLL(None).prctl(PR_SET_MDWE, 1, 0, 0, 0))
text = "global int n; func main; top: ADD n 1 n; LT n 5000000 b1; GOTOT b1 top"
print(run("auto", text).globals["n"])
""")
    if printed[0] != "0":
        pytest.skip("this kernel is too old")
    assert printed[1] == "5000000"


def test_auto_interprets_after_a_failed_link(run_on, monkeypatch):
    def refuse(*_):
        raise RuntimeError("no")

    monkeypatch.setattr("llvmlite.binding.JITLibraryBuilder.link", refuse)
    text = "global int n; func main; top: ADD n 1 n; LT n 5000000 b1; GOTOT b1 top"
    assert run_on("auto", text).globals == {"n": 5_000_000}


def test_live_text_is_counted_anew_only_where_it_can_have_changed():
    live, shared = LiveText(), "shared"
    frames = [[None, "a" * size, [shared]] for size in (10, 20, 30)]
    assert live.count([[shared, "xy"]], frames) == 68
    frames[2][1] = ""
    assert live.count([], frames) == 36
    frames[1:] = [[frames[0], "b" * 5]]
    frames[0][1] = "cc"
    assert live.count([], frames) == 13
