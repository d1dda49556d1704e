"""Calls of the program's own functions."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from quadsmith_vm.limits import MAX_CALL_DEPTH

FIBONACCI = """
    global int result
    func fib int; param int n
        LT n 2 b1; GOTOF b1 more; RETURN n
        more: SUB n 1 i1; GOSUB fib i1 -> i2; SUB n 2 i3; GOSUB fib i3 -> i4
        ADD i2 i4 i5; RETURN i5
    func main; GOSUB fib {} -> i1; MOVE i1 _ result
"""
DESCENT = """
    global int deepest
    func down; param int n; {}
        MOVE n _ deepest; LT n {} b1; GOTOF b1 out; ADD n 1 i1; GOSUB down i1
        out: RETURN
    func main; GOSUB down 1
"""


def test_recursion(run_quads):
    assert run_quads(FIBONACCI.format(20)).globals == {"result": 6765}


def test_calls_nest_up_to_the_limit(run_quads):
    assert run_quads(DESCENT.format("", MAX_CALL_DEPTH)).code is None


def test_one_more_call_overflows_the_stack(run_quads):
    outcome = run_quads(DESCENT.format("", MAX_CALL_DEPTH + 1))
    assert (outcome.code, outcome.globals) == ("stack-overflow", {"deepest": MAX_CALL_DEPTH})
    assert len(outcome.call_sites) == MAX_CALL_DEPTH


def test_threads_recurse_deeply_and_share_nothing(run_on):
    depths = [MAX_CALL_DEPTH - n for n in range(4)]
    with ThreadPoolExecutor(4) as pool:
        outcomes = pool.map(lambda n: run_on("native", DESCENT.format("local text s", n)), depths)
    assert [outcome.globals["deepest"] for outcome in outcomes] == depths


def test_the_call_stack_is_listed_outermost_first(run_quads):
    outcome = run_quads("func a int; func b; GOSUB a -> i1; func main; GOSUB b")
    assert (outcome.code, outcome.quad, outcome.call_sites) == ("missing-return", 0, (5, 2))


def test_the_entry_function_can_call_itself(run_quads):
    outcome = run_quads("""
        func main text; param int n
            LT n 3 b1; GOTOT b1 more; RETURN 'end'
            more: ADD n 1 i1; GOSUB main i1 -> t1; WRITE n ' '; WRITE t1 ' '; RETURN t1
    """)
    assert outcome.output == "2 end 1 end 0 end"


@pytest.mark.parametrize("size", [2, 5000])
@pytest.mark.parametrize(("kind", "old", "new"), [("int", 1, 2), ("text", "'1'", "'2'")])
def test_arrays_pass_by_value_and_locals_start_afresh(run_quads, kind, old, new, size):
    item = kind[0]
    outcome = run_quads(f"""
        func f; param {kind}[{size}]? a; local int[{size}] fresh
            CHECK a 1; LOAD a 1 {item}1; WRITE {item}1 ' '; STORE {new} 1 a
            LOAD fresh 1 i2; WRITE i2 ' '; STORE 9 1 fresh
        func main; local {kind}[{size}]? a; STORE {old} 1 a; MARK a 1; GOSUB f a; GOSUB f a
    """)
    assert outcome.output == "1 0 1 0"


def test_a_long_run_changes_over_and_then_calls_a_function_for_the_first_time(run_quads):
    outcome = run_quads("""
        global int total
        func late float; param int n; DIV 1 n i1; RETURN 1.5
        func main; local int n; local float x; local bool seen; WRITE 'start' ''
            top: ADD total n total; ADD x 0.5 x; ADD n 1 n; LT n 400000 b1; GOTOT b1 top
            inner: ADD n 1 n; GT n 800000 seen; GOTOF seen inner; TO_INT x _ i1; WRITE i1 ' '
            last: SUB n 1 n; GT n 1 b2; GOTOT b2 last; GOSUB late n -> f1; GOTO last
    """)
    assert outcome.output == "start 200000"
    assert (outcome.code, len(outcome.call_sites)) == ("division-by-zero", 1)


def test_the_call_stack_shows_small_functions_that_a_loop_calls_through_others(run_quads):
    outcome = run_quads("""
        global int n
        func cell int; param int d; DIV 1 d i1; RETURN i1
        func row int; param int d; GOSUB cell 1 -> i1; GOSUB cell d -> i2; RETURN i2
        func main; MOVE 50 _ n
            again: SUB n 1 i1; MOVE i1 _ n; GOSUB row n -> i2; GOTO again
    """)
    assert (outcome.code, outcome.quad, outcome.globals) == ("division-by-zero", 0, {"n": 0})
    assert outcome.call_sites == (16, 8)
