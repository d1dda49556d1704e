"""Faults are planted in a right compiler, and generated programs must find and show them."""

import re

import pytest

import quadsmith
from quadsmith_conformance.case_files.cases import Outcome
from quadsmith_conformance.case_files.comparison import complaints
from quadsmith_conformance.generating.hunting import Hunt
from quadsmith_conformance.neutral.phrasebook import phrasebook_of

# Each changes the source before a right compiler gets it.
FAULTS = {
    "< is <=": (r" < ", " <= "),
    "!= is ==": (r" != ", " == "),
    "&& is ||": (r"&&", "||"),
    "a difference is swapped": (r"(?<![*/-] )\b(v\d) - (v\d)\b", r"\2 - \1"),
    "arguments are swapped": (r"(?<!int )\b(f\d)\((\w+), (\w+)([,)])", r"\1(\3, \2\4"),
    "* binds no tighter than +": (r"(?<![-\w.])([\w.]+) \+ ([\w.]+) \*", r"(\1 + \2) *"),
    "a local is shared": (r"(?s)^(module demo \{)(.*?)\n +(int own = 0;)", r"\1 \3\2"),
    "else is dropped": (r"\} else \{", "} if (false) {"),
    "a loop runs once": (r"while \(", "if ("),
    "a sign is lost": (r"(?<=[ (])-(?=[va]\d)", ""),
}


def hunt(pattern, replacement):
    def judge(case, _seconds):
        try:
            program = quadsmith.compile(re.sub(pattern, replacement, case.program), "giga")
            limits = quadsmith.Limits(max_steps=200_000)
            outcome = Outcome(program.run(case.stdin, engine="interp", limits=limits).output)
        except quadsmith.CompileError:
            return {}
        except quadsmith.RunError as error:
            outcome = Outcome(error.output, failed=True)
        return {"mock": outcome} if complaints(case, outcome, False) else {}

    search = Hunt(phrasebook_of(quadsmith.load_dialect("giga")), False, judge, 5)
    search.search(300 if pattern else 20, 1, lambda _: None)
    return search


QUICK = ("< is <=", "arguments are swapped", "else is dropped")


@pytest.mark.parametrize(
    "fault",
    [pytest.param(it, marks=() if it in QUICK else pytest.mark.slow) for it in FAULTS],
)
def test_a_fault_is_found_and_shrunk(fault, record_property):
    search = hunt(*FAULTS[fault])
    assert search.culprit
    lines = search.smallest().case.program.splitlines()
    record_property("programs and lines", (search.tried, len(lines)))
    assert len(lines) <= 15, "\n".join(lines)


def test_a_right_compiler_shows_no_difference():
    search = hunt("", "")
    assert (search.tried, search.culprit) == (20, None)
