"""What a conformance case cannot show: prompts at a terminal, and the wording of bad input."""

import os
import re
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


def read_all(type_, text, **options):
    source = f"""Program P; var {type_} x; var {type_} total;
    main() {{ while (hasInput()) {{ read(x); total = total + x; }} print(total); }}"""
    return quadsmith.compile(source, "stat").run(text, **options).output


@pytest.mark.parametrize(
    ("type_", "token", "advice"),
    [
        ("float", "1\xa0250", ["thousands separator, write 1250"]),
        ("int", "1\u202f250\u202f000", ["thousands separator, write 1250000"]),
        ("float", "1\xa0250,5", ["thousands separator, write 1250.5"]),
        ("float", "1.250,5", ["thousands separator, write 1250.5"]),
        ("float", "12.75,3", ["semicolons: 12.75 3"]),
        ("float", "3,5", ["write a point: 3.5", "semicolons: 3 5"]),
        ("int", "3,5", ["semicolons: 3 5"]),
        ("int", "1,250", ["write 1250", "semicolons: 1 250"]),
        ("int", "1;2;", ["semicolons: 1 2"]),
    ],
)
@pytest.mark.parametrize("engine", ["interp", "native"])
def test_advice_on_a_bad_number_would_work(type_, token, advice, engine):
    with pytest.raises(quadsmith.RunError) as raised:
        read_all(type_, f"1\n\n2 {token}\n3", engine=engine)
    (error,) = raised.value.diagnostics
    *notes, place = error.notes
    assert (error.code, len(notes)) == ("bad-input", len(advice))
    assert "line 3" in place
    for note, ending in zip(notes, advice, strict=True):
        assert note.endswith(ending)
        assert read_all(type_, re.search(r"[0-9][0-9. ]*$", note)[0], engine="interp")


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_files_that_were_joined_keep_their_marks_to_themselves(engine):
    assert read_all("int", "\ufeff1 2\r\n\ufeff3 4\r\n".encode(), engine=engine) == "10\n"


def test_empty_lines_take_no_memory():
    limits = quadsmith.Limits(max_memory=100_000)
    assert read_all("int", b"1" + b"\n" * 10_000_000 + b"2", limits=limits) == "3\n"
