"""Turns a submission's marks into points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..case_files.cases import Case
from ..reports.scores import Answer, Tally
from ..runners.candidate import GIVEN_UP
from .assignment import Assignment
from .marking import Mark, Marks


class TopicGrade(NamedTuple):
    topic: str
    score: float
    max_score: float
    tally: Tally
    hidden_failures: int


class Grade:
    def __init__(self, name: str, assignment: Assignment, marks: Marks) -> None:
        self.name = name
        self.marks = marks
        self._assignment = assignment
        cases = assignment.plan.cases
        self._pairs = list(zip(cases, marks.marks or [Mark([GIVEN_UP])] * len(cases), strict=True))
        self.tally = self._tally(None)
        self.topics = [self._topic(topic, points) for topic, points in assignment.points.items()]
        self.score = round(sum(topic.score for topic in self.topics), 2)
        self.max_score = round(sum(topic.max_score for topic in self.topics), 2)

    def failures(self, topic: str | None = None) -> Iterator[tuple[Case, Mark]]:
        """Those that ran and that the student may see, the smallest program first."""
        for case, mark in self._pairs[: self._assignment.visible]:
            if mark.complaints not in ([], [GIVEN_UP]) and topic in (None, case.topic):
                yield case, mark

    def _tally(self, topic: str | None) -> Tally:
        return Tally.of(
            Answer(case.error is not None, not mark.complaints, mark.is_accepted)
            for case, mark in self._pairs
            if topic in (None, case.topic)
        )

    def _topic(self, topic: str, points: float) -> TopicGrade:
        tally = self._tally(topic)
        score = points * tally.share(self.tally.worth_of_a_rejection)
        hidden = self._pairs[self._assignment.visible :]
        failed = sum(bool(mark.complaints) for case, mark in hidden if case.topic == topic)
        return TopicGrade(topic, round(score, 2), round(points, 2), tally, failed)


def points(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
