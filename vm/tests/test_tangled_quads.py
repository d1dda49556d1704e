"""Generated quads with jumps that no front end would emit: all engines agree with stepping."""

import random

import pytest

from quadsmith_vm.engines import auto

STATEMENTS = 14


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.temporaries = 0

    def program(self):
        functions = [self.function(name) for name in ("f", "g", "main")]
        return "\n".join(["global int fuel u v; global int[40]? a; global text s", *functions])

    def function(self, name):
        head = f"func {name} int; param int p; local int x y; local text w; local int[3] b"
        lines = [f"{name}{n}: {self.statement(name, n)}" for n in range(STATEMENTS)]
        return "\n".join([head, *lines, f"{name}{STATEMENTS}: RETURN x"])

    def new(self, letter):
        self.temporaries += 1
        return f"{letter}{self.temporaries}"

    def statement(self, name, number):
        pick, i, j, b = self.pick, self.new("i"), self.new("i"), self.new("b")
        variable, other = pick("uvxyp"), pick(["u", "v", "x", "y", "p", "1", "3", "-2"])
        anywhere = f"{name}{self.random.randint(0, STATEMENTS)}"
        onward = f"{name}{self.random.randint(number + 1, STATEMENTS)}"
        # Every call and every jump back burns fuel, so the program ends.
        burn = f"ADD fuel 1 fuel; LT fuel 400 {b}"
        here, after = f"{name}{number}", f"{name}{number + 1}"
        return pick(
            [
                f"{pick(['ADD', 'SUB'])} {variable} {other} {i}; REM {i} 37 {pick('uvxy')}",
                f"{pick(['LT', 'NE'])} {variable} {other} {b}; GOTOF {b} {onward}",
                f"{burn}; GOTOT {b} {anywhere}",
                f"{burn}; GOTOF {b} {onward}; GOTO {anywhere}",
                f"{burn}; GOTOF {b} {after}; GOSUB {pick([name, 'f', 'g'])} {other} -> {i}"
                f"; ADD {i} 1 x",
                f"LT y 30 {b}; GOTOF {b} {after}; MUL y y {j}; ADD {j} u v; ADD y 1 y; GOTO {here}",
                f"ADD {variable} 37 {j}; REM {j} 41 {j}; VERIFY {j} 40 {i}; STORE x {i} a"
                f"; MARK a {i}",
                f"WRITE {other} ' '; WRITE w ' '; MOVE s _ w; MOVE '{here}' _ s",
                f"LOAD b 1 {i}; STORE {other} 1 b; ADD {i} 1 {variable}",
                pick([f"EQ {variable} 3 {b}; GOTOF {b} {after}; RETURN {other}", f"GOTO {onward}"]),
            ]
        )


@pytest.fixture
def hasty_auto(monkeypatch):
    """`auto` compiles the first few regions that it sees."""
    for cost in ("_LOAD_SECONDS", "_LOOP_SECONDS", "_QUAD_SECONDS", "_BETWEEN_LOOKS"):
        monkeypatch.setattr(auto, cost, 0)
    monkeypatch.setattr(auto, "_REGION_SECONDS", 1e-7)
    monkeypatch.setattr(auto, "_PROBE_SECONDS", 2e-5)
    monkeypatch.setattr("quadsmith_vm.engines.execution._FIRST_SLICE", 1)
    monkeypatch.setattr("quadsmith_vm.engines.interp.control._QUADS_PER_RATION", 300)


@pytest.mark.parametrize("seed", range(12))
def test_engines_agree(run_on, hasty_auto, seed):
    text = Generator(seed).program()
    limits = {"max_steps": 20 * seed} if seed % 4 == 0 else {}
    expected = run_on("stepping", text, **limits)
    for engine in ("interp", "native", "auto"):
        assert run_on(engine, text, **limits) == expected, engine
