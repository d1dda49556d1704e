"""Sets up `.venv` in this checkout, and runs something in it.

python3 dev.py example          run an example program
python3 dev.py test [ARGUMENTS] run the tests; the arguments go to pytest
python3 dev.py lint             run ruff, mypy and import-linter
"""

from __future__ import annotations

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")

# For each task: the extras that it needs, and its commands.
TASKS = {
    "example": ("", [["tk", "run", "dialects/quadsmith_dialects/stat/examples/EXAMPLE.bs"]]),
    "test": ("[dev]", [["pytest", "-n", "auto"]]),
    "lint": (
        "[dev]",
        [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]],
    ),
}


def run(program: str, *arguments: str) -> None:
    path = f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"
    done = subprocess.run(
        [SCRIPTS / program, *arguments], cwd=ROOT, env=os.environ | {"PATH": path}
    )
    if done.returncode != 0:
        sys.exit(done.returncode)


def install(extras: str) -> None:
    """Install the checkout, unless it has been since pyproject.toml last changed."""
    stamp, project = ENVIRONMENT / f"installed{extras}", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == project:
        return
    print(f"Installing Quadsmith into {ENVIRONMENT} ...", file=sys.stderr)
    if not any(SCRIPTS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    run("python", "-m", "pip", "install", "--quiet", "--editable", f".{extras}")
    stamp.write_bytes(project)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("Quadsmith needs Python 3.10 or later.")
    if not arguments or arguments[0] not in TASKS:
        sys.exit(__doc__)
    extras, commands = TASKS[arguments[0]]
    install(extras)
    for command in commands:
        run(*command, *arguments[1:])


if __name__ == "__main__":
    main(sys.argv[1:])
