"""A help for writing down the addresses that a language's manual uses."""

from __future__ import annotations


def segment(start: int, size: int, types: str) -> dict[str, range]:
    """From `start` on, a run of `size` addresses for each of the types, in the order given."""
    names = enumerate(types.split())
    return {name: range(start + size * n, start + size * (n + 1)) for n, name in names}
