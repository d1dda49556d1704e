"""Runs what the README and the docs show.

Each page runs from top to bottom in a folder of its own. A fence with `title="NAME"` is written to
that file, or edits it if it is a `diff`. A `console` fence is run by bash, and a `pycon` fence is a
doctest. In expected output, a line `...` stands for any lines.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCE = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def tidy(text):
    return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())


def shows(expected, printed):
    lines = tidy(expected).splitlines(keepends=True)
    pattern = "".join(r"(?:.*\n)*" if s.strip() == "..." else re.escape(s) for s in lines)
    return re.fullmatch(pattern, tidy(printed)) is not None


def run_console(text, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = re.split(r"(?<!\\)\n", entry, maxsplit=1)
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            env=os.environ | {"PATH": path},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        assert shows(expected, done.stdout), f"$ {command}\n{done.stdout}\nexpected:\n{expected}"


def apply_diff(text, file):
    """Each line begins with a space, `-` or `+`, and `@@` separates the hunks."""
    content = file.read_text(encoding="utf-8")
    for hunk in re.split(r"^@@.*\n", text, flags=re.MULTILINE):
        lines = [line.ljust(1) + "\n" for line in hunk.splitlines()]
        old, new = ("".join(line[1:] for line in lines if line[0] != mark) for mark in "+-")
        assert content.count(old) == 1, old
        content = content.replace(old, new)
    file.write_text(content, encoding="utf-8")


def run_doctest(text, names, page):
    test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    names.update(test.globs)


@each_page
def test_page_shows_what_happens(page, tmp_path, monkeypatch):
    for name in ("dialects", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, attributes, text in FENCE.findall(page.read_text(encoding="utf-8")):
        title = re.search(r'title="([^"]+)"', attributes)
        if title and language == "diff":
            apply_diff(text, tmp_path / title[1])
        elif title:
            (tmp_path / title[1]).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / title[1]).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(text, tmp_path)
        elif language == "pycon":
            run_doctest(text, names, page)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text(encoding="utf-8")), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    pages = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [page for page in pages if "/examples/" not in page and page not in readme] == []


@each_page
def test_named_files_exist(page):
    folders = "vm|toolkit|dialects|conformance|tools|docs"
    paths = re.findall(rf"`((?:{folders})/[\w./-]*)`", page.read_text(encoding="utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []
