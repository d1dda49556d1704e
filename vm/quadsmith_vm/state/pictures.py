"""The pictures that built-ins give a run. Nothing is drawn until somebody looks."""

from __future__ import annotations

from collections.abc import Callable

MAX_PICTURES = 100


class Gallery:
    """A loop may plot without end, so only the first pictures are kept."""

    def __init__(self) -> None:
        self.drawings: list[tuple[str, Callable[[], str]]] = []
        self.left_out = 0

    def add(self, name: str, draw: Callable[[], str]) -> None:
        if len(self.drawings) < MAX_PICTURES:
            self.drawings.append((name, draw))
        else:
            self.left_out += 1
