"""Run the conformance suite, on our engines or on another implementation."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from quadsmith_conformance.pytest_session.settings import (
    OPTIONS,
    Settings,
    SettingsError,
    check_report_path,
    make_settings,
)

from ..terminal.usage import UsageError

# Below this many cases, starting more processes takes longer than it saves.
_WORTH_SPREADING = 200
_MOST_PROCESSES = 8

# The user's folder may hold a configuration for quite other tests.
_ISOLATION = (
    f"--config-file={os.devnull}",
    "--rootdir=.",
    "--noconftest",
    "--disable-plugin-autoload",
    "-pno:cacheprovider",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="case files or folders of them (default: the suite of every installed dialect)",
    )
    for name, details in OPTIONS.items():
        parser.add_argument(f"--{name}", **details)
    parser.add_argument("--junit-xml", metavar="FILE", help="write the results as JUnit XML")
    parser.add_argument("-k", metavar="EXPRESSION", help="select cases by dialect, topic and name")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every case")
    spreading = parser.add_mutually_exclusive_group()
    spreading.add_argument("-n", type=_processes, help="use N processes, or 'auto': one per core")
    spreading.add_argument(
        "--tx",
        action="append",
        default=[],
        metavar="GATEWAY",
        help="use a pytest-xdist gateway, such as ssh=HOST (may be repeated)",
    )


def run(options: argparse.Namespace) -> int:
    try:
        if options.junit_xml:
            check_report_path(options.junit_xml)
        settings = make_settings(options.paths, options, options.tx)
    except SettingsError as error:
        raise UsageError(str(error)) from None

    import pytest

    from quadsmith_conformance.pytest_session.items import Examiner
    from quadsmith_conformance.pytest_session.reporting import Reporter
    from quadsmith_conformance.pytest_session.spreading import Spreader

    for variable in ("PYTEST_ADDOPTS", "PYTEST_PLUGINS"):
        os.environ.pop(variable, None)
    plugins = [Examiner(settings), Spreader(settings), Reporter(settings, options.json)]
    status = pytest.main(_pytest_arguments(options, settings), plugins)
    codes = pytest.ExitCode
    return {codes.OK: 0, codes.USAGE_ERROR: 2, codes.INTERRUPTED: 130}.get(codes(status), 1)


def _processes(text: str) -> str:
    if text != "auto" and not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError("expected a whole number, or 'auto'")
    return text


def _pytest_arguments(options: argparse.Namespace, settings: Settings) -> list[str]:
    # Each value is joined to its flag: xdist takes a word of its own for a path to translate.
    arguments = [*_ISOLATION, "-pquadsmith_conformance.plugin", "--conform", "--no-header"]
    # With no list of failures after it, the table comes last.
    arguments += ["-rN", "-vv" if options.verbose else "-q"]
    if options.k:
        arguments.append(f"-k={options.k}")
    if options.junit_xml:
        arguments.append(f"--junit-xml={options.junit_xml}")

    # A student's compiler may well write to one fixed file, so it runs alone unless asked.
    many = len(settings.plan.cases) >= _WORTH_SPREADING and not settings.command
    processes = options.n or ("auto" if many else "1")
    if options.tx:
        arguments += ["-pxdist", "--dist=load", *(f"--tx={gateway}" for gateway in options.tx)]
    elif processes not in ("0", "1"):
        arguments += ["-pxdist", f"--numprocesses={processes}", "--dist=worksteal"]
        arguments += [] if options.n else [f"--maxprocesses={_MOST_PROCESSES}"]
    return arguments
