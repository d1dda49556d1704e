"""A turtle that draws as it walks. It starts facing up, and the run gets its picture at the end."""

from __future__ import annotations

import math
import re

from quadsmith.plugin import Console, Fault, builtin

__all__ = ["TURTLE", "Turtle", "back", "color", "forward", "left", "pen_down", "pen_up", "right"]

_MOST_STEPS = 200_000
_FARTHEST = 1e9
_SIZE = 480


class Turtle:
    """A built-in of yours can take it, and read `x`, `y` and `heading`, in degrees from up."""

    def __init__(self) -> None:
        self.x = self.y = self.heading = 0.0
        self._color = "black"
        self._is_drawing = True
        self._steps = 0
        self._trails: list[tuple[str, list[tuple[float, float]]]] = []

    def _walk(self, console: Console, distance: float) -> None:
        angle, start = math.radians(self.heading), (self.x, self.y)
        # Rounding lets a square close exactly.
        self.x = round(self.x + distance * math.sin(angle), 9) + 0.0
        self.y = round(self.y + distance * math.cos(angle), 9) + 0.0
        if not abs(self.x) + abs(self.y) < _FARTHEST:
            raise Fault("the turtle has left the page")
        if not self._is_drawing:
            return
        if (steps := self._steps + 1) > _MOST_STEPS:
            raise Fault(f"the turtle draws more than {_MOST_STEPS:,} lines", "limit-exceeded")
        self._steps, trails = steps, self._trails
        if not trails:
            console.show("turtle", self._svg)
        if not trails or (trails[-1][0], trails[-1][1][-1]) != (self._color, start):
            trails.append((self._color, [start]))
        trails[-1][1].append((self.x, self.y))

    def _svg(self) -> str:
        xs, ys = zip(*(point for _, trail in self._trails for point in trail), strict=True)
        left, top, width, height = min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)
        scale, lines = _SIZE / (max(width, height) or 1), []
        for shade, trail in self._trails:
            points = " ".join(f"{(x - left) * scale:.2f},{(top - y) * scale:.2f}" for x, y in trail)
            lines.append(f'<polyline stroke="{shade}" points="{points}"/>\n')
        across, down = round(width * scale) + 20, round(height * scale) + 20
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}"'
            f' viewBox="-10 -10 {across} {down}" fill="none" stroke-width="2"'
            ' stroke-linecap="round" stroke-linejoin="round">\n'
            '<rect x="-10" y="-10" width="100%" height="100%" fill="white"/>\n'
            f"{''.join(lines)}</svg>\n"
        )


@builtin
def forward(turtle: Turtle, console: Console, distance: int | float) -> None:
    """Walks ahead."""
    turtle._walk(console, distance)


@builtin
def back(turtle: Turtle, console: Console, distance: int | float) -> None:
    """Walks backward, without turning."""
    turtle._walk(console, -distance)


@builtin
def right(turtle: Turtle, degrees: int | float) -> None:
    """Turns clockwise."""
    if not math.isfinite(degrees):
        raise Fault(f"the turtle cannot turn by {degrees} degrees")
    turtle.heading = (turtle.heading + degrees % 360) % 360


@builtin
def left(turtle: Turtle, degrees: int | float) -> None:
    """Turns anticlockwise."""
    right.function(turtle, -degrees)


@builtin(name="penUp")
def pen_up(turtle: Turtle) -> None:
    """From now on the turtle leaves no trail."""
    turtle._is_drawing = False


@builtin(name="penDown")
def pen_down(turtle: Turtle) -> None:
    """The turtle leaves a trail again."""
    turtle._is_drawing = True


@builtin
def color(turtle: Turtle, name: str) -> None:
    """Changes the pen's colour to one such as `red` or `#00aa77`."""
    from matplotlib.colors import CSS4_COLORS

    if name.lower() not in CSS4_COLORS and not re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", name):
        raise Fault(f"`{name[:40]}` is no colour", notes=["write one such as `red` or `#00aa77`"])
    turtle._color = name.lower()


TURTLE = [forward, back, right, left, pen_up, pen_down, color]
