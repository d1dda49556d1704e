"""Show a behaviour of the shared suite: what it says, and its program in a dialect."""

from __future__ import annotations

import argparse
from textwrap import indent

from quadsmith_conformance.case_files.cases import Behaviour, Case, CaseFileError
from quadsmith_conformance.case_files.fields import suggestion
from quadsmith_conformance.pytest_session.planning import make_plan, shared_behaviours

from ..terminal.usage import SUCCESS, UsageError
from ..views.stages.columns import aligned


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="without it, all are listed")
    parser.add_argument("--dialect", metavar="D", help="a name, or a plugin's folder or file")


def run(options: argparse.Namespace) -> int:
    try:
        behaviours = shared_behaviours()
        cases = make_plan(dialects=[options.dialect]).cases if options.dialect else []
    except CaseFileError as error:
        raise UsageError(str(error)) from None
    own = {case.name: case for case in cases if case.shared}
    if options.name is None:
        rows = [[name, _status(own.get(name)) + it.statement] for name, it in behaviours.items()]
        print("\n".join(aligned(rows)))
    elif options.name in behaviours:
        _show(behaviours[options.name], own.get(options.name))
    else:
        advice = suggestion(options.name, behaviours).partition("expected")[0]
        raise UsageError(
            f"there is no behaviour `{options.name}`; {advice or 'leave it out for a list'}"
        )
    return SUCCESS


def _status(case: Case | None) -> str:
    if case is None or case.program:
        return ""
    return "(not applicable) " if case.not_applicable else "(not covered) "


def _show(behaviour: Behaviour, own: Case | None) -> None:
    case = own or behaviour.expectation
    print(f"{case.name}: {behaviour.statement}")
    error = case.error and case.error + f" on line {case.line}" * bool(case.line)
    limits = ", ".join(f"{name} = {value}" for name, value in case.limits.items())
    parts = {"input": case.stdin, "limits": limits, "output": case.stdout, "error": error}
    if own is None:
        parts["in the neutral language"] = behaviour.source
    else:
        reason = own.not_applicable or "The plugin has no phrasebook."
        parts[f"in {own.dialect}"] = own.program or f"{_status(own)}{reason}"
    for title, text in parts.items():
        if text:
            print(f"\n{title}:\n{indent(text.rstrip(), '  ')}")
