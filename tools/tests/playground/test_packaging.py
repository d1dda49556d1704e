"""The page gets into the wheel, and an install works without it."""

import os
import re
import shlex
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
import tomli
from packaging.requirements import Requirement
from playwright.sync_api import expect

ROOT = Path(__file__).parents[3]
PLAYGROUND = "tools/quadsmith_tools/playground"
PAGE = "quadsmith_tools/playground/static/index.html"

WORKING_NPM = 'echo "$1" >> "$0.log"; mkdir -p ../static; echo page > ../static/index.html'
FAILING_NPM = "echo no network >&2; exit 1"


@pytest.fixture
def project(tmp_path):
    """A copy of the sources, as a fresh clone has them."""
    ignored = shutil.ignore_patterns(".*_cache", ".git", ".venv", "node_modules", "static", "tests")
    return shutil.copytree(ROOT, tmp_path / "project", ignore=ignored)


def with_npm(project, script):
    """A PATH whose only npm is this script, or that has none."""
    folder = project.with_name("bin")
    folder.mkdir(exist_ok=True)
    if script:
        (folder / "npm").write_text(f"#!/bin/sh\nPATH={os.defpath}\n{script}\n")
        (folder / "npm").chmod(0o755)
    return {"PATH": str(folder)}


def build(project, hook="build_wheel", **variables):
    """Builds as pip would. Gives the wheel and the warnings."""
    environment = os.environ | {"QUADSMITH_SKIP_ASSETS": ""} | variables
    code = f"import hatchling.build; print(hatchling.build.{hook}('dist'))"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=project, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return project / "dist" / done.stdout.split()[-1], done.stderr


def names_in(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return archive.namelist()


def install(wheel):
    """The Python of a new environment that has the wheel and borrows our dependencies."""
    home = wheel.with_name("environment")
    venv.create(home, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", vars={"base": home}))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(packages)
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    return home / "bin" / "python"


def test_the_page_works_from_an_installed_wheel(project, need, serve, visit):
    need("npm")
    wheel, warnings = build(project)
    assert PAGE in names_in(wheel), warnings
    assert not [name for name in names_in(wheel) if "frontend" in name]
    assert "blockly" in (project / PLAYGROUND / "static/licences.txt").read_text("utf-8")
    python = install(wheel)
    shutil.rmtree(project / "tools")
    with serve(python=python) as server:
        it = visit(server, "giga")
        it.run("module m { int a[2] = [6, 7]; main { print(a[0] * a[1]); } }")
        expect(it.output).to_have_text("42\n")
        expect(it.tab("Chart").get_by_role("img")).to_have_attribute("width", re.compile(r"\d"))
        it.button("Blocks").click()
        expect(it.page.locator(".blocklySvg .print")).to_be_visible()


@pytest.mark.parametrize(("npm", "warning"), [(None, "not installed"), (FAILING_NPM, "no network")])
def test_without_npm_all_else_works_and_the_command_says_what_to_do(project, npm, warning):
    wheel, warnings = build(project, **with_npm(project, npm))
    assert warning in warnings
    tk = [install(wheel), "-m", "quadsmith_tools"]
    (project / "one.giga").write_text("module m { main { print(1); } }")
    assert subprocess.check_output([*tk, "run", project / "one.giga"]) == b"1\n"
    refusal = subprocess.run([*tk, "playground"], capture_output=True, text=True, timeout=60)
    assert refusal.returncode == 2
    assert "Install Node.js" in refusal.stderr


def test_the_bundle_is_built_only_when_it_is_wanted_and_out_of_date(project):
    path = with_npm(project, WORKING_NPM)
    log = project.with_name("bin") / "npm.log"
    assert PAGE not in names_in(build(project, QUADSMITH_SKIP_ASSETS="1", **path)[0])
    assert not log.exists()

    for _ in range(2):
        assert PAGE in names_in(build(project, **path)[0])
        assert log.read_text().split() == ["ci", "run"]

    (project / PLAYGROUND / "frontend/src/new.js").write_text("")
    assert PAGE not in names_in(build(project, **with_npm(project, FAILING_NPM))[0])


def test_an_editable_install_builds_the_bundle_in_place(project):
    build(project, "build_editable", **with_npm(project, WORKING_NPM))
    assert (project / "tools" / PAGE).is_file()


def test_the_sdist_has_the_page_so_that_it_needs_no_npm(project, tmp_path):
    sdist, _ = build(project, "build_sdist", **with_npm(project, WORKING_NPM))
    subprocess.run(["tar", "xf", sdist], cwd=tmp_path, check=True)
    (unpacked,) = tmp_path.glob("quadsmith-*")
    assert PAGE in names_in(build(unpacked, **with_npm(project, FAILING_NPM))[0])


def requirements():
    project = tomli.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return list(map(Requirement, project["dependencies"]))


@pytest.mark.parametrize(
    ("system", "machine", "compiled"),
    [
        ("linux", "x86_64", {"llvmlite", "pystemmer"}),
        ("linux", "aarch64", {"llvmlite", "pystemmer"}),
        ("darwin", "arm64", {"llvmlite", "pystemmer"}),
        ("darwin", "x86_64", {"pystemmer"}),
        ("win32", "AMD64", {"pystemmer"}),
        ("win32", "x86", {"pystemmer"}),
        ("linux", "armv7l", set()),
        ("freebsd14", "amd64", set()),
    ],
)
def test_a_system_gets_only_what_it_has_a_wheel_and_a_use_for(system, machine, compiled):
    there = {"sys_platform": system, "platform_machine": machine}
    assert {it.name for it in requirements() if it.marker and it.marker.evaluate(there)} == compiled


def test_the_command_for_musl_names_all_but_llvmlite():
    page = (ROOT / "docs/installing.md").read_text("utf-8")
    words = shlex.split(re.search(r"--no-deps \.\npip install (.*)", page)[1])
    assert {Requirement(word).name for word in words} | {"llvmlite"} == {
        it.name for it in requirements()
    }


def test_the_lock_file_names_no_registry():
    assert '"resolved"' not in (ROOT / PLAYGROUND / "frontend/package-lock.json").read_text("utf-8")
