"""Writes errors and warnings to standard error."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from quadsmith import Diagnostic
from quadsmith.plugins.registry import registry

from .streams import shows_color


def report(diagnostics: Sequence[Diagnostic]) -> None:
    if diagnostics:
        color = shows_color(sys.stderr)
        print("\n\n".join(diagnostic.render(color) for diagnostic in diagnostics), file=sys.stderr)


def report_plugin_problems() -> None:
    for problem in registry().problems:
        print(f"tk: warning: {problem}", file=sys.stderr)
