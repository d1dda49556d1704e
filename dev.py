"""Sets up a virtual environment in this checkout, and runs a task in it.

python3 dev.py example            run an example program
python3 dev.py test [ARGUMENTS]   run the tests; the arguments go to pytest
python3 dev.py lint               run ruff, mypy and import-linter
python3 dev.py bench [ARGUMENTS]  run the benchmark
"""

from __future__ import annotations

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
EXAMPLE = "dialects/quadsmith_dialects/stat/examples/grades.bs"


class Environment:
    def __init__(self, folder: str) -> None:
        self.folder = ROOT / folder
        self.scripts = self.folder / ("Scripts" if os.name == "nt" else "bin")

    def run(self, program: str, *arguments: str) -> None:
        variables = os.environ | {"PATH": f"{self.scripts}{os.pathsep}{os.environ.get('PATH', '')}"}
        # The tests start `tk` thousands of times, and each start would compile the sources again.
        variables.pop("PYTHONDONTWRITEBYTECODE", None)
        done = subprocess.run([self.scripts / program, *arguments], cwd=ROOT, env=variables)
        if done.returncode != 0:
            sys.exit(done.returncode)

    def install(self, *requirement: str) -> None:
        print(f"Installing Quadsmith into {self.folder} ...", file=sys.stderr)
        if not any(self.scripts.glob("pip*")):
            venv.create(self.folder, with_pip=True, symlinks=os.name != "nt")
        self.run("python", "-m", "pip", "install", "--quiet", *requirement)


def development(extras: str) -> Environment:
    """`.venv`, with the checkout installed anew only if pyproject.toml has changed."""
    environment = Environment(".venv")
    stamp = environment.folder / f"installed-{extras}"
    project = (ROOT / "pyproject.toml").read_bytes()
    if not stamp.exists() or stamp.read_bytes() != project:
        environment.install("--editable", f".[{extras}]")
        stamp.write_bytes(project)
    return environment


def example() -> None:
    development("playground,lsp").run("tk", "run", EXAMPLE)


def test(*arguments: str) -> None:
    development("dev").run("pytest", "-n", "auto", *arguments)


def lint() -> None:
    if sys.version_info < (3, 11):
        sys.exit("Linting needs Python 3.11 or later, because import-linter does.")
    environment = development("dev")
    environment.run("ruff", "check")
    environment.run("ruff", "format", "--check")
    environment.run("mypy")
    environment.run("mypy", "dev.py", "hatch_build.py", "docs/examples")
    environment.run("lint-imports")


def bench(*arguments: str) -> None:
    # An editable install starts more slowly than the wheel that users get.
    environment = Environment("build/bench")
    environment.install(".")
    environment.run("python", "-m", "tools.bench", *arguments)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("Quadsmith needs Python 3.10 or later.")
    task, rest = "".join(arguments[:1]), arguments[1:]
    if task in ("example", "lint") and not rest:
        {"example": example, "lint": lint}[task]()
    elif task in ("test", "bench"):
        {"test": test, "bench": bench}[task](*rest)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
