"""The final values of the globals, as JSON with one variable on each line.

An object is written where it is first met. One that is met again has an `"$id"`, and is
`{"$ref": id}` elsewhere. So is one that lies too deep: it follows under `"$objects"`.
"""

from __future__ import annotations

import json
import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from quadsmith_vm.state.arrays import Array, nested_text
from quadsmith_vm.state.heap.views import Instance, identity_of, parts_of

# JSON readers recurse, and a linked list can be millions deep.
_DEEPEST = 30


def variables(stored: Mapping[str, Any]) -> Iterator[str]:
    """Pieces of the document, so that the text of a huge array is never in memory at once."""
    writer = _Writer(_met_twice(stored.values()))
    yield "{"
    for index, (name, value) in enumerate(stored.items()):
        yield f"{',' * (index > 0)}\n  {_json(name)}: "
        yield from writer.value(value, 0)
    if writer.postponed:
        yield ',\n  "$objects": [\n    '
        while writer.postponed:
            yield from writer.opened(writer.postponed.popleft(), 0)
            yield ",\n    " if writer.postponed else "\n  ]"
    yield "\n}\n"


def _met_twice(values: Iterable[Any]) -> set[int]:
    waiting, seen, again = list(values), set[int](), set[int]()
    while waiting:
        value = waiting.pop()
        if (identity := identity_of(value)) and identity in seen:
            again.add(identity)
        else:
            seen.add(identity)
            waiting += filter(identity_of, parts_of(value))
    return again


class _Writer:
    def __init__(self, met_twice: set[int]) -> None:
        self._met_twice = met_twice
        self._ids: dict[int, int] = {}
        self.postponed: deque[Any] = deque()

    def value(self, value: Any, depth: int) -> Iterator[str]:
        identity = identity_of(value)
        is_new = identity not in self._ids
        if identity and is_new and (identity in self._met_twice or depth >= _DEEPEST):
            self._ids[identity] = len(self._ids) + 1
        if identity and is_new and depth >= _DEEPEST:
            self.postponed.append(value)
        elif is_new:
            return self.opened(value, depth)
        return iter([f'{{"$ref": {self._ids[identity]}}}'])

    def opened(self, value: Any, depth: int) -> Iterator[str]:
        number = self._ids.get(identity_of(value))
        label = f'"$id": {number}, ' if number else ""
        if isinstance(value, Instance):
            yield f'{{{label}"$type": {_json(value.type_name)}'
            for name, field in value.fields().items():
                yield f", {_json(name)}: "
                yield from self.value(field, depth + 1)
            yield "}"
        elif isinstance(value, Array):
            yield f'{{{label}"$items": ' if label else ""
            yield from nested_text(value, lambda piece: self._elements(piece, depth + 1), ", ")
            yield "}" if label else ""
        else:
            yield _json(_plain(value))

    def _elements(self, piece: list[Any], depth: int) -> str:
        if not any(isinstance(element, Instance | Array) for element in piece):
            return _json(list(map(_plain, piece)))[1:-1]
        return ", ".join("".join(self.value(element, depth)) for element in piece)


def _plain(value: Any) -> Any:
    """JSON has no numbers for these three, so they are "NaN", "Infinity" and "-Infinity"."""
    if type(value) is float and not math.isfinite(value):
        return json.dumps(value)
    return value if value is None or isinstance(value, int | float | str) else repr(value)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
