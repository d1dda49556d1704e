"""A trace, replayed, must come to what the run itself came to."""

import pytest

import quadsmith
from quadsmith_conformance.pytest_session.planning import make_plan
from quadsmith_tools.playground import jobs
from quadsmith_tools.playground.tracing import recorder
from quadsmith_tools.playground.workers import Link

LIMITS = quadsmith.Limits(max_memory=1 << 20, max_output=1 << 20)


def record(dialect, source, stdin="", **where):
    printed = bytearray()
    answer = jobs.trace(
        jobs.Submission(dialect, source, stdin, LIMITS, **where), Link(printed.extend, bytes)
    )
    return answer, printed.decode()


def replayed_globals(trace):
    cells = {}
    for step in trace["prelude"] + trace["steps"]:
        cells |= {(number, offset): value for number, offset, value, _ in step.get("writes", [])}
    offsets = range(trace["elements"])
    return {
        variable["name"]: [cells.get((number, offset), variable["initial"]) for offset in offsets]
        for number, variable in enumerate(trace["variables"])
        if variable["segment"] == "global"
    }


@pytest.mark.parametrize(
    "dialect", ["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"]
)
def test_the_steps_of_the_suite_add_up_to_the_output_the_globals_and_the_error(
    dialect, monkeypatch
):
    monkeypatch.setattr(recorder, "MAX_STEPS", 1000)
    cases = [c for c in make_plan(dialects=[dialect]).cases if c.program and len(c.program) < 2000]
    compared = 0
    for case in cases:
        answer, printed = record(dialect, case.program, case.stdin)
        if answer["status"] not in ("ok", "run-error"):
            continue
        trace, compared = answer["trace"], compared + 1
        assert "".join(step.get("output", "") for step in trace["steps"]) == printed, case.name
        if answer["status"] == "ok":
            replayed = replayed_globals(trace).values()
            for variable, values in zip(answer["globals"], replayed, strict=True):
                head = variable["values"][: len(values)]
                if variable["kind"] == "reference" or variable.get("shared"):
                    continue
                assert values[: len(head)] == head, case.name
        elif len(trace["steps"]) > 1:
            failing = trace["quads"][trace["steps"][-1]["quad"]]
            assert failing["line"] == answer["diagnostics"][0]["line"], case.name
    assert compared > 50


def test_a_trace_is_bounded_in_steps():
    answer, _ = record("giga", "module m { main { while (true) { } } }")
    assert (answer["status"], len(answer["trace"]["steps"])) == ("cut", 20_000)


def test_a_trace_is_bounded_in_writes():
    source = "Program p; var int a[5000]; var int b[5000]; main() { while (true) { a = b; } }"
    answer, _ = record("stat", source)
    writes = sum(len(step.get("writes", [])) for step in answer["trace"]["steps"])
    assert (answer["status"], writes) == ("cut", 100_000)
