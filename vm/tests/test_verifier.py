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
    "func main; local i32 n; ADD n 1 n": "differ in kind",
    "func main; local f32 x; LT x 1.0 b1": "differ in kind",
    "func main; BIT_AND 1.0 1.0 f1": "wrong operands",
    "func main; local f32 x; MOVE 0.1:f32 _ x": "no binary32",
    "func main; local i32 n; MOVE 2147483648:i32 _ n": "too big",
    "func main; local char c; MOVE 55296:char _ c": "no character",
    "func f; param &int n; func main; GOSUB f 1": "does not fit",
    "func f; param &int n; func main; local i32 n; GOSUB f &n": "does not fit",
    "func f; param &int n; func main; GOSUB f &i1": "no variable",
    "func f; param &int[3] a; func main; local int[4] a; GOSUB f &a+0#2": "does not fit",
    "func f; param &int[0] a; LOAD a 0 i1; func main": "size is not known",
    "func main; param &int n": "needs a caller",
    "func f; func g - f; func main; GOSUB g": "callee is out of reach",
}

TYPES = "record A int:x; record B:A A:next; record C float:y; array L int:e; array M A:e;"
OBJECTS = "local A a; local B b; local C c; local L l; local M m; local object o; local int n"
REFUSED |= {
    f"{TYPES} {functions} func main; {OBJECTS}; {quads}": problem
    for functions, quads, problem in [
        ("", "MOVE 8:object _ a", "not nil"),
        ("", "MOVE n _ a", "wrong operands"),
        ("", "MOVE a _ b", "does not fit"),
        ("", "FIELD a _ n #1", "no such field"),
        ("", "FIELD o _ n #0", "no such field"),
        ("", "FIELD l _ n #0", "no such field"),
        ("", "FIELD c _ n #y", "does not fit"),
        ("", "SET_FIELD c _ b #next", "does not fit"),
        ("", "IS a _ b1 #9", "no such type"),
        ("", "NEW _ _ l", "no record"),
        ("", "NEW 3 0 a", "no array"),
        ("", "NEW 3 c m", "does not fit"),
        ("", "GET a 0 n", "no array"),
        ("", "GET m 0 b", "does not fit"),
        ("", "SET 1.0 0 l", "does not fit"),
        ("", "LENGTH a _ n", "no array"),
        ("", "JOIN l m l", "does not fit"),
        ("func f; param &A p;", "GOSUB f &b", "does not fit"),
        ("func f; param &int p;", "GOSUB f &a.x", "in no temporary"),
        ("func f; param A p;", "DISPATCH f a", "no such method"),
        ("func f; param C p; methods A f; methods B f;", "", "no receiver"),
        ("func f; param A p; methods A f;", "", "lacks its parent's"),
        ("func f; param A p; func g int; param B p; methods A f; methods B g;", "", "differs"),
    ]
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
