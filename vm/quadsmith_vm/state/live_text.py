"""Counts the characters that variables keep alive, each string once.

A call cannot change its variables while it waits for another. So a count starts from the last one,
and looks only at the frames that have run since. Else a deep recursion would be quadratic.
"""

from __future__ import annotations

from bisect import bisect_left
from typing import Any

Holder = list[Any]


class LiveText:
    def __init__(self) -> None:
        self._frames: list[Holder] = []
        self._texts: dict[int, str] = {}
        self._before: list[tuple[int, int]] = [(0, 0)]
        """For each of the frames: how many texts and characters those before it hold."""

    def count(self, globals_: list[Holder], frames: list[Holder]) -> int:
        known, texts = self._frames, self._texts
        shared = range(min(len(known), len(frames)))
        waited = max(0, bisect_left(shared, True, key=lambda n: known[n] is not frames[n]) - 1)
        number, characters = self._before[waited]
        while len(texts) > number:
            texts.popitem()
        del self._before[waited + 1 :]
        known[waited:] = frames[waited:]
        for frame in frames[waited:]:
            arrays = [item for item in frame[1:] if type(item) is list]
            new = self._new_in([frame, *arrays])
            texts.update(new)
            characters += sum(map(len, new.values()))
            self._before.append((len(texts), characters))
        return characters + sum(map(len, self._new_in(globals_).values()))

    def _new_in(self, holders: list[Holder]) -> dict[int, str]:
        found = {id(item): item for held in holders for item in held if isinstance(item, str)}
        return {key: text for key, text in found.items() if key not in self._texts}
