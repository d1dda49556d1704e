"""Measures how often a syntax error points at the line of the mistake, or at the next.

Each trial deletes one token of a program, doubles it, or swaps it with the one after it. A trial
that leaves the syntax right does not count.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

import quadsmith
from quadsmith.parsing.lexicon import Lexeme
from quadsmith.prepared.prepared_dialect import language_of

from .corpus import example_programs, suite_programs

CORPORA = {"suite": suite_programs, "examples": example_programs}

CHANGES: dict[str, Callable[[str, Lexeme, Lexeme], str]] = {
    "delete": lambda text, a, _: f"{text[: a.start]} {text[a.end :]}",
    "double": lambda text, a, _: f"{text[: a.end]} {text[a.start :]}",
    # The spaces keep two words from becoming one.
    "swap": lambda text, a, b: (
        f"{text[: a.start]} {b.text} {text[a.end : b.start]} {a.text} {text[b.end :]}"
    ),
}


class Trial(NamedTuple):
    change: str
    line: int
    source: str
    errors: list[quadsmith.Diagnostic]

    @property
    def is_hit(self) -> bool:
        return self.errors[0].line in (self.line, self.line + 1)


def trials(dialect: str, corpus: str, count: int, seed: int) -> Iterator[Trial]:
    chance, programs = random.Random(f"{seed} {dialect}"), CORPORA[corpus](dialect)
    lexicon = language_of(quadsmith.load_dialect(dialect)).lexicon
    while count and programs:
        text, change = chance.choice(programs), chance.choice(list(CHANGES))
        tokens = [token for token in lexicon.scan(text) if token.kind != "comment"]
        at = chance.randrange(len(tokens) - (change == "swap"))
        source = CHANGES[change](text, tokens[at], tokens[(at + 1) % len(tokens)])
        if errors := [d for d in quadsmith.check(source, dialect) if d.code == "syntax"]:
            count -= 1
            yield Trial(change, text.count("\n", 0, tokens[at].start) + 1, source, errors)


def report(dialects: list[str], corpus: str, count: int, seed: int, show_misses: bool) -> None:
    columns = [*CHANGES, "all", "one error"]
    tried: Counter[tuple[str, str]] = Counter()
    good: Counter[tuple[str, str]] = Counter()
    for dialect in dialects:
        for trial in trials(dialect, corpus, count, seed):
            is_single = len(trial.errors) == 1
            results = {trial.change: trial.is_hit, "all": trial.is_hit, "one error": is_single}
            for row in (dialect, "all"):
                tried.update((row, column) for column in results)
                good.update((row, column) for column in results if results[column])
            if show_misses and not (trial.is_hit and is_single):
                print(f"{dialect}: {trial.change} on line {trial.line}\n{trial.source}")
                print(*(error.render() for error in trial.errors), sep="\n", end="\n\n")
    print(f"{'':10}" + "".join(f"{column:>11}" for column in columns))
    for row in (*dialects, "all"):
        shares = [good[row, column] / max(1, tried[row, column]) for column in columns]
        print(f"{row:10}" + "".join(f"{share:>11.1%}" for share in shares))
