"""Mutations that know the shape of the input. Changed bytes alone seldom get past a parser."""

from __future__ import annotations

import random
from collections.abc import Callable
from contextlib import suppress

from quadsmith.parsing.lexicon import Lexicon
from quadsmith_vm.ir.object_file import seal
from quadsmith_vm.state.decoding import decode

from .damage import damaged

MutateBytes = Callable[[bytes, int], bytes]

_ODD_NUMBERS = ["0", "1", "0.0", "268435455", "268435456", "9223372036854775807", "9" * 400 + ".0"]


class SourceMutator:
    def __init__(self, mutate_bytes: MutateBytes, lexicon: Lexicon, seeds: list[bytes]) -> None:
        self._mutate_bytes = mutate_bytes
        self._lexicon = lexicon
        self._lines = sorted({line for seed in seeds for line in decode(seed).split("\n")})
        self._words = {
            "keyword": sorted(lexicon.keywords),
            "symbol": sorted(lexicon.symbols),
            "number": _ODD_NUMBERS,
        }

    def __call__(self, data: bytes, longest: int, seed: int) -> bytes:
        chance, text = random.Random(seed), decode(data)
        if not text.strip() or chance.random() < 0.2:
            return self._mutate_bytes(data, longest)
        change = self._change_token if chance.random() < 0.7 else self._change_line
        return change(text, chance).encode()[:longest]

    def _change_token(self, text: str, chance: random.Random) -> str:
        tokens = list(self._lexicon.scan(text))
        old, start = chance.choice(tokens), chance.randrange(len(tokens))
        choices = [
            chance.choice([token.text for token in tokens if token.kind == old.kind]),
            chance.choice(self._words.get(old.kind, _ODD_NUMBERS)),
            " ".join(token.text for token in tokens[start : start + chance.randint(0, 6)]),
        ]
        return text[: old.start] + chance.choice(choices) + text[old.end :]

    def _change_line(self, text: str, chance: random.Random) -> str:
        lines = text.split("\n")
        at = chance.randrange(len(lines))
        new = [chance.choice(chance.choice([lines, self._lines]))] * chance.randint(0, 1)
        lines[at : at + chance.randint(0, 1)] = new
        return "\n".join(lines)


class ObjectMutator:
    def __init__(self, mutate_bytes: MutateBytes) -> None:
        self._mutate_bytes = mutate_bytes

    def __call__(self, data: bytes, longest: int, seed: int) -> bytes:
        chance = random.Random(seed)
        if chance.random() < 0.8:
            # An input that is too broken to be edited as data is edited as bytes.
            with suppress(Exception):
                return damaged(data, chance)[:longest]
        if chance.random() < 0.2:
            return self._mutate_bytes(data, longest)
        return seal(self._mutate_bytes(data.partition(b"\n")[2].rstrip(), longest))[:longest]
