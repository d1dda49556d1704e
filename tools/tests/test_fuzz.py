"""Short, seeded runs of what tools/fuzz does at length."""

import random

import pytest

import quadsmith
from quadsmith.prepared.prepared_dialect import language_of

from ..fuzz.corpus import suite_programs
from ..fuzz.error_lines import trials
from ..fuzz.mutators import SourceMutator
from ..fuzz.targets import try_source

each_dialect = pytest.mark.parametrize(
    "dialect", ["stat", "tensor", "text", "giga", "maurco", "sysy", "chocopy", "tiger"]
)


@each_dialect
def test_one_wrong_token_is_one_error_on_its_line(dialect):
    results = list(trials(dialect, "suite", 100, seed=2))
    assert sum(trial.is_hit for trial in results) >= 95
    assert sum(len(trial.errors) == 1 for trial in results) >= 95


@each_dialect
def test_a_damaged_source_gives_errors_or_runs(dialect):
    chance = random.Random(1)

    def change_a_byte(data, longest):
        return data.replace(bytes([chance.choice(data)]), chance.randbytes(1), 1)

    seeds = [text.encode() for text in suite_programs(dialect)]
    mutate = SourceMutator(
        change_a_byte, language_of(quadsmith.load_dialect(dialect)).lexicon, seeds
    )
    compiled = [try_source(mutate(chance.choice(seeds), 2000, n), dialect) for n in range(150)]
    assert 0 < sum(compiled) < 150
