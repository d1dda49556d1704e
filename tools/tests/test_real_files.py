"""Programs and input as people save them, and files that are no programs."""

import codecs
import json
import os
import select
import subprocess
import sys

import pytest

import quadsmith

PROGRAM = """\
kotoba p;
declare number n, sentence s;
begin {
  kread(n); kread(s);
  kprint("año €", n, s);
  kprint(n / 0);
} end
"""
INPUT = "2.5\ncafé crème\n"
OUTPUT = '"año €"\n2.5\ncafé crème\n'

FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-last-line-end": lambda text: text.rstrip().encode(),
    "no-break-space": lambda text: text.replace("; ", ";\xa0").replace("5\n", "5\xa0\n").encode(),
}
posix = pytest.mark.skipif(os.name != "posix", reason="needs a terminal or select")


def start(*arguments, **options):
    return subprocess.Popen([sys.executable, "-m", "quadsmith_tools", *arguments], **options)


def stat_file(folder, body, name="p.bs"):
    (folder / name).write_text(f"Program P;\nvar int n;\nmain() {{\n{body}\n}}\n", encoding="utf-8")
    return folder / name


@pytest.mark.parametrize("engine", ["interp", "native"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_result(form, engine):
    with pytest.raises(quadsmith.RunError) as stop:
        quadsmith.compile(FORMS[form](PROGRAM), "text").run(FORMS[form](INPUT), engine=engine)
    (error,) = stop.value.diagnostics
    assert (stop.value.output, error.line, error.column) == (OUTPUT, 6, 12)


def test_an_odd_path_under_the_c_locale(tk, tmp_path):
    path = tmp_path / "mis programas" / "AÑO 1.KOTOBA"
    path.parent.mkdir()
    path.write_bytes(FORMS["utf-16-le"](PROGRAM))
    plain = {"LC_ALL": "C", "LANG": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = tk("run", path, input=FORMS["windows-1252"](INPUT), env=os.environ | plain)
    assert done.stdout.decode() == OUTPUT
    assert done.stderr.decode().startswith(f"{path}:6:12: error[division-by-zero]")


def test_a_decimal_comma_in_the_input_is_named():
    with pytest.raises(quadsmith.RunError, match=r"decimal comma, write a point: 2\.5"):
        quadsmith.compile(PROGRAM, "text").run("2,5")


@pytest.mark.parametrize(
    ("name", "content", "status", "message"),
    [
        ("p.bs", b"", 3, "p.bs:1:1: error[syntax]: the file is empty"),
        ("p.bs", bytes(range(256)), 2, "it is binary data, not a program"),
        ("p.bs", b"%PDF-1.7\n", 2, "it is a PDF document"),
        ("p.bs", PROGRAM.encode(), 3, "looks like a program in the dialect `text`, not `stat`"),
        ("p.txt", PROGRAM.encode(), 2, "it looks like `text`, so add --dialect text"),
        ("p.txt", b"hello", 2, "add --dialect with one of chocopy, giga, maurco, stat"),
    ],
)
def test_a_file_of_no_use_gets_one_message(tk, tmp_path, name, content, status, message):
    (tmp_path / name).write_bytes(content)
    done = tk("run", name, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr.split("\n")[0]
    assert done.stderr.count("error[") + done.stderr.count("tk: ") == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hallo.bs"], "cannot read hallo.bs: no such file; did you mean hello.bs?"),
        (["."], "cannot read .: it is a folder, not a file"),
        (
            ["--dialect", "stta", "hello.bs"],
            "there is no dialect named `stta`; did you mean `stat`?",
        ),
    ],
)
def test_a_wrong_name_gets_one_message(tk, tmp_path, arguments, message):
    stat_file(tmp_path, "", "hello.bs")
    done = tk("run", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (2, f"tk: {message}\n")


def test_each_dialect_is_recognized_by_all_others():
    names = ["stat", "tensor", "text", "giga", "maurco"]
    for written in names:
        example = quadsmith.load_dialect(written).examples[0].read_text(encoding="utf-8")
        for given in set(names) - {written}:
            (error,) = quadsmith.check(example, given)
            assert f"dialect `{written}`, not `{given}`" in error.message


def test_a_slip_in_the_first_word_is_not_another_dialect():
    (error,) = quadsmith.check("program P;\nmain() {\n  print(1);\n}\n", "stat")
    assert error.notes == ("did you mean `Program`?",)


def test_check_goes_on_after_a_missing_file(tk, tmp_path):
    stat_file(tmp_path, "m = 1;")
    done = tk("check", "--format", "json", "none.bs", "p.bs", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert [(d["file"], d["code"], d["line"]) for d in json.loads(done.stdout)] == [
        ("p.bs", "undeclared-name", 4)
    ]


@pytest.mark.parametrize("engine", ["interp", "native"])
def test_a_closed_pipe_ends_quietly(tmp_path, engine):
    path = stat_file(tmp_path, "while (true) { print(n); }")
    with start("run", "--engine", engine, path, stdout=-1, stderr=-1) as process:
        assert process.stdout.readline() == b"0\n"
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@posix
@pytest.mark.parametrize("engine", ["interp", "native"])
def test_a_prompt_appears_before_the_program_waits(tmp_path, engine):
    path = stat_file(tmp_path, 'print("n?"); read(n); print(n + 1);')
    with start("run", "--engine", engine, path, stdin=-1, stdout=-1) as process:
        assert select.select([process.stdout], [], [], 60)[0]
        assert process.stdout.readline() == b"n?\n"
        assert process.communicate(b"1\n")[0] == b"2\n"


@posix
def test_a_closed_input_is_empty(tk, tmp_path):
    done = tk("run", stat_file(tmp_path, "read(n);"), preexec_fn=lambda: os.close(0))
    assert "error[end-of-input]" in done.stderr


@posix
@pytest.mark.parametrize(("no_color", "is_coloured"), [("", True), ("1", False)])
def test_colour_is_for_a_terminal(tk, tmp_path, no_color, is_coloured):
    path, environment = stat_file(tmp_path, "n = ;"), {"TERM": "xterm", "NO_COLOR": no_color}
    ours, theirs = os.openpty()
    try:
        start("check", path, stderr=theirs, env=os.environ | environment).wait(60)
        assert (b"\x1b[" in os.read(ours, 4096)) == is_coloured
    finally:
        os.close(ours)
        os.close(theirs)
    assert "\x1b" not in tk("check", path, env=os.environ | environment).stderr
