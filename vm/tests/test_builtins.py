"""Calls of Python functions, and their native forms."""

import gc
import math
import weakref

import pytest

from quadsmith_vm.engines.native.emit.forms import EMITTERS, HEAP_TEXT_EMITTERS
from quadsmith_vm.ir.addresses import INT_MAX, INT_MIN
from quadsmith_vm.ir.builtin_signatures import HostFunction
from quadsmith_vm.ir.native_forms import FORMS
from quadsmith_vm.state.console import Console
from quadsmith_vm.state.faults import Fault


class Marked(str):
    pass


def test_arguments_and_results_of_each_kind(run_quads):
    builtins = [
        HostFunction("show", "ifbtt", lambda *values: repr(values)),
        HostFunction("big", "i", lambda: INT_MIN),
        HostFunction("whole", "f", lambda: 3),
        HostFunction("yes", "b", lambda: True),
    ]
    text = """
        func main; CALL big -> i1; CALL whole -> f1; CALL yes -> b1
        CALL show i1 f1 b1 'é' -> t1; WRITE t1 ''
    """
    assert run_quads(text, builtins).output == repr((INT_MIN, 3.0, True, "é"))


@pytest.mark.parametrize(
    ("letter", "function", "code"),
    [
        ("i", lambda: INT_MAX + 1, "integer-overflow"),
        ("i", lambda: True, "bad-value"),
        ("f", lambda: "1", "bad-value"),
        ("f", lambda: True, "bad-value"),
        ("f", lambda: 10**400, "bad-value"),
        ("b", lambda: 1, "bad-value"),
        ("t", lambda: None, "bad-value"),
        ("t", lambda: 1 / 0, "bad-value"),
        ("i", lambda: exit(0), "bad-value"),
    ],
)
def test_a_faulty_builtin_is_a_located_error(run_quads, letter, function, code):
    text = f"func f; CALL bad -> {letter}1; func main; GOSUB f"
    outcome = run_quads(text, [HostFunction("bad", letter, function)])
    assert (outcome.code, outcome.quad, outcome.call_sites) == (code, 0, (3,))


@pytest.mark.parametrize("number", [-1, 2**53 + 1, INT_MIN, 2**70])
def test_an_int_is_rounded_where_a_float_is_due(run_quads, number):
    builtins = [HostFunction("count", "f", lambda: number)]
    assert run_quads("global float x; func main; CALL count -> x", builtins).globals == {
        "x": float(number)
    }


def test_builtins_read_and_write_arrays(run_quads):
    builtins = [
        HostFunction("double", "II", lambda array: [2 * n for n in array.values()]),
        HostFunction("spell", "IT", lambda array: [str(n) for n in array.values()]),
    ]
    text = """
        global int[2] g
        func f; local int[2] a; local text[2]? words
            STORE 4 1 g; CALL double g -> a; LOAD a 1 i1; STORE i1 0 a; CALL double a -> g
            LOAD g 0 i2; WRITE i2 ' '; CALL spell a -> words; CHECK words 0; LOAD words 0 t1
            WRITE t1 ' '
        func main; GOSUB f
    """
    assert run_quads(text, builtins).output == "16 8"


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_text_keeps_its_class_and_is_freed(run_on, engine):
    made = []

    def make():
        text = Marked("a")
        made.append(weakref.ref(text))
        return text

    def alive(text):
        return f"{type(text).__name__}:{sum(ref() is not None for ref in made) < 10}"

    text = """
        func same text; param text s; local text[1] a; STORE s 0 a; LOAD a 0 t1; RETURN t1
        func main; local int n; local text s
            top: CALL make -> t1; GOSUB same t1 -> t2; MOVE t2 _ s
            ADD n 1 n; LT n 100 b1; GOTOT b1 top
            CALL alive s -> t3; WRITE t3 ''; GOSUB same s -> t4; DIV 1 0 n
    """
    builtins = [HostFunction("make", "t", make), HostFunction("alive", "tt", alive)]
    assert run_on(engine, text, builtins).output == "Marked:True"
    gc.collect()
    assert not any(ref() for ref in made)


def test_every_form_has_an_emitter():
    assert {*EMITTERS, *HEAP_TEXT_EMITTERS} == set(FORMS)


ESCAPED = {"i": -77, "f": -77.0, "t": "escaped"}
FORM_CASES = {
    **{f"{n} 0.7": getattr(math, n)(0.7) for n in FORMS if FORMS[n].signature == "ff"},
    **{f"{n} -7.5 2.0": getattr(math, n)(-7.5, 2.0) for n in ("pow", "atan2", "fmod")},
    "floor 0.7": 0.0, "ceil 0.7": 1.0, "sqrt -1.0": math.nan, "log 0.0": -math.inf,
    "log_base 125.0 5.0": 3.0000000000000004, "to_float 3": 3.0,
    f"isqrt {INT_MAX}": math.isqrt(INT_MAX), f"isqrt {3037000499**2 - 1}": 3037000498,
    "isqrt -1": -77, "abs_int -3": 3, f"abs_int {INT_MIN}": -77,
    "floor_int -0.5": -1, "ceil_int 0.5": 1, "floor_int nan": -77, "ceil_int 1e19": -77,
    "rem_int -7 3": -1, f"rem_int {INT_MIN} -1": 0, "rem_int 1 0": -77,
    "float_repr 2.0": "2.0", "float_repr 1e16": "1e+16", "float_short 2.0": "2",
    "float_short -0.25": "-0.25", "float_short 1e6": "escaped", "float_short nan": "escaped",
}  # fmt: skip


def test_forms_compute_the_usual_cases_and_hand_over_the_others(run_on):
    def host(name, signature):
        return HostFunction(name, signature, lambda *_: ESCAPED[signature[-1]], native=name)

    letters = [FORMS[case.split()[0]].signature[-1] for case in FORM_CASES]
    lines = [f"global {letter} g{n}" for n, letter in enumerate(letters)] + ["func main"]
    lines += [f"CALL {case} -> g{n}" for n, case in enumerate(FORM_CASES)]
    builtins = [host(name, FORMS[name].signature) for name in EMITTERS]
    outcome = run_on("native", "\n".join(lines), builtins)
    assert repr(dict(zip(FORM_CASES, outcome.globals.values(), strict=True))) == repr(FORM_CASES)


@pytest.mark.parametrize(
    ("kind", "tokens", "code"),
    [
        (int, f"1 -2\t\n\n +3\xa04 \xa0005 {INT_MIN} 6", "end-of-input"),
        (int, "1 2 3x 4", "bad-input"),
        (int, "1 - 2", "bad-input"),
        (float, "1 7. .5 -2.5e-3\n1E3 -0 inf 1e999 0.1\n", "end-of-input"),
        (float, "1 2 1e 3", "bad-input"),
        (float, "1 . 3", "bad-input"),
    ],
)
def test_reading_numbers(run_quads, kind, tokens, code):
    def read(console):
        try:
            return kind(console.read_token())
        except ValueError:
            raise Fault("no number", "bad-input") from None

    letter = kind.__name__[0]
    builtins = [
        HostFunction("read", letter, read, (Console,), native=f"read_{kind.__name__}"),
        HostFunction("show", f"{letter}t", repr),
    ]
    text = f"func main; top: CALL read -> {letter}1; CALL show {letter}1 -> t1; WRITE t1 ' '"
    outcome = run_quads(f"{text}; GOTO top", builtins, tokens)
    printed = outcome.output.split()
    assert printed == [repr(kind(token)) for token in tokens.split()[: len(printed)]]
    assert outcome.code == code


def test_a_token_takes_its_line_end(run_quads):
    builtins = [
        HostFunction("read", "i", lambda c: int(c.read_token()), (Console,), native="read_int"),
        HostFunction("line", "t", Console.read_line, (Console,)),
    ]
    text = "func main; top: CALL read -> i1; CALL line -> t1; WRITE t1 '|'; GOTO top"
    assert run_quads(text, builtins, "0\na\n1 \t\n b\n2  c\n3\n\n").output == "a| b|c|"


@pytest.mark.parametrize("values", [["a", 1], ("a", 1), ["a", None]])
def test_an_array_of_text_takes_nothing_else(run_quads, values):
    builtins = [HostFunction("bad", "T", lambda: values)]
    outcome = run_quads("global text[2] a; func main; CALL bad -> a", builtins)
    assert (outcome.code, outcome.globals) == ("bad-value", {"a": ["", ""]})
