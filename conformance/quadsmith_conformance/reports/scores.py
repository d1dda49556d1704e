"""What a compiler's answers are worth.

A valid program earns a point for the right output. Rejecting a faulty one is easy, since `false`
rejects them all. So a rejection is worth only as much as the compiler tells the two kinds apart:

    worth = 1 - (share of valid programs that it refuses) / (share of faulty ones that it rejects)

That is 1 if it accepts every valid program, 0.75 if it refuses a quarter of them and rejects all
faulty ones, and 0 if it rejects everything or tosses a coin.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Answer(NamedTuple):
    """What counts of one case."""

    is_faulty: bool
    is_right: bool
    is_accepted: bool
    """The program was neither rejected, nor did the compiler crash or hang on it."""


class Tally(NamedTuple):
    valid: int
    valid_right: int
    valid_accepted: int
    faulty: int
    faulty_right: int

    @classmethod
    def of(cls, answers: Iterable[Answer]) -> Tally:
        everything = list(answers)
        valid = [answer for answer in everything if not answer.is_faulty]
        faulty = [answer for answer in everything if answer.is_faulty]
        return cls(
            len(valid),
            sum(answer.is_right for answer in valid),
            sum(answer.is_accepted for answer in valid),
            len(faulty),
            sum(answer.is_right for answer in faulty),
        )

    @property
    def worth_of_a_rejection(self) -> float:
        refused = 1 - self.valid_accepted / self.valid if self.valid else 0.0
        rejected = self.faulty_right / self.faulty if self.faulty_right else 1.0
        return max(0.0, 1 - refused / rejected)

    def share(self, worth: float | None = None) -> float:
        """From 0 to 1. A part of a run is given the `worth` of a rejection in the whole."""
        worth = self.worth_of_a_rejection if worth is None else worth
        return (self.valid_right + worth * self.faulty_right) / (self.valid + self.faulty)

    def summary(self) -> list[str]:
        lines = []
        if self.valid:
            lines.append(
                f"valid programs: {self.valid_right} of {self.valid} right, "
                f"{self.valid_accepted} accepted"
            )
        if self.faulty:
            worth = f", each worth {self.worth_of_a_rejection:.2f}" if self.faulty_right else ""
            lines.append(f"faulty programs: {self.faulty_right} of {self.faulty} rejected{worth}")
        return lines


def percent(share: float) -> str:
    """Only a perfect result shows as 100%."""
    return f"{min(share, 0.999 if share < 1 else 1):.1%}".replace(".0%", "%")
