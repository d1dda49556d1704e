import pytest

from quadsmith_conformance.case_files.cases import Case, Outcome
from quadsmith_conformance.case_files.comparison import complaints, same_output
from quadsmith_conformance.case_files.updating import changes_for
from quadsmith_conformance.reports.explanation import explain


def case(**fields):
    return Case("name", "stat", "topic", "file.toml", 3, **{"program": "one\ntwo\n"} | fields)


@pytest.mark.parametrize(
    ("rules", "expected", "actual", "same"),
    [
        ({}, "1\n2\n", "1  \n2\n\n", True),
        ({}, "1\n2", "1\n\n2", False),
        ({}, "1", " 1", False),
        ({}, "15", "15.0", False),
        ({}, "", "0", False),
        ({"tolerance": 1e-3}, "x=1.0 [2e3]", "x=1.0005 [2001]", True),
        ({"tolerance": 1e-3}, "x=1.0", "x=1.002", False),
        ({"tolerance": 1e-3}, "x=1.0", "y=1.0", False),
        ({"tolerance": 1e-3}, "1 2", "1", False),
        ({"tolerance": 1e-3}, "1", "NaN", False),
        ({"shared": True}, "15 true a b 1000000", '15.0\nTrue\n"a b"\n1e+06\n', True),
        ({"tolerance": 1e-9}, "2.5e-05 2.5e-05", "2.5E-5 .000025", True),
        ({"compare": "exact"}, "1 \n", "1 \r\n", True),
        ({"compare": "exact"}, "1 \n", "1\n", False),
        ({"compare": "exact"}, "1\n", "1", False),
        ({"compare": "exact-lines"}, "1\n", "1", True),
        ({"compare": "exact-lines"}, "1\n", "1\n\n", False),
        ({"compare": "characters"}, "1 2\n", " 12", True),
        ({"compare": "values"}, "3 0.1", "0x1.8p+1\n0x1.999999999999ap-4", True),
        ({"shared": True}, "inf -inf nan", "+Inf -Inf NaN", True),
        ({"shared": True}, "true", "1", False),
        ({"shared": True}, "word", "Word", False),
        ({"shared": True}, "1 2", "2 1", False),
        ({"shared": True}, "1 2", "1 2 3", False),
        ({"shared": True}, "9007199254740993", "9007199254740992", False),
        ({"shared": True}, "1", "1e99999999999999999999", False),
        ({"shared": True, "tolerance": 0.1}, "1 a", "1.05\na", True),
    ],
)
def test_outputs(rules, expected, actual, same):
    assert same_output(case(stdout=expected, **rules), actual) is same


@pytest.mark.parametrize(
    ("expected", "outcome", "with_codes", "without"),
    [
        ({}, Outcome(), True, True),
        ({}, Outcome(failed=True), False, False),
        ({}, Outcome(exit_status=3), False, False),
        ({"exit_status": 3}, Outcome(exit_status=3), True, True),
        ({"exit_status": None}, Outcome(exit_status=3), True, True),
        ({"error": "compile-time"}, Outcome("", True, "syntax"), True, True),
        ({"error": "compile-time"}, Outcome("", True, "bad-input"), False, True),
        (
            {"error": "syntax", "line": 2, "other_lines": [9]},
            Outcome("", True, "syntax", 9),
            True,
            True,
        ),
        ({"error": "syntax"}, Outcome(), False, False),
        ({"error": "syntax"}, Outcome(failed=True), False, True),
        ({"error": "syntax"}, Outcome("", True, "syntax", 9), True, True),
        ({"error": "syntax"}, Outcome("", True, "too-large", 9), False, True),
        ({"error": "syntax", "line": 2}, Outcome("", True, "syntax", 9), False, True),
        ({"error": "syntax"}, Outcome("extra", True, "syntax"), False, False),
        ({"error": "syntax"}, Outcome("", True, "syntax", accident="crashed"), False, False),
    ],
)
def test_endings(expected, outcome, with_codes, without):
    assert (not complaints(case(**expected), outcome, True)) is with_codes
    assert (not complaints(case(**expected), outcome, False)) is without


def test_failure_shows_the_program_and_a_diff_for_the_engine_at_fault():
    outcomes = {"interp": Outcome("1\n2\n"), "native": Outcome("1\n\x1b3\n")}
    assert explain(case(stdout="1\n2\n", stdin="5"), outcomes, True).split("\n") == [
        "file.toml:3", "   1 | one", "   2 | two", "input:", "    5", "",
        "on native:", "the output differs",
        "--- expected", "+++ actual", "@@ -1,2 +1,2 @@", " 1", "-2", "+\\x1b3",
    ]  # fmt: skip


def test_long_failure_is_shortened():
    outcome = Outcome("x" * 10**6 + "\n" + "y\n" * 10**5)
    assert len(explain(case(program="z\n" * 10**4), {"interp": outcome}, True)) < 5000


def test_engines_that_disagree_update_nothing():
    updatable = case(updatable=True)
    assert changes_for(updatable, {"a": Outcome("1"), "b": Outcome("1")}, True) == {"stdout": "1"}
    assert changes_for(updatable, {"a": Outcome("1"), "b": Outcome("2")}, True) is None
