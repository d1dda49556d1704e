"""`tk grade`, on stand-ins for students' compilers that run their file as a shell script."""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins need a shell")

ASSIGNMENT = """
version = 1
dialect = "giga"
build = "sh build.sh"
command = "sh {submission}/cc.sh {file}"
cases = "open"
hidden = "closed.toml"
timeout = 3
points = { open = 6, closed = 4 }
submissions.banner.ignore = "Hello"
"""
FILES = {
    "open/long.giga": "ls; touch left-over; read n; echo $n",
    "open/long.in": "5",
    "open/long.out": "5",
    "open/short.giga": "echo 1",
    "open/short.out": "1",
    "closed.toml": 'dialect = "giga"\n[[case]]\nname = "SECRET"\nprogram = "exit 1 # SECRET"\n'
    'error = "syntax"',
}
RIGHT = 'sh "$1"'


@pytest.fixture
def course(tmp_path):
    def make(compilers, assignment=ASSIGNMENT):
        files = FILES | {"a.toml": assignment}
        for name, script in compilers.items():
            files |= {f"in/{name}/cc.txt": script, f"in/{name}/build.sh": "mv cc.txt cc.sh"}
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")

    return make


@pytest.fixture
def grade(tk, tmp_path):
    def run(*options):
        submissions = sorted((tmp_path / "in").iterdir())
        done = tk("grade", "a.toml", *submissions, "--out", "out", *options, cwd=tmp_path)
        with open(tmp_path / "out/grades.csv", encoding="utf-8", newline="") as file:
            return done, {row.pop("submission"): row for row in csv.DictReader(file)}

    return run


def test_class_is_graded_and_each_gets_a_safe_report(course, grade, tmp_path):
    tattler = 'echo "<script>$1 $0 $PWD"; cat "$1" "$0.log" >&2; cat "$1" >> "$0.log"'
    course(
        {"right": RIGHT, "zipped": RIGHT, "banner": f"echo Hello; {RIGHT}", "unbuilt": ""}
        | {"rejects": "exit 1", "floods": "yes", "=1+1 <i>ñ": tattler}
    )
    (tmp_path / "in/unbuilt/build.sh").write_text("echo no rule in $PWD; exit 2")
    shutil.make_archive(tmp_path / "in/zipped", "zip", tmp_path / "in", "zipped")
    shutil.rmtree(tmp_path / "in/zipped")
    (tmp_path / "in/torn.zip").write_text("PK")
    before = sorted((tmp_path / "in").rglob("*"))

    done, rows = grade("-n", "2")
    assert (done.returncode, done.stderr, "[8/8]" in done.stdout) == (0, "", True)
    assert rows["right"] == {"open": "6", "closed": "4", "score": "10", "max_score": "10"}
    full = [name for name, row in rows.items() if row["score"] != "0"]
    assert (full, rows["banner"], rows["zipped"]) == (
        ["banner", "right", "zipped"],
        *[rows["right"]] * 2,
    )
    assert "'=1+1 <i>ñ" in rows
    assert sorted((tmp_path / "in").rglob("*")) == before

    for file in (tmp_path / "out").glob("[!.]*/*"):
        assert not re.search(
            "SECRET|tk-grade-|" + re.escape(str(tmp_path)), file.read_text("utf-8")
        )
    page = (tmp_path / "out/=1+1 <i>ñ/report.html").read_text("utf-8")
    assert not re.search("<script|<i>", page)
    assert page.index("<h3>short") < page.index("<h3>long")
    assert ">expected | 5<" in page
    assert "no rule in submission" in (tmp_path / "out/unbuilt/report.html").read_text("utf-8")
    assert "SECRET" in (tmp_path / "out/index.html").read_text("utf-8")
    results = json.loads((tmp_path / "out/right/results.json").read_text())
    tests = [(t["name"], t["score"], t["max_score"], t["status"]) for t in results["tests"]]
    assert (results["score"], tests) == (10, [("open", 6, 6, "passed"), ("closed", 4, 4, "passed")])


def test_goes_on_after_an_interruption_and_regrades_what_changed(course, grade, tmp_path):
    course({"a": RIGHT, "b": "kill -INT $PPID; sleep 9", "c": RIGHT})
    done, rows = grade()
    assert (done.returncode, list(rows)) == (130, ["a"])
    course({"b": RIGHT})
    done, rows = grade()
    assert (done.returncode, re.findall(r"\] (\w):", done.stdout), len(rows)) == (0, ["b", "c"], 3)
    course({"a": "exit 1"}, ASSIGNMENT.replace("open = 6", "open = 16"))
    done, rows = grade()
    assert re.findall(r"\] (\w):", done.stdout) == ["a"]
    assert [row["score"] for row in rows.values()] == ["0", "20", "20"]


@pytest.mark.parametrize(
    ("assignment", "arguments", "message"),
    [
        (ASSIGNMENT, ["in/nobody", "--out=out"], "no such folder"),
        (ASSIGNMENT, ["in/a", "--out=in"], "would write into the submission"),
        (ASSIGNMENT + "sandbox = 'nonesuch'", ["in/a", "--out=out"], "`nonesuch` is not a program"),
    ],
    ids=range(3),
)
def test_wrong_use(course, tk, tmp_path, assignment, arguments, message):
    course({"a": RIGHT}, assignment)
    done = tk("grade", "a.toml", *arguments, cwd=tmp_path)
    assert (done.returncode, message in done.stderr) == (2, True)


def test_sandbox_of_the_docs_hides_the_graders_files(course, grade, need, tmp_path):
    if subprocess.run([need("bwrap"), "--unshare-all", "--ro-bind", "/", "/", "true"]).returncode:
        pytest.skip("this system allows no namespaces")
    page = (Path(__file__).parents[2] / "docs/grading.md").read_text("utf-8")
    sandbox = re.search(r'^sandbox = """.*?"""', page, re.MULTILINE | re.DOTALL)[0]
    course({"nosy": f"test -e '{tmp_path}/closed.toml' || {RIGHT}"}, ASSIGNMENT + sandbox)
    assert grade()[1]["nosy"]["score"] == "10"
