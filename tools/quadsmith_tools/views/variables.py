"""The final values of the globals, as JSON with one variable on each line."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from itertools import accumulate
from operator import mul
from typing import Any

from quadsmith_vm.state.arrays import Array

_CHUNK = 10_000


def variables(stored: Mapping[str, Any]) -> Iterator[str]:
    """Pieces of the document, so that the text of a huge array is never in memory at once."""
    yield "{"
    for index, (name, value) in enumerate(stored.items()):
        yield f"{',' * (index > 0)}\n  {_json(name)}: "
        yield from _array(value) if isinstance(value, Array) else [_json(_plain(value))]
    yield "\n}\n"


def _array(array: Array[Any]) -> Iterator[str]:
    """Nested lists, without recursion: a row begins wherever its size divides the offset."""
    elements, width = array.elements(), array.shape[-1]
    sizes = list(accumulate(reversed(array.shape), mul))
    for row in range(0, array.size, width):
        yield ", " * (row > 0) + "[" * sum(row % size == 0 for size in sizes)
        for start in range(row, row + width, _CHUNK):
            chunk = elements[start : min(start + _CHUNK, row + width)]
            yield ", " * (start > row) + _json(list(map(_plain, chunk)))[1:-1]
        yield "]" * sum((row + width) % size == 0 for size in sizes)


def _plain(value: Any) -> Any:
    """JSON has no numbers for these three, so they are "NaN", "Infinity" and "-Infinity"."""
    return json.dumps(value) if type(value) is float and not math.isfinite(value) else value


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
