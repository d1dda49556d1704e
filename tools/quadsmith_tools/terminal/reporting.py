"""Writes errors and warnings to standard error."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from quadsmith import Diagnostic
from quadsmith.plugins.registry import registry


def report(diagnostics: Sequence[Diagnostic]) -> None:
    is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    color = sys.stderr.isatty() and not is_plain
    if diagnostics:
        print("\n\n".join(diagnostic.render(color) for diagnostic in diagnostics), file=sys.stderr)


def report_plugin_problems() -> None:
    for problem in registry().problems:
        print(f"tk: warning: {problem}", file=sys.stderr)
