"""The output folder of `tk grade`, which also remembers what is graded already.

grades.csv, index.html              for the teacher
NAME/report.html, results.json      to hand back
.marks/NAME.json                    with a digest of all that the marks depend on
"""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from .assignment import Assignment, Setup
from .exports import grades_csv, gradescope_json
from .grades import Grade
from .marking import Marks
from .pages import class_page, student_page
from .submissions import digest

_MARKS_VERSION = 1


class Gradebook:
    def __init__(self, folder: Path, assignment: Assignment, paths: Mapping[str, Path]) -> None:
        self.folder = folder
        self.assignment = assignment
        self.paths = paths
        self.grades: dict[str, Grade] = {}
        # Where a case lies does not change its marks.
        cases = _digest([vars(c) | {"file": "", "file_line": 0} for c in assignment.plan.cases])
        self._digests = {
            name: _digest([_MARKS_VERSION, cases, self.setup(name), digest(path)])
            for name, path in paths.items()
        }
        for name in paths:
            if marks := self._recalled(name):
                self._hand_back(name, marks)

    @property
    def waiting(self) -> list[str]:
        return [name for name in self.paths if name not in self.grades]

    def setup(self, name: str) -> Setup:
        return self.assignment.overrides.get(name, self.assignment.setup)

    def enter(self, name: str, marks: Marks) -> Grade:
        kept = {"version": _MARKS_VERSION, "digest": self._digests[name], "marks": marks}
        _write(self._marks_file(name), json.dumps(kept, default=vars))
        self._hand_back(name, marks)
        return self.grades[name]

    def write_summaries(self) -> None:
        grades = [self.grades[name] for name in self.paths if name in self.grades]
        _write(self.folder / "grades.csv", grades_csv(self.assignment, grades))
        _write(self.folder / "index.html", class_page(self.assignment, grades, self.waiting))

    def _hand_back(self, name: str, marks: Marks) -> None:
        grade = self.grades[name] = Grade(name, self.assignment, marks)
        _write(self.folder / name / "report.html", student_page(self.assignment, grade))
        _write(self.folder / name / "results.json", gradescope_json(grade))

    def _marks_file(self, name: str) -> Path:
        return self.folder / ".marks" / f"{name}.json"

    def _recalled(self, name: str) -> Marks | None:
        try:
            kept = json.loads(self._marks_file(name).read_bytes())
            return Marks.from_json(kept["marks"]) if kept["digest"] == self._digests[name] else None
        except (OSError, ValueError, LookupError, TypeError):
            return None


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=vars, sort_keys=True).encode()).hexdigest()


def _write(path: Path, text: str) -> None:
    """An interruption leaves the old file or the new one, never a half."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(".draft")
    draft.write_bytes(text.encode(errors="replace"))
    os.replace(draft, path)
