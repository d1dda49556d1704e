"""What the evaluator must know of each language. It is stated here, not asked of the dialect."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import quadsmith
from quadsmith_conformance.neutral.phrasebook import phrasebook_of

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


@dataclass(frozen=True)
class Language:
    name: str
    int_bits: int = 64
    wraps: bool = False
    float_bits: int = 64
    ieee_division: bool = False
    starts_unset: bool = False
    checks_target_last: bool = False
    """An assignment evaluates its index and its value before it checks the index."""
    value_first: bool = False
    prints_shortest_of_32_bits: bool = False

    @cached_property
    def book(self):
        folder = EXAMPLES / self.name
        return phrasebook_of(quadsmith.load_dialect(folder if folder.exists() else self.name))


LANGUAGES = (
    Language("stat", ieee_division=True),
    Language("tensor", ieee_division=True),
    Language("text", starts_unset=True),
    Language("giga"),
    Language("maurco"),
    Language("sysy", 32, True, 32, ieee_division=True, checks_target_last=True),
    Language("chocopy", 32, True, value_first=True),
    Language("tiger", checks_target_last=True),
    Language("pascal", 32),
    Language(
        "mocha",
        32,
        True,
        32,
        ieee_division=True,
        checks_target_last=True,
        prints_shortest_of_32_bits=True,
    ),
)
