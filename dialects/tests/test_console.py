"""What a conformance case cannot show: prompts at a terminal, and the wording of bad input."""

import os
import subprocess
import sys

import pytest

import quadsmith

READS = """kotoba p; declare number a, number b, bool c, word w, sentence s;
begin { kread(a); kread(b); kread(c); kread(w); kread(s); kprint(a + b, c, w, s); } end
"""
TYPED = "1 2\ntrue\nhi\nso long\n"
PRINTED = "3.0\ntrue\nhi\nso long\n"


@pytest.fixture
def program(tmp_path):
    path = tmp_path / "reads.kotoba"
    path.write_text(READS)
    return path


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize("engine", ["interp", "native"])
def test_text_prompts_before_each_read_at_a_terminal(program, engine):
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb", buffering=0) as keys, open(terminal, "rb") as stdin:
        keys.write(TYPED.encode())
        command = [sys.executable, "-m", "quadsmith_tools", "run", "--engine", engine, program]
        done = subprocess.run(command, stdin=stdin, capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == (PRINTED, "Enter input: " * 5)


def test_text_does_not_prompt_for_piped_input(program, tk):
    done = tk("run", program, input=TYPED)
    assert (done.stdout, done.stderr) == (PRINTED, "")


@pytest.mark.parametrize(
    ("dialect", "source", "spellings"),
    [
        ("stat", "Program P; var bool b; main() { read(b); }", "`1`, `false`, `f` or `0`"),
        ("tensor", "proc m() var b bool; { b <- read() }", "`true`, `#t`, `false` or `#f`"),
        ("text", "kotoba p; declare bool b; begin { kread(b); } end", "`true` or `false`"),
        ("giga", "module p { main { bool b = true; read(b); } }", "`True`, `false` or `False`"),
    ],
)
def test_a_bad_bool_is_answered_with_the_good_spellings(dialect, source, spellings):
    with pytest.raises(quadsmith.RunError) as raised:
        quadsmith.compile(source, dialect).run(input="yes")
    (error,) = raised.value.diagnostics
    assert error.code == "bad-input"
    assert spellings in error.message
