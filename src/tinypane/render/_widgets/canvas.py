"""A canvas's shapes, scaled to fit and cut at its edges."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, lays_out
from tinypane.render._blocks import Block, Layer, Mark, Shape, fill, outline, sequence
from tinypane.render._typeset import clean, draw, one_line
from tinypane.render._widgets.pictures import captioned, room_for
from tinypane.render._widgets.strokes import stroke
from tinypane.ui.parts import Shape as Drawn
from tinypane.ui.parts import parse_color

SMALLEST_SCALE = 0.25
BYTES_PER_SHAPE = 24  # with a change of colour


@lays_out(ui.Canvas)
def canvas(widget: ui.Canvas, area: Area) -> list[Block] | None:
    scale = min(1.0, area.width / widget.width, room_for(widget, area) / widget.height)
    if (
        area.style.is_solo
        or scale < SMALLEST_SCALE
        or len(widget.shapes) * BYTES_PER_SHAPE > area.picture_bytes
    ):
        return None
    width, height = max(1, int(widget.width * scale)), max(1, int(widget.height * scale))
    marks = [mark for shape in widget.shapes for mark in _marks(shape, area, scale, width, height)]
    block = Block(height, area.style.gap)
    block.parts.append(((area.width - width) // 2, 0, Block(height, 0, [sequence(marks)])))
    return captioned(widget, area, block)


def _color(name: str, area: Area) -> int:
    colors = area.colors
    if name.startswith("#"):
        return colors.ink if area.style.is_two_tone else parse_color(name)
    return {"ink": colors.ink, "muted": colors.muted, "accent": colors.accent, "paper": area.backdrop}[name]


def _marks(shape: Drawn, area: Area, scale: float, width: int, height: int) -> list[Mark]:
    """Lines and rectangles are cut at the edge; a circle or a text that would cross it is moved inside."""
    color = _color(shape.color, area)
    x, y, *rest = (number * scale for number in shape.numbers)
    if shape.kind == "line":
        ends = _cut_line(x, y, rest[0], rest[1], width - 1, height - 1)
        return [stroke(color, ends, 1)] if ends else []
    if shape.kind == "rectangle":
        left, top = max(0, round(x)), max(0, round(y))
        box = left, top, min(width, round(x + rest[0])) - left, min(height, round(y + rest[1])) - top
        if min(box[2:]) < 1:
            return []
        return [fill(Layer.INK, color, *box) if shape.is_filled else outline(color, *box)]
    if shape.kind == "circle":
        size = max(1, min(round(2 * rest[0]), width, height))
        corner = _inside(x - size / 2, width - size), _inside(y - size / 2, height - size)
        return [(Layer.INK, color, None, Shape.DISC if shape.is_filled else Shape.RING, *corner, size)]
    line = one_line(clean(shape.text).replace("\n", " "), area.style.small)
    if line.width > width or line.height > height:
        return []
    return draw(
        line, area.style.small, color, _inside(x, width - line.width), _inside(y, height - line.height)
    )


def _inside(position: float, most: int) -> int:
    return max(0, min(round(position), most))


def _cut_line(
    x: float, y: float, to_x: float, to_y: float, right: int, bottom: int
) -> list[tuple[float, float]]:
    """Liang and Barsky's clipping."""
    across, down = to_x - x, to_y - y
    start, end = 0.0, 1.0
    for towards, distance in ((-across, x), (across, right - x), (-down, y), (down, bottom - y)):
        if towards < 0:
            start = max(start, distance / towards)
        elif towards > 0:
            end = min(end, distance / towards)
        elif distance < 0:
            return []
    return [(x + across * share, y + down * share) for share in (start, end)] if start <= end else []
