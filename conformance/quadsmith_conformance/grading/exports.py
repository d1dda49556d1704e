"""Grades for other programs: a table for a spreadsheet, and `results.json` for Gradescope."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..case_files.comparison import tidy_lines
from ..reports.explanation import numbered, shorten
from .assignment import Assignment
from .grades import Grade, TopicGrade, points

_FAILURES_OF_A_TOPIC = 3


def grades_csv(assignment: Assignment, grades: Sequence[Grade]) -> str:
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(["submission", *map(_as_text, assignment.points), "score", "max_score"])
    for grade in grades:
        scores = [*(topic.score for topic in grade.topics), grade.score, grade.max_score]
        table.writerow([_as_text(grade.name), *map(points, scores)])
    return text.getvalue()


def _as_text(cell: str) -> str:
    """A spreadsheet would run `=...` as a formula, also after the `;` at which some split."""
    first, *others = cell.split(";")
    return ";".join(
        f"'{part}" if part.lstrip(' "').startswith(("=", "+", "-", "@")) else part
        for part in (first, *others)
    )


def gradescope_json(grade: Grade) -> str:
    """One test for each topic, so that not even the name of a hidden case is in the file."""
    problem = [grade.marks.problem, *grade.marks.log] if grade.marks.problem else []
    results = {
        "score": grade.score,
        "execution_time": round(grade.marks.seconds),
        "output": "\n".join([*problem, *grade.tally.summary()]),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": [_test(grade, topic) for topic in grade.topics],
    }
    return json.dumps(results, indent=2) + "\n"


def _test(grade: Grade, topic: TopicGrade) -> dict[str, Any]:
    tally = topic.tally
    right, total = tally.valid_right + tally.faulty_right, tally.valid + tally.faulty
    lines = [f"{right} of {total} right"]
    if topic.hidden_failures:
        lines.append(f"{topic.hidden_failures} hidden not right")
    for case, mark in islice(grade.failures(topic.topic), _FAILURES_OF_A_TOPIC):
        lines += ["", f"{case.name}: {'; '.join(mark.complaints)}", *numbered(case.program or "")]
        lines += ["input:", *shorten(tidy_lines(case.stdin))] if case.stdin else []
        lines += mark.difference + (["standard error:", *mark.stderr] if mark.stderr else [])
    return {
        "name": topic.topic,
        "score": topic.score,
        "max_score": topic.max_score,
        "status": "passed" if right == total and topic.score == topic.max_score else "failed",
        "output": "\n".join(lines),
        "visibility": "visible",
    }
