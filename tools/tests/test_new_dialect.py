"""`tk new-dialect`, and installing what it makes beside a wheel of Quadsmith."""

import os
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest
import tomli
from packaging.requirements import Requirement

import quadsmith
from quadsmith_tools import scaffold

ROOT = Path(__file__).parents[2]
EXAMPLE = "my-lang/my_lang_dialect/examples/squares.my-lang"
EXAMPLE_PRINTS = "squares: [0 1 4 9 16]\n10! = 3628800\ndiagonal: 5.0\n"


@pytest.fixture(scope="module")
def home(tk, tmp_path_factory):
    """A folder in which `my-lang` has been created."""
    folder = tmp_path_factory.mktemp("home")
    done = tk("new-dialect", "my-lang", cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    assert f"tk run --dialect ./my-lang {EXAMPLE}" in done.stdout
    return folder


def succeed(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_language_has_at_most_150_lines(home):
    files = [file for file in (home / "my-lang").rglob("*") if file.suffix in (".py", ".peg")]
    assert len(files) == 3
    assert sum(len(file.read_text().splitlines()) for file in files) <= 150


@pytest.mark.parametrize(
    "tool", ["ruff format --check .", "ruff check --select E,F,I,B,UP .", "mypy --strict ."]
)
def test_the_python_is_tidy(home, tool):
    sources = os.pathsep.join(str(ROOT / folder) for folder in ("vm", "toolkit"))
    silence = ["--follow-imports=silent"] * tool.startswith("mypy")
    options = {"cwd": home / "my-lang", "env": os.environ | {"MYPYPATH": sources}}
    succeed(sys.executable, "-m", *tool.split(), *silence, **options)


def test_the_commands_of_the_readme_work(home, tk):
    readme = (home / "my-lang/README.md").read_text()
    commands = [line.split()[1:] for line in readme.split("```")[1].splitlines()[1:]]
    run, show, conform = (tk(*command, cwd=home / "my-lang") for command in commands)
    assert run.stdout == EXAMPLE_PRINTS
    assert "hypot(x: float, y: float) -> float" in show.stdout
    assert conform.returncode == 0
    assert "120 passed" in conform.stdout


@pytest.mark.parametrize("name", ["json", "class", "MyLang", "a_b2", "quadsmith", "x" * 40])
def test_an_awkward_name_works(tmp_path, name):
    scaffold.create(name, tmp_path / name)
    dialect = quadsmith.load_dialect(tmp_path / name)
    assert dialect.name == name
    assert (
        quadsmith.compile(dialect.examples[0].read_text(), dialect).run().output == EXAMPLE_PRINTS
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("", "cannot name a dialect"),
        ("2d", "begin with a letter"),
        ("my lang", "try `my-lang`"),
        ("español", "try `espanol`"),
        ("../up", "try `up`"),
        ("mini-", "try `mini`"),
        ("x" * 41, "at most 40"),
        ("Stat", "is taken by the installed dialect stat"),
        ("bigduck", "is taken by the installed dialect tensor"),
        ("bs", "the suffix .bs is taken by the dialect stat"),
        ("tkq", "the suffix .tkq is taken by object files"),
    ],
)
def test_a_bad_name_is_refused(tk, tmp_path, name, words):
    done = tk("new-dialect", name, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_an_existing_folder_is_left_alone(tk, tmp_path):
    (tmp_path / "mini").mkdir()
    (tmp_path / "mini/README.md").write_text("mine")
    done = tk("new-dialect", "mini", cwd=tmp_path)
    assert done.returncode == 2
    assert "./mini exists already" in done.stderr
    assert [file.read_text() for file in (tmp_path / "mini").iterdir()] == ["mine"]


def test_a_failed_write_leaves_nothing_behind(tmp_path, monkeypatch):
    def full_disk(*arguments, **options):
        raise OSError("no space left")

    monkeypatch.setattr(Path, "write_text", full_disk)
    with pytest.raises(OSError, match="no space"):
        scaffold.create("mini", tmp_path / "mini")
    assert list(tmp_path.iterdir()) == []


def test_the_package_makes_pip_fetch_nothing_named_quadsmith(home):
    settings = tomli.loads((home / "my-lang/pyproject.toml").read_text())
    assert "dependencies" not in settings["project"]
    assert settings["build-system"]["requires"] == ["hatchling"]


def link_packages(requirements, folder):
    """Put these packages of our own environment in a folder, with all that they require."""
    folder.mkdir(exist_ok=True)
    for requirement in map(Requirement, requirements):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
                if not (folder / top).exists():
                    (folder / top).symlink_to(package.locate_file(top))
            link_packages(package.requires or (), folder)


class Environment:
    """A virtual environment with Quadsmith's declared dependencies alone. It needs no network."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv", with_pip=True, symlinks=True)
        project = tomli.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        site = sysconfig.get_path("purelib", "posix_prefix", {"base": folder / "venv"})
        link_packages(project["dependencies"], Path(site))
        link_packages(["hatchling"], folder / "backend")

    def run(self, program, *arguments, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PIP_"))}
        command = [self.folder / "venv/bin" / program, *arguments]
        return succeed(*command, cwd=self.folder, env=inherited | variables)

    def install(self, what):
        options = (
            "--no-index",
            "--no-build-isolation",
            "--no-compile",
            "--disable-pip-version-check",
        )
        backend = str(self.folder / "backend")
        self.run("pip", "install", *options, what, PYTHONPATH=backend, QUADSMITH_SKIP_ASSETS="1")


@pytest.fixture(scope="session")
def with_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    succeed(*build, cwd=ROOT, env=os.environ | {"QUADSMITH_SKIP_ASSETS": "1"})
    environment = Environment(folder)
    environment.install(*folder.glob("*.whl"))
    return environment


def assert_runs_from_its_own_copy(environment):
    (environment.folder / "sum.bs").write_text("Program P; main() { print(40 + 2); }")
    assert environment.run("tk", "run", "sum.bs") == "42\n"
    place = environment.run("python", "-c", "import quadsmith; print(quadsmith.__file__)")
    assert Path(place.strip()).is_relative_to(environment.folder)


@pytest.mark.slow
def test_the_wheel_runs_outside_the_checkout(with_wheel):
    assert_runs_from_its_own_copy(with_wheel)


@pytest.mark.slow
def test_a_new_dialect_installs_beside_the_wheel(with_wheel):
    with_wheel.run("tk", "new-dialect", "my-lang")
    with_wheel.install("./my-lang")
    # With the sources gone, only the installed copy can answer.
    (with_wheel.folder / EXAMPLE).rename(with_wheel.folder / "squares.my-lang")
    (with_wheel.folder / "my-lang").rename(with_wheel.folder / "moved")

    assert "\nmy-lang " in with_wheel.run("tk", "dialects")
    for options in (["--engine=interp"], ["--engine=native", "--dialect=my-lang"]):
        assert with_wheel.run("tk", "run", *options, "squares.my-lang") == EXAMPLE_PRINTS
    assert "120 passed" in with_wheel.run("tk", "conform", "--dialect", "my-lang")


@pytest.mark.slow
def test_the_extension_of_the_guide_installs_beside_the_wheel(with_wheel):
    with_wheel.install(ROOT / "docs/examples/divisors")
    (with_wheel.folder / "gcd.bs").write_text("Program P; main() { print(gcd(12, 18)); }")
    for engine in ("interp", "native"):
        assert with_wheel.run("tk", "run", "--engine", engine, "gcd.bs") == "6\n"


@pytest.mark.slow
def test_an_install_from_git_runs_and_has_the_template(need, tmp_path):
    # A repository of its own holds the files as they are now, committed or not.
    repository = tmp_path / "quadsmith.git"
    succeed(need("git"), "init", "--bare", repository)
    git = ["git", "--git-dir", repository, "--work-tree", ROOT, "-c", "commit.gpgsign=false"]
    succeed(*git, "add", ".", cwd=ROOT)
    succeed(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "All", cwd=ROOT)
    environment = Environment(tmp_path)
    environment.install(f"git+{repository.as_uri()}")
    assert_runs_from_its_own_copy(environment)
    environment.run("tk", "new-dialect", "my-lang")
    assert environment.run("tk", "run", "--dialect", "./my-lang", EXAMPLE) == EXAMPLE_PRINTS
