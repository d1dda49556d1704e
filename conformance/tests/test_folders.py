"""A course's tests, run where and as they are."""

from pathlib import Path

import pytest

from quadsmith_conformance.case_files.cases import CaseFileError
from quadsmith_conformance.case_files.comparison import complaints
from quadsmith_conformance.case_files.loading import load_file
from quadsmith_conformance.runners.worker import outcomes_of

FILES = 'programs = "t/*.c"\ninput_file = "{name}.in"\nexpected_file = "{name}.out"\n'


@pytest.fixture
def load(tmp_path):
    def run(description, files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        (tmp_path / "course.toml").write_text(f'dialect = "giga"\n[[folder]]\n{description}')
        return {case.name: case for case in load_file(tmp_path / "course.toml")}

    return run


def test_files_beside_the_program_give_input_output_and_status(load):
    files = {"t/a.c": "A", "t/a.in": "1\r\n", "t/a.out": "x \r\n7\r\n259\r\n", "t/c.c": "C"}
    files |= {"t/b [1].c": "B", "t/b [1].out": "0".encode("utf-16"), "t/slow.c": ""}
    cases = load(FILES + 'exit_status = "last-line"\ncompare = "exact"\nexcept = "slow*"', files)
    assert [(c.name, c.program, c.stdin, c.stdout, c.exit_status) for c in cases.values()] == [
        ("t/a", "A", "1\r\n", "x \n7\n", 3),
        ("t/b [1]", "B", "", "", 0),
        ("t/c", "C", "", "", 0),
    ]
    assert (cases["t/a"].compare, cases["t/c"].not_applicable) == (
        "exact-lines",
        "c.out is missing",
    )


def test_one_program_may_have_several_inputs(load):
    files = {"t/m.c": "", "t/m/1.in": "a", "t/m/2.in": "b", "r/m/1.out": "A", "r/m/2.out": "B"}
    description = FILES.replace("}.in", "}/*.in").replace("{name}.out", "../r/{name}/*.out")
    cases = load(description, files).values()
    assert [(c.name, c.stdin, c.stdout) for c in cases] == [
        ("t/m/1", "a", "A"),
        ("t/m/2", "b", "B"),
    ]


def test_message_in_the_expected_file_is_an_error_and_no_output(load):
    files = {"t/a.c": "", "t/a.out": "1\nZero!\n", "t/b.c": "", "t/b.out": "3: bad\n5: bad\n"}
    errors = (
        "[folder.errors]\n'^Zero!' = 'division-by-zero'\n'(?P<line>\\d+): bad' = 'compile-time'"
    )
    a, b = load(FILES + errors, files).values()
    assert (a.stdout.split(), a.error, a.line) == (["1"], "division-by-zero", None)
    assert (b.stdout, b.error, b.line, b.other_lines) == ("", "compile-time", 3, [5])


def test_comments_give_the_output_and_the_status(load):
    description = "programs = '*.c'\nstatus_pattern = 'exit (\\d+)'\n"
    description += "output_pattern = '(?s)/\\* Output:\\n(.*?)\\*/'"
    (case,) = load(description, {"a.c": "// exit 4\n/* Output:\n1\n2\n*/"}).values()
    assert (case.stdout, case.exit_status) == ("1\n2\n", 4)


@pytest.mark.parametrize(
    ("description", "message"),
    [
        (FILES.replace("t/*", "u/*"), "course.toml:2: folder: `u/*.c` matches no file"),
        (FILES.replace(".out", ".ans"), "no program has its `expected_file`: a.ans is missing"),
        (FILES + 'except = "*"', "leaves no program"),
        (FILES + 'exit_status = "last-line"', "a.out: the last line is not an exit status"),
        (FILES + "output_pattern = '('", "must be a regular expression with one group"),
        (FILES + "errors = { '(' = 'syntax' }", "`(` is not a regular expression"),
        (FILES + "errors = { a = 'sintax' }", "did you mean `syntax`?"),
        (FILES.replace("{name}.in", "in"), "a path with `{name}` in it"),
        ('programs = "t/*.c"', "nothing is expected"),
    ],
)
def test_wrong_description_is_refused(load, description, message):
    with pytest.raises(CaseFileError) as raised:
        load(description, {"t/a.c": "", "t/a.out": "text"})
    assert message in str(raised.value)


def test_sample_of_version_2_keeps_its_meaning():
    cases = load_file(Path(__file__).with_name("samples") / "version-2.toml")
    assert [(c.name, c.compare, c.run, c.stdout, c.error, c.line) for c in cases] == [
        ("status", "exact", True, "1\n", None, None),
        ("only-checked", "exact", False, "", None, None),
        ("any-compile-error", "values", True, "", "compile-time", None),
        ("course/halves", "exact", True, "4\n", "run-time", 9),
    ]
    for case in cases:
        assert [complaints(case, o) for o in outcomes_of(case, None, ["interp"])] == [[]]
