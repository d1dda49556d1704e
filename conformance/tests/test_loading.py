import codecs
from dataclasses import replace
from pathlib import Path

import pytest

from quadsmith_conformance.case_files.cases import CaseFileError
from quadsmith_conformance.case_files.documents import find_case_files
from quadsmith_conformance.case_files.loading import load_file
from quadsmith_conformance.pytest_session.planning import make_plan

HEAD = 'dialect = "stat"\n\n[[case]]\nname = "mine"\n'
CASE = HEAD + 'program = "p"\n'
SHARED = '[[case]]\nname = "mine"\nprogram.stat = "p"\n'
OFFER = 'dialect = "stat"\n[[case]]\nshared = "factorial"\n'
CUBE = """dialect = "stat"
[[cube]]
name = "table"
operators = ["+"]
values = { int = ["1"], bool = ["true"] }
accepted = "$left1 $operator $right1"
cells = { "int + int" = { prints = ["2"] } }
"""


@pytest.fixture
def plan(tmp_path):
    def make(text, dialects=()):
        path = tmp_path / "topic.toml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return make_plan([path], dialects).cases

    return make


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CASE + 'stdot = "1"', ":3: case `mine`: unknown key `stdot`; did you mean `stdout`?"),
        (CASE + "stdout = 1", ":3: case `mine`: `stdout` must be a string"),
        (HEAD, ":3: case `mine`: `program` is missing"),
        ('dialect = "stat"\n[[case]]\nprogram = ""', ":2: case 1: `name` is missing"),
        (CASE + CASE.partition("\n")[2], ":7: case `mine`: the case on line 3 has this name too"),
        (CASE + 'error = "sintax"', "unknown error code `sintax`; did you mean `syntax`?"),
        (CASE + "line = 2", "`line` is the line of an error"),
        (CASE + 'error = "syntax"\nline = true', "`line` must be a whole number above 0"),
        (CASE + "tolerance = nan", "`tolerance` must be a number, 0 or more"),
        (CASE + "tolerance = 1" + "0" * 400, "`tolerance` must be a number, 0 or more"),
        (CASE.replace("mine", "a\\nb"), "case 1: `name` must be a string of one line"),
        (CASE.replace("mine", " "), "case 1: `name` must be a string of one line, not empty"),
        (CASE + "time_limit = 0", "`time_limit` must be a number of seconds"),
        (CASE + "time_limit = 1e300", "`time_limit` must be a number of seconds"),
        (CASE + "limits.steps = 5", "in `limits`: unknown key `steps`"),
        (CASE + 'repeat.X = { text = "a", times = 2 }', "the program holds no `$X`"),
        (HEAD + 'program = "$X"\nrepeat.X = { text = "a", times = 99999999999 }', "64 MiB"),
        (CASE + 'stdout = "open', ":6: case `mine`: not valid TOML"),
        (CASE + "stdout = “1”", ":6: case `mine`: not valid TOML: this is a typographic quote"),
        (CASE + 'stdout\u00a0= "1"', "this is a no-break space"),
        ("version = 3\nnovelty = 1\n" + CASE, "format version 3; this Quadsmith reads up to 2"),
        (CASE + "exit_status = 256", "`exit_status` must be a number from 0 to 255"),
        (CASE + 'exit_status = 1\nerror = "syntax"', "a program that ends well"),
        (CASE + 'run = false\nstdout = "1"', "does not run has no `stdout`"),
        (CASE + 'compare = "exact"\ntolerance = 1', "`tolerance` does not go with"),
        ('dialect = "stat"\n[[cases]]', "unknown key `cases`; did you mean `case`?"),
        ('dialect = "stat"\n[case]\nname = "x"', "each of which begins with [[case]]"),
        (CASE.replace("stat", "stats"), ":3: case `mine`: "),
        (CASE.partition("\n")[2], "`program` must be a table by dialect, unless the file has"),
        ("", "holds no case"),
        (b"\x7fELF\2\1\1\0\0\0\0\0\0\0\0\0", "binary file"),
        (SHARED + 'not_applicable.stat = "No."', "`stat` has a program and is also not applicable"),
        (SHARED + 'error = "syntax"\nline.giga = 1', "`giga` has a `line` but no program"),
        (SHARED + 'program.gigga = "p"', "gigga"),
        (OFFER, "give either `program` or `not_applicable`"),
        (OFFER + 'program = "p"\nstdout = "1"', "unknown key `stdout`"),
        (OFFER + 'program = "p"\nline = 1', "takes no `line`"),
        (OFFER.replace("rial", "ral") + 'program = "p"', "did you mean `factorial`?"),
        (CUBE.replace("int + int", "int + itn"), "cube `table`: unknown cell `int + itn`"),
        (CUBE.replace("$right1", "$right2"), "unknown `$right2` in `accepted`"),
        (CUBE.replace("$right1", "$ "), "must be written `$$`"),
    ],
)
def test_malformed_file_is_refused_with_its_place(plan, text, message):
    with pytest.raises(CaseFileError, match=r"topic\.toml") as raised:
        plan(text)
    assert message in str(raised.value)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "cp1252"),
    ],
)
def test_file_reads_alike_however_it_was_saved(plan, mark, encoding, line_end):
    text = CASE + "stdout = '''\naño\n€'''"
    (case,) = plan(mark + text.replace("\n", line_end).encode(encoding))
    assert (case.stdout, case.file_line) == ("año\n€", 3)


def test_folder_gives_its_case_files_in_order(tmp_path):
    for name in ("b.TOML", "a b/ñ.toml", "pyproject.toml", ".venv/x.toml", "notes.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert find_case_files(tmp_path) == [tmp_path / "a b/ñ.toml", tmp_path / "b.TOML"]


def test_missing_file_and_empty_folder_are_errors(tmp_path):
    with pytest.raises(CaseFileError, match=r"none\.toml: cannot be read"):
        load_file(tmp_path / "none.toml")
    with pytest.raises(CaseFileError, match="holds no case file"):
        find_case_files(tmp_path)


@pytest.mark.parametrize("name", ["👩\u200d💻", "حلقه\u200cها", "n°\u00a01"])
def test_name_may_hold_joiners_and_any_space(plan, name):
    assert [case.name for case in plan(CASE.replace("mine", name))] == [name]


def test_alias_names_its_dialect(plan):
    assert [case.dialect for case in plan(CASE.replace("stat", "bistat"), ["stat"])] == ["stat"]


def test_behaviour_without_a_program_is_still_a_case(plan):
    stat, giga, text = plan(SHARED + 'not_applicable.giga = "No."', ["stat", "giga", "text"])
    assert (stat.program, giga.not_applicable) == ("p", "No.")
    assert (text.dialect, text.program, text.not_applicable) == ("text", None, None)


def test_offer_takes_the_expectation_of_the_shipped_behaviour(plan):
    (case,) = plan(OFFER + 'program = "p"')
    assert (case.program, case.stdin, case.stdout, case.shared) == ("p", "10\n", "3628800", True)


def test_cube_makes_a_case_of_every_cell(plan):
    assert [(case.name, case.program, case.stdout, case.error) for case in plan(CUBE)] == [
        ("table: int + int", "1 + 1", "2", None),
        ("table: int + bool", "1 + true", "", "type-mismatch"),
        ("table: bool + int", "true + 1", "", "type-mismatch"),
        ("table: bool + bool", "true + true", "", "type-mismatch"),
    ]


def test_sample_of_version_1_keeps_its_meaning():
    sample = Path(__file__).with_name("samples") / "version-1.toml"
    cases = {case.name: case for case in make_plan([sample]).cases}
    assert list(cases) == ["every-key", "sign: - int", "sign: - bool", "factorial"]
    assert vars(replace(cases["every-key"], file="")) == {
        "name": "every-key",
        "dialect": "stat",
        "topic": "version-1",
        "file": "",
        "file_line": 5,
        "program": "Program P; var float x;\nmain() { read(x); print(x + 1 + 1); print(1 / 0); }\n",
        "not_applicable": None,
        "stdin": "0.333\n",
        "limits": {"timeout": 60, "max_steps": 100, "max_memory": 1000000, "max_output": 100},
        "time_limit": 90,
        "stdout": "2.33\n",
        "tolerance": 0.01,
        "error": "division-by-zero",
        "line": 2,
        "other_lines": [],
        "run": True,
        "compare": "lines",
        "exit_status": 0,
        "shared": False,
        "phrases": [],
        "phrase_places": {},
        "updatable": True,
    }
