"""Runs atheris on a front end or on the object loader."""

from __future__ import annotations

import random
import sys
from pathlib import Path

import atheris

OBJECTS = "objects"

_LONGEST_SOURCE, _LONGEST_OBJECT = 2_000, 12_000
_HANG_SECONDS = 20


def fuzz(target: str, seconds: int, folder: Path) -> None:
    """Ends the process. A finding is saved in the folder, and makes the exit status nonzero."""
    # Only what is imported here is instrumented, so this goes before all other use of Quadsmith.
    with atheris.instrument_imports(include=["quadsmith", "quadsmith_vm", "quadsmith_dialects"]):
        import quadsmith
        import quadsmith.plugins.dialect_guessing
        import quadsmith.syntax_errors.search
        from quadsmith.diagnostics.source import Source
        from quadsmith.pipeline.compiled import compile_source
        from quadsmith.pipeline.object_files import save
        from quadsmith.prepared.prepared_dialect import language_of

        from . import targets
        from .corpus import suite_programs
        from .mutators import ObjectMutator, SourceMutator

        dialects = [quadsmith.load_dialect(name) for name in quadsmith.dialect_names()]

    mutate: ObjectMutator | SourceMutator
    if target == OBJECTS:
        programs = [(Source(text), d) for d in dialects for text in suite_programs(d.name)]
        sample = random.Random(0).sample(programs, min(200, len(programs)))
        seeds, longest = [save(compile_source(*program)) for program in sample], _LONGEST_OBJECT
        mutate = ObjectMutator(_mutate_bytes)
    else:
        seeds, longest = [text.encode() for text in suite_programs(target)], _LONGEST_SOURCE
        lexicon = language_of(quadsmith.load_dialect(target)).lexicon
        mutate = SourceMutator(_mutate_bytes, lexicon, seeds)

    def test(data: bytes) -> None:
        _ = targets.try_object(data) if target == OBJECTS else targets.try_source(data, target)

    corpus = folder / target
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        if len(seed) <= longest:
            (corpus / f"seed-{number}").write_bytes(seed)
    flags = {
        "max_total_time": seconds,
        "timeout": _HANG_SECONDS,
        "max_len": longest,
        "artifact_prefix": f"{corpus}-",
        "print_final_stats": 1,
    }
    arguments = [sys.argv[0], str(corpus), *(f"-{name}={value}" for name, value in flags.items())]
    atheris.Setup(arguments, test, custom_mutator=mutate)
    atheris.Fuzz()


def _mutate_bytes(data: bytes, longest: int) -> bytes:
    # Atheris puts the working function under this name only once it runs.
    return bytes(atheris.Mutate(data, longest))
