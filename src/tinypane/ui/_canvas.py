"""Drawing of one's own."""

from __future__ import annotations

from typing import NamedTuple, Self

from tinypane.ui._image import Captioned
from tinypane.ui._theme import parse_color
from tinypane.ui._widget import words

THEME_COLORS = ("ink", "muted", "accent", "paper")


class Shape(NamedTuple):
    kind: str
    numbers: tuple[float, ...]
    color: str
    is_filled: bool = False
    text: str = ""


class Canvas(Captioned):
    """Shapes in `width` by `height` pixels, scaled down where the screen is smaller.

    A colour is "ink", "muted", "accent", "paper" or "#rrggbb". Each method returns the canvas.
    """

    def __init__(self, width: int, height: int, caption: object = "", *, disabled: bool = False) -> None:
        if width < 1 or height < 1:
            raise ValueError("a Canvas is at least 1 by 1")
        self.width = width
        self.height = height
        self.caption = words(caption)
        self.disabled = disabled
        self.shapes: list[Shape] = []

    def line(self, x1: float, y1: float, x2: float, y2: float, color: str = "ink") -> Self:
        return self._add(Shape("line", (x1, y1, x2, y2), color))

    def rectangle(
        self, x: float, y: float, width: float, height: float, color: str = "ink", *, fill: bool = False
    ) -> Self:
        return self._add(Shape("rectangle", (x, y, width, height), color, fill))

    def circle(self, x: float, y: float, radius: float, color: str = "ink", *, fill: bool = False) -> Self:
        return self._add(Shape("circle", (x, y, radius), color, fill))

    def text(self, x: float, y: float, text: object, color: str = "ink") -> Self:
        """One line, with its top left corner at (x, y)."""
        return self._add(Shape("text", (x, y), color, text=str(text)))

    def _add(self, shape: Shape) -> Self:
        if shape.color not in THEME_COLORS:
            parse_color(shape.color)
        if not all(abs(number) < 1e6 for number in shape.numbers):
            raise ValueError(f"a Canvas cannot draw at {shape.numbers}")
        self.shapes.append(shape)
        return self
