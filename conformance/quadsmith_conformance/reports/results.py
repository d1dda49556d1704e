"""The results of a run, as a table for people and as JSON for programs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from ..case_files.cases import Case
from .scores import Answer, Tally

REPORT_VERSION = 1


class Status(str, Enum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_APPLICABLE = "not applicable"
    NOT_COVERED = "not covered"


_BRIEFLY = {
    Status.FAILED: "failed",
    Status.NOT_APPLICABLE: "n/a",
    Status.NOT_COVERED: "not covered",
}


class Result(NamedTuple):
    case: Case
    status: Status
    message: str
    seconds: float
    answer: Answer | None = None
    """Only where a command has run."""


def tally_of(results: Sequence[Result]) -> Tally | None:
    answers = [result.answer for result in results if result.answer]
    if all(answer.is_faulty for answer in answers):
        # The valid programs were not selected, but a sample of them has decided each status.
        answers = [
            r.answer._replace(is_right=r.status is Status.PASSED) for r in results if r.answer
        ]
    return Tally.of(answers) if answers else None


def table(results: Sequence[Result]) -> list[str]:
    """The lines of a table of topic by dialect, with each dialect's totals below."""
    dialects = list(dict.fromkeys(result.case.dialect for result in results))
    topics = sorted({(not result.case.shared, result.case.topic) for result in results})
    cells = Counter((r.case.topic, r.case.dialect, r.status) for r in results)
    totals = Counter((r.case.dialect, r.status) for r in results)

    rows = [["topic", *dialects]]
    for topic in dict.fromkeys(topic for _, topic in topics):
        rows.append([topic, *(_cell({s: cells[topic, d, s] for s in Status}) for d in dialects)])
    rows.append([""] * len(rows[0]))
    rows += [[status.value, *(str(totals[d, status]) for d in dialects)] for status in Status]

    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _cell(counts: dict[Status, int]) -> str:
    if not any(counts.values()):
        return "-"
    others = [f"{counts[status]} {word}" for status, word in _BRIEFLY.items() if counts[status]]
    return ", ".join([str(counts[Status.PASSED]), *others])


def to_json(results: Sequence[Result]) -> dict[str, Any]:
    totals = Counter(result.status for result in results)
    tally = tally_of(results)
    return {
        "version": REPORT_VERSION,
        **({"command": tally._asdict() | {"score": round(tally.share(), 4)}} if tally else {}),
        "totals": {status.value: totals[status] for status in Status},
        "cases": [
            {
                "dialect": case.dialect,
                "topic": case.topic,
                "name": case.name,
                "file": case.file,
                "line": case.file_line,
                "status": status.value,
                "seconds": round(seconds, 4),
                "message": message,
            }
            for case, status, message, seconds, _ in results
        ],
    }
