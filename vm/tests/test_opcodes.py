"""Each opcode gives the right value or the right error, on every engine."""

import math

import pytest

from quadsmith_vm.engines.interp.semantics import RULES as INTERP_RULES
from quadsmith_vm.engines.native.emit.translator import RULES as NATIVE_RULES
from quadsmith_vm.ir.addresses import INT_MAX, INT_MIN
from quadsmith_vm.ir.opcodes import Op

VALUES = {
    "ADD 2 3": 5, f"SUB -1 {INT_MAX}": INT_MIN, "MUL -4 3": -12, "ADD 0.1 0.2": 0.1 + 0.2,
    "DIV -7 2": -3, "DIV 7 -1": -7, "FLOOR_DIV -7 2": -4, "FLOOR_DIV 7 -3": -3,
    "FLOOR_DIV -6 3": -2, "FLOOR_DIV -7 -3": 2, "REM -7 3": -1, "REM 7 -3": 1,
    f"REM {INT_MIN} -1": 0, "DIV 1.0 -0.0": -math.inf, "DIV 0.0 0.0": math.nan,
    "CHECKED_DIV 1.0 4.0": 0.25, "NEG 0.0 _": -0.0, "NEG 5 _": -5, "NOT True _": False,
    "LT -1 1": True, "GE nan nan": False, "NE nan nan": True, "EQ True True": True,
    "LT 'Zoo' 'árbol'": True, "EQ 'é' 'e'": False, "GT 2.0 1.0": True, "LE 2 2": True,
    f"TO_FLOAT {INT_MAX} _": 2.0**63, "TO_INT -2.9 _": -2, "TO_INT True _": 1,
    "VERIFY 2.9 3": 2, "VERIFY -0.0 3": 0, "VERIFY 2.9999999999999996 3": 2, "MOVE 'a' _": "a",
}  # fmt: skip

ERRORS = {
    f"ADD {INT_MAX} 1 i1": "integer-overflow", f"SUB {INT_MIN} 1 i1": "integer-overflow",
    f"MUL {2**32} {2**31} i1": "integer-overflow", f"NEG {INT_MIN} _ i1": "integer-overflow",
    f"DIV {INT_MIN} -1 i1": "integer-overflow", f"FLOOR_DIV {INT_MIN} -1 i1": "integer-overflow",
    "DIV 1 0 i1": "division-by-zero", "FLOOR_DIV 1 0 i1": "division-by-zero",
    "REM 1 0 i1": "division-by-zero", "CHECKED_DIV 1.0 -0.0 f1": "division-by-zero",
    "TO_INT nan _ i1": "bad-value", f"TO_INT {2.0**63} _ i1": "bad-value",
    "VERIFY 3 3 i1": "index-out-of-range", "VERIFY -1 3 i1": "index-out-of-range",
    "VERIFY -0.5 3 i1": "index-out-of-range", "VERIFY nan 3 i1": "index-out-of-range",
    "VERIFY 3.0 3 i1": "index-out-of-range", "VERIFY inf 3 i1": "index-out-of-range",
    "VERIFY -inf 3 i1": "index-out-of-range", "VERIFY -5e-324 3 i1": "index-out-of-range",
}  # fmt: skip


def test_both_engines_know_every_opcode():
    assert set(INTERP_RULES) == set(NATIVE_RULES) == set(Op)


def test_values(run_quads):
    kinds = {int: "int", float: "float", bool: "bool", str: "text"}
    declarations = [f"global {kinds[type(v)]} g{n}" for n, v in enumerate(VALUES.values())]
    quads = [f"{quad} g{n}" for n, quad in enumerate(VALUES)]
    outcome = run_quads("\n".join([*declarations, "func main", *quads]))
    assert repr(dict(zip(VALUES, outcome.globals.values(), strict=True))) == repr(VALUES)


def test_flooring_by_a_variable_agrees_with_python_for_every_sign(run_quads):
    pairs = [(a, b) for a in (INT_MIN, -7, -6, 0, 7, INT_MAX) for b in (INT_MIN, -3, 1, 3)]
    declarations = [f"global int q{n} r{n}" for n in range(len(pairs))]
    quads = [
        f"MOVE {b} _ by; FLOOR_DIV {a} by q{n}; FLOOR_REM {a} by r{n}"
        for n, (a, b) in enumerate(pairs)
    ]
    outcome = run_quads("\n".join([*declarations, "func main; local int by", *quads]))
    assert list(outcome.globals.values()) == [part for a, b in pairs for part in divmod(a, b)]


@pytest.mark.parametrize("quad", ERRORS)
def test_errors(run_quads, quad):
    outcome = run_quads(f"global int g; func main; MOVE 1 _ g; {quad}; MOVE 2 _ g")
    assert (outcome.code, outcome.quad, outcome.globals) == (ERRORS[quad], 1, {"g": 1})


@pytest.mark.parametrize(("kind", "value"), [("int", 7), ("bool", True), ("text", "x")])
def test_rows_are_copied_with_their_flags(run_quads, kind, value):
    outcome = run_quads(f"""
        global {kind}[2,2]? m; func main; local {kind}[2]? row
        STORE {value!r} 1 m; MARK m 1; COPY m 0 row; PASTE row 2 m; CHECK m 3; CHECK m 2
    """)
    assert outcome.globals == {"m": [None, value, None, value]}
    assert outcome.message == "`m[1][0]` is read before it has a value"


def test_a_scalar_is_unset_until_it_is_marked(run_quads):
    outcome = run_quads("func main; local int? a b; MARK a; CHECK a; CHECK b")
    assert (outcome.code, outcome.quad) == ("unset-variable", 2)


def test_printing(run_quads):
    outcome = run_quads(f"""
        func main; WRITE {INT_MIN} ', '; WRITE 0 ', '; WRITE 'é ' ' '; NEWLINE; NEWLINE
        WRITE '' ' '; NEWLINE; WRITE '\\ud800' ''
    """)
    assert outcome.output == f"{INT_MIN}, 0 é\n\n?"


def test_output_longer_than_the_buffer_keeps_its_order(run_quads):
    outcome = run_quads("""
        func main; local int n
        top: WRITE n ' '; WRITE 'x' ' '; NEWLINE; ADD n 1 n; LT n 30000 b1; GOTOT b1 top
    """)
    assert outcome.output == "".join(f"{n} x\n" for n in range(30000))
