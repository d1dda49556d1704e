"""The verifier refuses every program that an engine could not run safely."""

import pytest

from quadsmith_vm.ir.addresses import Address, Kind, Segment
from quadsmith_vm.ir.builtin_signatures import HostFunction
from quadsmith_vm.ir.verifier import InvalidProgram, verify

REFUSED = {
    "func main; ADD 1 1.0 i1": "wrong operands",
    "func main; MOVE 1 _ 2": "writes a constant",
    "func f; there: RETURN; func main; GOTO there": "leaves its function",
    "func main int; RETURN 1.0": "wrong kind of result",
    "func main; PARAM 1; RETURN": "no call follows",
    "func f; param int n; func main; GOSUB f": "wrong number of arguments",
    "func f; param int[2] a; func main; local int[3] a; GOSUB f a": "does not fit",
    "func f; param int[2]? a; func main; local int[2] a; GOSUB f a": "only one array has flags",
    "func f int; func main; local int n; GOSUB f -> n": "no temporary",
    "func main; CALL host 1.0 -> i1": "wrong arguments",
    "func main; local int n; CHECK n": "no flags",
    "global int[0] a; func main": "impossible shape",
    "global int[268435456] a; func main": "impossible shape",
    "func main; local int n; VERIFY 0.0 n i1": "no positive constant",
    "func main; local int[3] a; LOAD a 3 i1": "unchecked offset",
    "func main; local int[3] a; LOAD a -1 i1": "unchecked offset",
    "func main; local int[3] a; local int n; VERIFY n 3 n; LOAD a n i1": "unchecked offset",
    "func main; local int[3] a; VERIFY 0 4 i1; STORE 0 i1 a": "unchecked offset",
    "func main; local int[3] a; VERIFY 0 3 i1; MOVE 9 _ i1; STORE 0 i1 a": "unchecked offset",
    "func main; local int[3] a; local int[2] row; COPY a 2 row": "unchecked offset",
}


@pytest.mark.parametrize("text", REFUSED)
def test_refused(assemble, text):
    with pytest.raises(InvalidProgram, match=REFUSED[text]):
        verify(assemble(text, [HostFunction("host", "ii", abs)]))


def test_an_offset_is_bounded_through_its_arithmetic(assemble):
    program = assemble("""
        func main; local int[2,3] m; local int n
        VERIFY n 2 i1; MUL i1 3 i2; VERIFY n 3 i3; ADD i2 i3 i4; LOAD m i4 n
    """)
    assert list(verify(program).values()) == [1, 3, 2, 5]


@pytest.mark.parametrize(
    ("number", "change", "problem"),
    [
        (1, {"left": Address(Segment.LOCAL, Kind.INT)}, "out of reach"),
        (2, {"target": 9}, "no such function"),
        (2, {"target": 1}, "no ERA"),
        (5, {"target": 4}, "jumps into a call"),
    ],
)
def test_a_changed_quad_is_refused(assemble, number, change, problem):
    program = assemble("func f; param int n; func main; top: MOVE 1 _ i1; GOSUB f 1; GOTO top")
    verify(program)
    program.quads[number] = program.quads[number]._replace(**change)
    with pytest.raises(InvalidProgram, match=problem):
        verify(program)
