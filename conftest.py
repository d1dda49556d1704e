"""Fixtures for the tests of all packages."""

import os
import shutil
import signal
import subprocess
import sys

import pytest


@pytest.fixture(scope="session", autouse=True)
def signals_as_in_a_terminal():
    """A background job inherits that Ctrl-C is ignored, and one under `nohup` that hang-ups are."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if sys.platform != "win32":
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture(scope="session")
def need():
    """Gives the path of a program that is not on PyPI. Only CI insists on having it."""

    def find(program):
        path = shutil.which(program)
        if path is None:
            missing = pytest.fail if os.environ.get("QUADSMITH_FULL_TESTS") else pytest.skip
            missing(f"{program} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def tk():
    """Runs the command in a process of its own. Options go to `subprocess.run`."""

    def run(*arguments, input="", timeout=120, **options):
        return subprocess.run(
            [sys.executable, "-m", "quadsmith_tools", *map(str, arguments)],
            input=input,
            capture_output=True,
            encoding="utf-8" if isinstance(input, str) else None,
            timeout=timeout,
            **options,
        )

    return run
