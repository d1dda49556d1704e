"""Describes objects on the heap as they come into sight or change."""

from __future__ import annotations

from typing import Any

from quadsmith_vm.state.heap.views import Instance, identity_of

from ...views.values import spell_briefly
from ..values import Data, text_of

_MOST_CELLS = 16
_MOST_AT_ONCE = 100


class Objects:
    def __init__(self) -> None:
        self._known: dict[int, Data] = {}
        self._numbers: dict[int, int] = {}

    def number(self, value: object) -> int:
        """Objects count from 1, in the order in which they are met. Any other value has 0."""
        identity = identity_of(value)
        return identity and self._numbers.setdefault(identity, len(self._numbers) + 1)

    def cell(self, value: object) -> Data | str | None:
        """A reference names its object, and any other value is text."""
        return {"object": number} if (number := self.number(value)) else text_of(value)

    def news(self, values: list[Any], thoroughly: bool = False) -> dict[int, Data]:
        """Those of the objects that have changed, with the unseen ones that they lead to.

        A built-in may have changed any that it can reach, so after one, look `thoroughly`.
        """
        waiting = {number: value for value in values if (number := self.number(value))}
        news, queue = {}, list(waiting)
        for number in queue:
            value = waiting[number]
            is_record = isinstance(value, Instance)
            parts = value.fields() if is_record else dict(enumerate(value.elements(_MOST_CELLS)))
            cells = [
                [str(label), self.cell(part) if identity_of(part) else spell_briefly(part, "nil")]
                for label, part in parts.items()
            ]
            more = 0 if is_record else value.size - len(cells)
            described = {"type": value.type_name, "cells": cells, "more": more}
            if described != self._known.get(number):
                news[number] = self._known[number] = described
            for part in parts.values():
                inner = self.number(part)
                is_new = inner and inner not in waiting and (thoroughly or inner not in self._known)
                if is_new and len(queue) < _MOST_AT_ONCE:
                    waiting[inner] = part
                    queue.append(inner)
        return news
