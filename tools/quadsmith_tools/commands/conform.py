"""Run the conformance suite, on our engines or on another implementation."""

from __future__ import annotations

import argparse
from pathlib import Path

from quadsmith_conformance.pytest_session.command_options import COMMAND_OPTIONS, SettingsError
from quadsmith_conformance.pytest_session.settings import (
    OPTIONS,
    Settings,
    check_report_path,
    make_settings,
)
from quadsmith_vm.engines.execution import ENGINES, native_available

from ..terminal.pytest_runs import add_spreading_arguments, run_pytest, spreading_arguments
from ..terminal.quantities import count
from ..terminal.usage import UsageError

# Below this many cases, starting more processes takes longer than it saves.
_WORTH_SPREADING = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="case files or folders of them (default: the suite of every installed dialect)",
    )
    compiler = parser.add_argument_group("another compiler and its conventions")
    for name, details in OPTIONS.items():
        (compiler if name in COMMAND_OPTIONS else parser).add_argument(f"--{name}", **details)
    parser.add_argument("--junit-xml", metavar="FILE", help="write the results as JUnit XML")
    parser.add_argument("-k", metavar="EXPRESSION", help="select cases by dialect, topic and name")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every case")
    parser.add_argument("-x", "--exitfirst", action="store_true", help="stop at the first failure")
    add_spreading_arguments(parser)
    random = parser.add_argument_group("generated programs, in place of the suite")
    random.add_argument(
        "--generate", type=count, metavar="N", help="try N random programs of the one --dialect"
    )
    random.add_argument("--seed", type=int, metavar="S", help="the same S gives the same programs")
    random.add_argument("--errors", action="store_true", help="let them end in run-time errors too")


def run(options: argparse.Namespace) -> int:
    _check_generating(options)
    try:
        if options.junit_xml:
            check_report_path(options.junit_xml)
        settings = make_settings(options.paths, options, options.tx)
    except SettingsError as error:
        raise UsageError(str(error)) from None

    if options.generate:
        from ..terminal.generating import generate

        return generate(options, settings)

    from quadsmith_conformance.pytest_session.items import Examiner
    from quadsmith_conformance.pytest_session.reporting import Reporter
    from quadsmith_conformance.pytest_session.spreading import Spreader

    plugins = [Examiner(settings), Spreader(settings.dumps), Reporter(settings, options.json)]
    return run_pytest(_pytest_arguments(options, settings), plugins)


def _check_generating(options: argparse.Namespace) -> None:
    if options.generate is None:
        if options.seed is not None or options.errors:
            raise UsageError("--seed and --errors need --generate")
        return
    if len(options.dialect or ()) != 1 or not options.generate:
        raise UsageError("--generate needs a number above 0, and one --dialect")
    others = ("paths", "update", "json", "junit_xml", "k", "n", "tx")
    if any(getattr(options, name) for name in others):
        raise UsageError("--generate does not go with paths, reports, --update, -k, -n or --tx")
    options.engine = options.engine or (None if options.command else _all_engines())


def _all_engines() -> list[str]:
    return list(ENGINES) if native_available() else ["interp"]


def _pytest_arguments(options: argparse.Namespace, settings: Settings) -> list[str]:
    arguments = ["-pquadsmith_conformance.plugin", "--conform", "--no-header"]
    # With no list of failures after it, the table comes last.
    arguments += ["-rN", "-vv" if options.verbose else "-q"]
    if options.k:
        arguments.append(f"-k={options.k}")
    if options.junit_xml:
        arguments.append(f"--junit-xml={options.junit_xml}")
    if options.exitfirst:
        arguments.append("--exitfirst")
    # A student's compiler may well write to one fixed file, so it runs alone unless asked.
    many = len(settings.plan.cases) >= _WORTH_SPREADING and not settings.conventions
    return arguments + spreading_arguments(options, by_default=many)
