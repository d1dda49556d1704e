"""Checks that are made before a loop give the same outcome as checks made in each pass."""

import random

import pytest

from quadsmith_vm.engines.native.analysis.counted_loops import counted_loop
from quadsmith_vm.ir.addresses import INT_MAX
from quadsmith_vm.ir.flow import Flow

FILL = """
    global int[100] a; global {kind} i n; func main
    MOVE {start} _ i; MOVE {bound} _ n
    top: {relation} i n b1; GOTOF b1 out
        {body}
        {op} i {step} {temporary}9; MOVE {temporary}9 _ i; GOTO top
    out: RETURN
"""
STORE = "VERIFY i 100 i1; LOAD a i1 i2; ADD i2 1 i3; STORE i3 i1 a"


def fill(start, relation, bound, step, body=STORE, op="ADD"):
    kind = type(start).__name__
    return FILL.format(**locals(), temporary=kind[0])


def analyse(assemble, text):
    program = assemble(text)
    flow = Flow(program, program.functions[-1])
    return counted_loop(program, flow, min(flow.loops))


@pytest.mark.parametrize("number", [int, float])
def test_the_index_and_the_counter_are_known_in_advance(assemble, number):
    loop = analyse(assemble, fill(number(0), "LT", number(50), number(1)))
    assert {4, 9} <= set(loop.linear) <= {4, 8, 9}


@pytest.mark.parametrize("body", ["ADD n 1 n", "MOVE 3 _ i", "WRITE i ''", "GOTOT b1 top"])
def test_a_loop_that_does_not_plainly_count_is_left_alone(assemble, body):
    assert analyse(assemble, fill(0, "LT", 50, 1, body)) is None


def test_the_error_comes_in_the_pass_that_has_it(run_quads):
    outcome = run_quads(fill(0, "LE", 100, 1))
    assert (outcome.code, outcome.globals["a"]) == ("index-out-of-range", [1] * 100)


def test_a_counter_overflows_after_its_last_pass(run_quads):
    outcome = run_quads(fill(INT_MAX - 50, "LE", INT_MAX, 1, ""))
    assert (outcome.code, outcome.globals["i"]) == ("integer-overflow", INT_MAX)


def test_a_float_counter_rounds_once_it_is_large(run_quads):
    outcome = run_quads(fill(2.0**53 - 60, "LT", 2.0**53 + 60, 3.0, ""))
    assert outcome.globals["i"] == 2.0**53 + 60


def test_a_loop_goes_on_after_polling(run_quads):
    assert run_quads(fill(0, "LT", 400_001, 1, "")).globals["i"] == 400_001


@pytest.mark.parametrize("seed", range(40))
def test_generated_loops(run_quads, seed):
    pick = random.Random(seed).choice
    number = pick([int, float])
    t = number.__name__[0]
    low, high = pick([0, 0, 3, -1, 0.5, -0.0]), pick([30, 49, 50, 99, 100, 40.5])
    factor, shift = number(pick([1, 1, 2, -1, 0])), number(pick([0, 0, 1, 50]))
    skip = pick(["", "", f"GT i {number(45)} b2; GOTOT b2 {pick(['on', 'out'])}"])
    body = f"""{skip}; MUL i {factor} {t}5; ADD {t}5 {shift} {t}6
        VERIFY {t}6 100 i1; LOAD a i1 i2; ADD i2 1 i3; STORE i3 i1 a; on: NOT b1 _ b3"""
    low, high, step = number(low), number(high), number(pick([1, 1, 2, 7]))
    if pick([True, False]):
        run_quads(fill(low, pick(["LT", "LE"]), high, step, body))
    else:
        op, step = pick([("SUB", step), ("ADD", -step)])
        run_quads(fill(high, pick(["GT", "GE"]), low, step, body, op))


@pytest.mark.parametrize("length", [3, 4, 8, 16])
def test_vector_registers_survive_a_poll(run_on, length):
    rows = f"""
        global int[{length}] a; global int i j; func main
        row: LT i 20000000 b1; GOTOF b1 out; MOVE 0 _ j
            cell: LT j {length} b2; GOTOF b2 next
                VERIFY j {length} i1; ADD i j i2; STORE i2 i1 a; ADD j 1 j; GOTO cell
            next: ADD i 1 i; GOTO row
        out: RETURN
    """
    assert run_on("native", rows).globals["a"] == [19_999_999 + j for j in range(length)]
