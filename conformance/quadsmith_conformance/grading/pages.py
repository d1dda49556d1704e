"""The report that a student gets, and the teacher's page of the class."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Sequence
from functools import cache

import jinja2

from ..case_files.cases import Case
from ..case_files.comparison import tidy_lines
from ..reports.explanation import numbered, shorten
from ..reports.scores import percent
from .assignment import Assignment
from .grades import Grade, points
from .marking import Mark

_SHOWN_FAILURES = 12
_SHOWN_OF_A_TOPIC = 2
_HARDEST_CASES = 15


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        points=points,
        percent=percent,
        numbered=lambda program: "\n".join(numbered(program)),
        excerpt=lambda text: "\n".join(shorten(tidy_lines(text))),
    )
    return environment


def student_page(assignment: Assignment, grade: Grade) -> str:
    failures = list(grade.failures())
    setup = assignment.overrides.get(grade.name, assignment.setup)
    shown = [(setup.conventions.adapt(case), mark) for case, mark in _sample(failures)]
    page = _templates().get_template("student.html")
    return page.render(
        title=assignment.title, grade=grade, shown=shown, more=len(failures) - len(shown)
    )


def _sample(failures: list[tuple[Case, Mark]]) -> list[tuple[Case, Mark]]:
    """The smallest failures, but not so many of one topic that they crowd out the others."""
    seen: Counter[str] = Counter()
    turns = []
    for number, (case, _) in enumerate(failures):
        turns.append((seen[case.topic] // _SHOWN_OF_A_TOPIC, number))
        seen[case.topic] += 1
    return [failures[n] for n in sorted(n for _, n in sorted(turns)[:_SHOWN_FAILURES])]


def class_page(assignment: Assignment, grades: Sequence[Grade], waiting: Sequence[str]) -> str:
    ran = [grade.marks.marks for grade in grades if grade.marks.marks]
    failed = Counter(n for marks in ran for n, mark in enumerate(marks) if mark.complaints)
    hardest = sorted(failed, key=lambda number: (-failed[number], number))[:_HARDEST_CASES]
    scores = [grade.score for grade in grades] or [0]
    page = _templates().get_template("class.html")
    return page.render(
        title=assignment.title,
        topics=assignment.points,
        grades=grades,
        waiting=waiting,
        median=statistics.median(scores),
        mean=statistics.mean(scores),
        ran=len(ran),
        hardest=[(assignment.plan.cases[n], failed[n], n >= assignment.visible) for n in hardest],
    )
