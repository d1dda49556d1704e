"""Phrasebooks, the commands that show their programs, and the hunt for a compiler's faults."""

import re
from pathlib import Path

import pytest

import quadsmith
from quadsmith_conformance.case_files.cases import CaseFileError
from quadsmith_conformance.neutral import traits, vocabulary
from quadsmith_conformance.neutral.phrasebook import Phrasebook
from quadsmith_conformance.neutral.reading import Unreadable, read_program
from quadsmith_conformance.neutral.writer import write

ROOT = Path(__file__).parents[2]
SAMPLE = Path(__file__).with_name("samples") / "phrasebook-1.toml"


def book(tmp_path, old="", new=""):
    (path := tmp_path / "book.toml").write_text(SAMPLE.read_text().replace(old, new))
    return Phrasebook(path, quadsmith.load_dialect("giga"))


def test_sample_of_version_1_keeps_its_meaning(tmp_path):
    source = "n: int\nwhile n < 3:\n    n = 2 * (n + 1) - 1\nprint(n)"
    text = write(read_program(source)[0], book(tmp_path)).text
    assert "    while (n < 3) {\n      n = 2 * (n + 1) - 1;\n    }\n" in text
    assert quadsmith.compile(text, "giga").run().output == "3\n"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("while =", "whlie =", "book.toml: unknown key `whlie`; did you mean `while`"),
        ("($condition) {", "($test) {", r"book.toml:\d+: `if` has no `\$test`"),
        ("assign =", "# assign =", "book.toml: .*`assign`"),
        ('int = "int"', "", "`types` needs `int`"),
        ("floor_div =", "floor_dvi =", "in `operators`.*did you mean `floor_div`"),
        ("version = 1", "version = 2", "this is version 2"),
        ('"print($value);"', "5", "book.toml: .*`print`"),
    ],
)
def test_a_mistake_names_file_and_key(tmp_path, old, new, words):
    with pytest.raises(CaseFileError, match=words):
        book(tmp_path, old, new)


@pytest.mark.parametrize("source", ["x = (", "import os", "n: number", "print([1])"])
def test_what_is_not_neutral_names_its_line(source):
    with pytest.raises(Unreadable, match="line 2"):
        read_program(f"a: int\n{source}")


def test_the_manual_has_every_key():
    page = (ROOT / "docs/phrasebooks.md").read_text(encoding="utf-8")
    keys = [*vocabulary.OPERATORS, *vocabulary.STATED_TRAITS, *traits.DERIVED_TRAITS]
    assert [key for key in [*vocabulary.PHRASES, *keys] if f"`{key}`" not in page] == []


@pytest.mark.parametrize("example", ["espanol", "pascal", "mocha"])
def test_the_guides_languages_pass_the_shared_suite(tk, example):
    done = tk("conform", "--dialect", ROOT / "docs/examples" / example, "--engine=interp", "-n1")
    assert done.returncode == 0, done.stdout
    assert re.search(r"^not covered +0$", done.stdout, re.MULTILINE)


def test_a_behaviour_says_why_it_does_not_apply(tk):
    listed = tk("behaviour", "--dialect", "maurco").stdout
    name = re.search(r"^(\S+) +\(not applicable\)", listed, re.MULTILINE)[1]
    assert re.search(r"\(not applicable\) \w.*\.", tk("behaviour", name, "--dialect=maurco").stdout)
    done = tk("behaviour", "fact")
    assert (done.returncode, "did you mean `factorial`" in done.stderr) == (2, True)


def test_exported_programs_give_their_files(tk, tmp_path):
    assert tk("export", tmp_path / "out", "--dialect=tiger").returncode == 0
    programs = sorted(tmp_path.glob("out/shared-algorithms/*.tig"))
    assert len(programs) >= 8
    for program in programs:
        given = program.with_suffix(".in")
        stdin = given.read_text() if given.exists() else ""
        printed = quadsmith.compile(program.read_text(), "tiger").run(stdin).output
        assert printed == program.with_suffix(".out").read_text()
    assert "exists already" in tk("export", tmp_path / "out", "--dialect=tiger").stderr


@pytest.mark.parametrize(
    "arguments",
    ["--generate 5", "--generate 0 --dialect stat", "--seed 1", "--generate 1 --dialect stat -k a"],
)
def test_wrong_use_of_generate(tk, arguments):
    done = tk("conform", *arguments.split())
    assert (done.returncode, "--generate" in done.stderr) == (2, True)
