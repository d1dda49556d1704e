"""What `tk conform` and `tk grade` share: both run on pytest, and spread with pytest-xdist."""

from __future__ import annotations

import argparse
import os
from collections.abc import Sequence
from typing import Any

from .usage import INTERRUPTED, RUN_TIME_ERROR, SUCCESS, WRONG_USE

_MOST_PROCESSES = 8

# The user's folder may hold a configuration for quite other tests.
_ISOLATION = (
    f"--config-file={os.devnull}",
    "--rootdir=.",
    "--noconftest",
    "--disable-plugin-autoload",
    "-pno:cacheprovider",
)


def add_spreading_arguments(parser: argparse.ArgumentParser) -> None:
    spreading = parser.add_mutually_exclusive_group()
    spreading.add_argument("-n", type=_processes, help="use N processes, or 'auto': one per core")
    spreading.add_argument(
        "--tx",
        action="append",
        default=[],
        metavar="GATEWAY",
        help="use a pytest-xdist gateway, such as ssh=HOST (may be repeated)",
    )


def _processes(text: str) -> str:
    if text != "auto" and not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError("expected a whole number, or 'auto'")
    return text


def spreading_arguments(options: argparse.Namespace, by_default: bool) -> list[str]:
    # Each value is joined to its flag: xdist takes a word of its own for a path to translate.
    if options.tx:
        return ["-pxdist", "--dist=load", *(f"--tx={gateway}" for gateway in options.tx)]
    processes = options.n or ("auto" if by_default else "1")
    if processes in ("0", "1"):
        return []
    most = [] if options.n else [f"--maxprocesses={_MOST_PROCESSES}"]
    return ["-pxdist", f"--numprocesses={processes}", "--dist=worksteal", *most]


def run_pytest(arguments: Sequence[str], plugins: Sequence[object]) -> int:
    """Gives the exit status of `tk`."""
    import pytest

    for variable in ("PYTEST_ADDOPTS", "PYTEST_PLUGINS"):
        os.environ.pop(variable, None)
    watch = _InterruptWatch()
    status = pytest.main([*_ISOLATION, *arguments], [*plugins, watch])
    if watch.was_interrupted:
        return INTERRUPTED
    codes = pytest.ExitCode
    return {codes.OK: SUCCESS, codes.USAGE_ERROR: WRONG_USE}.get(codes(status), RUN_TIME_ERROR)


class _InterruptWatch:
    """xdist stops at a first failure with a subclass of KeyboardInterrupt, and the same status."""

    was_interrupted = False

    def pytest_keyboard_interrupt(self, excinfo: Any) -> None:
        stop = excinfo.value
        self.was_interrupted = type(stop) is KeyboardInterrupt or "keyboard" in str(stop)
