"""The programs that all damage starts from."""

from __future__ import annotations

import quadsmith
from quadsmith_conformance.pytest_session.planning import make_plan

# The suite's programs for the limits have thousands of lines that are all alike.
_LONGEST = 5_000


def suite_programs(dialect: str) -> list[str]:
    """The dialect's programs in the conformance suite that compile, in a fixed order."""
    programs = {case.program for case in make_plan(dialects=[dialect]).cases if case.program}
    return sorted(p for p in programs if len(p) <= _LONGEST and not quadsmith.check(p, dialect))


def example_programs(dialect: str) -> list[str]:
    return [path.read_text(encoding="utf-8") for path in quadsmith.load_dialect(dialect).examples]
