"""The room in which widgets are laid out, and the choice of a layout for each."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

from tinypane import ui
from tinypane.render._blocks import Block, Color, Layer, Mark, Shape, Stop, fill, outline
from tinypane.render._style import Style, Typeface
from tinypane.render._typeset import Line, draw, wrap
from tinypane.ui.parts import Native, Sheet, shallow_copy

Layout = Callable[[Any, "Area"], list[Block] | None]  # None: this device cannot show it
AnyLayout = TypeVar("AnyLayout", bound=Layout)

_layouts: dict[type, Layout] = {}
# Most pages draw no graphics, so their layouts are loaded on first use.
_LAZY_MODULES = {
    "Progress": "meters",
    "Gauge": "meters",
    "Chart": "chart",
    "Cells": "table",
    "Image": "pictures",
    "Icon": "pictures",
    "QRCode": "pictures",
    "Canvas": "canvas",
    "Slider": "slider",
}


def lays_out(kind: type) -> Callable[[AnyLayout], AnyLayout]:
    def register(layout: AnyLayout) -> AnyLayout:
        _layouts[kind] = layout
        return layout

    return register


@cache
def _layout_of(kind: type) -> Layout:
    for base in kind.__mro__:
        if base.__name__ in _LAZY_MODULES:
            import_module(f"tinypane.render._widgets.{_LAZY_MODULES[base.__name__]}")
        if base in _layouts:
            return _layouts[base]
    return lambda widget, area: None


class Area:
    """No block may be higher than `height`, and no picture may take more than `picture_bytes`."""

    def __init__(self, style: Style, sheet: Sheet, height: int, picture_bytes: int) -> None:
        self.style = style
        self.colors = style.colors
        self.sheet = sheet
        self.width = style.body_width
        self.height = height
        self.picture_bytes = picture_bytes
        self.backdrop = style.colors.paper
        self.cards = 0  # how many lie around it
        self.stretch_to = 0  # the height that a card or a button's width should fill, in a row

    def inner(self, width: int, height: int | None = None) -> Area:
        area = shallow_copy(self)
        area.width, area.height, area.stretch_to = width, self.height if height is None else height, 0
        return area

    @property
    def drawing_height(self) -> int:
        """A picture leaves a line of a compact screen free, so that a title never stands alone."""
        return self.height - (self.style.control_height + 1 if self.style.is_compact else 0)

    def draw(self, widget: ui.Widget) -> list[Block] | None:
        """None if only its fallback can be shown."""
        return _layout_of(type(widget))(widget, self)  # type: ignore[arg-type]

    def lay_out(self, widgets: Iterable[ui.Widget]) -> list[Block]:
        blocks: list[Block] = []
        for widget in widgets:
            assert isinstance(widget, Native)
            own = self.draw(widget)
            if own is None:
                simpler = widget.fallback()
                own = self.lay_out(
                    part.changed(disabled=True) if widget.disabled and isinstance(part, Native) else part
                    for part in simpler
                )
            blocks += own
        return blocks

    def paragraph(self, text: str, typeface: Typeface, color: Color, align: str = "left") -> list[Block]:
        blocks = [self.line(line, typeface, color, align) for line in wrap(text, typeface, self.width)]
        blocks[0].gap = self.style.gap
        return blocks

    def line(self, line: Line, typeface: Typeface, color: Color, align: str = "left") -> Block:
        spare = max(0, self.width - line.width)
        x = spare // 2 if align == "center" else spare if (align == "right") != line.is_right_to_left else 0
        height = self.height if self.style.is_solo else line.height
        return Block(height, 0, draw(line, typeface, color, x, (height - line.height) // 2))

    def labels(self, text: str, color: int, typeface: Typeface | None = None) -> list[Block]:
        """Lines that stay with the block after them."""
        blocks = self.paragraph(text, typeface or self.style.small, color) if text else []
        for block in blocks:
            block.is_label = True
        return blocks

    def labelled(self, labels: list[Block], block: Block) -> list[Block]:
        block.gap = max(1, self.style.halo) if labels else self.style.gap
        return [*labels, block]

    def fit(self, lines: list[Line], spare: int = 0) -> list[list[Line]]:
        """A control's label in groups, each of which fits one screenful with this much to spare."""
        if len(lines) == 1:
            return [lines]
        count = (
            1 if self.style.is_solo else max(1, (self.height - spare) // max(line.height for line in lines))
        )
        return [lines[start : start + count] for start in range(0, len(lines), count)]

    def control_height(self, lines: list[Line]) -> int:
        """Of a control with these lines of label."""
        style = self.style
        if style.is_solo:
            return self.height
        text = sum(line.height for line in lines)
        return min(self.height, max(style.control_height, text + (2 if style.is_compact else style.padding)))

    def caption(self, widget: ui.Widget, text: str) -> str:
        """Without a grey to draw it in, a disabled control's label stands in brackets."""
        return f"({text})" if widget.disabled and self.style.is_two_tone and text else text

    def ink(self, widget: ui.Widget) -> int:
        return self.colors.muted if widget.disabled else self.colors.ink

    def pen(self, widget: ui.Widget, stop: Stop | None) -> Color:
        """The colour for what is drawn straight on the halo."""
        return stop if stop and self.style.is_two_tone and not self.style.is_solo else self.ink(widget)

    def panel(self, layer: Layer, color: int, x: int, y: int, width: int, height: int) -> Mark:
        is_round = self.style.corner and min(width, height) > 2 * len(self.style.corner)
        return layer, color, None, Shape.PANEL if is_round else Shape.FILL, x, y, (width, height)

    def box(self, border: int, color: int, x: int, y: int, width: int, height: int) -> list[Mark]:
        if self.style.is_compact:
            return [
                fill(Layer.FILL, color, x + 1, y + 1, width - 2, height - 2),
                outline(border, x, y, width, height),
            ]
        return [
            self.panel(Layer.EDGE, border, x, y, width, height),
            self.panel(Layer.FILL, color, x + 1, y + 1, width - 2, height - 2),
        ]

    def around(self, x: int, y: int, width: int, height: int) -> tuple[int, int, int, int]:
        """The box of a stop whose halo shows as a ring."""
        halo = self.style.halo
        return x - halo, y - halo, width + 2 * halo, height + 2 * halo

    def across(self, height: int) -> tuple[int, int, int, int]:
        """The box of a stop whose halo shows as a bar."""
        reach = self.style.halo + (self.style.padding // 4)
        return -reach, 0, self.width + 2 * reach, height


def draw_lines(
    lines: list[Line],
    typeface: Typeface,
    color: Color,
    x: int,
    width: int,
    height: int,
    is_centered: bool = False,
) -> list[Mark]:
    """In the middle of this height."""
    marks: list[Mark] = []
    top = (height - sum(line.height for line in lines)) // 2
    for line in lines:
        spare = max(0, width - line.width)
        indent = spare // 2 if is_centered else spare if line.is_right_to_left else 0
        marks += draw(line, typeface, color, x + indent, top)
        top += line.height
    return marks
