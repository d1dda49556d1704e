"""Assignments, and what students hand in."""

import io
import sys
import zipfile
from pathlib import Path

import pytest

from quadsmith_conformance.case_files.cases import CaseFileError
from quadsmith_conformance.grading import submissions
from quadsmith_conformance.grading.assignment import load_assignment
from quadsmith_conformance.grading.submissions import BadSubmission, names_of, pack, unpack

SAMPLES = Path(__file__).with_name("samples")
LEAST = f"dialect = 'giga'\ncommand = 'cc {{file}}'\ncases = '{SAMPLES / 'version-2.toml'}'\n"


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("packed", "message"),
    [
        (zipped({"../x": ""}), "outside"),
        (zipped({"a\\..\\..\\x": ""}), "outside"),
        (zipped({"/x": ""}), "outside"),
        (zipped({"big": "0" * 5000}), "holds more than"),
        (zipped({"a/" * 20 + "x": ""}), "files"),
        (zipped({"a": "", "a/b": ""}), "cannot be unpacked"),
        (zipped({"a": "text"})[:40], "no zip file"),
    ],
    ids=range(7),
)
def test_bad_zip_is_refused(tmp_path, monkeypatch, packed, message):
    monkeypatch.setattr(submissions, "MOST_BYTES", 4000)
    monkeypatch.setattr(submissions, "MOST_FILES", 20)
    with pytest.raises(BadSubmission, match=message):
        unpack(packed, tmp_path / "copy")
    assert [path.name for path in tmp_path.iterdir()] == ["copy"]


def test_lone_folder_is_the_root_unless_a_command_names_it(tmp_path):
    packed = zipped({"src/cc.py": "", "__MACOSX/src/._cc.py": ""})
    assert unpack(packed, tmp_path / "a", "python {submission}/cc.py") == tmp_path / "a/src"
    assert unpack(packed, tmp_path / "b", "python {submission}/src/cc.py") == tmp_path / "b"


@pytest.mark.skipif(sys.platform == "win32", reason="needs links")
def test_copy_keeps_programs_and_inner_links_only(tmp_path):
    original = tmp_path / "original"
    (original / "empty").mkdir(parents=True)
    (original / "cc").touch(0o755)
    (original / "inner").symlink_to("cc")
    (original / "outer").symlink_to(original / "cc")
    copy = unpack(pack(original), tmp_path / "copy")
    assert sorted(path.name for path in copy.iterdir()) == ["cc", "empty", "inner"]
    assert (copy / "inner").stat().st_mode & 0o100


def test_names_are_short_and_unique():
    paths = ["c/ada/hw", "c/bob/hw", "c/eve.ZIP", "c/Eve", "c/..zip", "c/a\nb", "c/index.html"]
    assert names_of([Path(path) for path in paths]) == [
        "ada-hw", "bob-hw", "eve", "Eve-2", "_", "a_b", "index.html-2",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LEAST + "comand = ''", "unknown key `comand`; did you mean `command`?"),
        (LEAST + "version = 2", "format version 2"),
        ("dialect = 'giga'", "`command` is missing"),
        (LEAST.replace("{file}", ""), "`command` needs {file}"),
        (LEAST.replace("'giga'", "'gigga'"), "gigga"),
        (LEAST + "ignore = '** Hi'", "must be a regular expression"),
        (LEAST + 'build = "make \'"', "cannot be split"),
        (LEAST + "points.corse = 1", "unknown topic `corse`; did you mean `course`?"),
        (LEAST + "points.course = 0", "gives no points"),
        (LEAST + "hidden = 'secret.toml'", "names no file, topic or case"),
        (LEAST + "skip = '*'", "no case"),
        (LEAST + "submissions.ada.points = {}", "in `submissions.ada`: unknown key `points`"),
    ],
)
def test_wrong_assignment_is_refused(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(CaseFileError, match=r"a\.toml") as raised:
        load_assignment(tmp_path / "a.toml")
    assert message in str(raised.value)


def test_sample_of_version_1_keeps_its_meaning():
    assignment = load_assignment(SAMPLES / "assignment-1.toml")
    names = [case.name for case in assignment.plan.cases]
    assert (names, assignment.visible) == (["any-compile-error", "status", "course/halves"], 2)
    assert (assignment.title, assignment.points) == ("Every key", {"version-2": 6, "course": 4})
    setup, ada = assignment.setup, assignment.overrides["ada"]
    assert (setup.build, setup.timeout, setup.build_timeout) == (["make", "all"], 5, 30)
    assert list(vars(setup.conventions).values()) == [
        ["{folder}/a b"], ["{submission}/gigac", "{file}", "-o", "{folder}/a b"], [2], "^Error",
        "Traceback", ["^Welcome"], True, "values", 1e-6, False, True, ["nice"],
    ]  # fmt: skip
    assert (ada.build, ada.conventions.rejection_status, ada.timeout) == ([], [3, 4], 5)
