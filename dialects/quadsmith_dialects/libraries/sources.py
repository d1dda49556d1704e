"""Where a program's numbers come from: chance, and input of unknown length."""

from __future__ import annotations

from quadsmith.plugin import Console, builtin

__all__ = ["SOURCES", "has_input", "random", "seed"]


class _Chance:
    """The generator of one run. Python promises to keep its sequence for an int seed."""

    def __init__(self) -> None:
        from random import Random

        self.generator = Random(0)


@builtin
def seed(chance: _Chance, n: int) -> None:
    """Starts `random()` on the sequence that belongs to `n`. A run begins with that of 0."""
    # Python would give `-n` the sequence of `n`.
    chance.generator.seed(n % 2**64)


@builtin
def random(chance: _Chance) -> float:
    """The next pseudo-random number, at least 0 and less than 1."""
    return chance.generator.random()


@builtin(name="hasInput")
def has_input(console: Console) -> bool:
    """Whether anything but white space is left to read."""
    return console.has_token()


SOURCES = [seed, random, has_input]
