"""A picture from a run."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from ..diagnostics.errors import PluginError, blame


class Picture:
    """`name` says what it shows, as `histogram`, and `svg` is the drawing."""

    def __init__(self, name: str, draw: Callable[[], str]) -> None:
        self._name = name
        self._draw = draw

    @property
    def name(self) -> str:
        return self._name

    @cached_property
    def svg(self) -> str:
        try:
            svg = self._draw()
        except MemoryError:
            raise
        except Exception as error:
            raise PluginError(f"cannot draw the picture `{self.name}`: {blame(error)}") from error
        if not isinstance(svg, str) or "<svg" not in svg:
            raise PluginError(f"the function that draws `{self.name}` must give the text of an SVG")
        return svg

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Picture {self.name}>"
