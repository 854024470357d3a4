"""Line and bar charts."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, lays_out
from tinypane.render._blocks import Block, Layer, Mark, fill
from tinypane.render._typeset import draw, one_line
from tinypane.render._widgets.meters import accent, titles
from tinypane.render._widgets.strokes import stroke
from tinypane.ui.parts import number_text

MIN_PITCH = 4  # pixels for each point; denser values are averaged


@lays_out(ui.Chart)
def chart(widget: ui.Chart, area: Area) -> list[Block] | None:
    style, colors = area.style, area.colors
    heads = titles(widget, area)
    height = min(area.drawing_height - heads[-1].height - style.halo - 1, style.line * 9 // 2, area.width)
    if style.is_solo or not widget.values or height < style.line * 3 // 2:
        return None
    low, high = min(widget.values), max(widget.values)
    if widget.kind == "bar":
        low, high = min(low, 0), max(high, 0)

    block = Block(height, 0)
    left = 0
    scale = [one_line(number_text(end), style.small) for end in (high, low)]
    if (
        not style.is_compact
        and height > 2 * scale[0].height
        and max(line.width for line in scale) < area.width // 4
    ):
        left = max(line.width for line in scale) + style.halo + 1
        for line, top in zip(scale, (0, height - scale[1].height), strict=True):
            block.marks += draw(line, style.small, colors.muted, left - style.halo - 1 - line.width, top)
    width = area.width - left
    for y in (height - 1,) if style.is_two_tone else (0, height // 2, height - 1):
        block.marks.append(fill(Layer.FILL, colors.border, left, y, width, 1))

    values = _thinned(widget.values, min(width // MIN_PITCH, area.picture_bytes // 12))
    # Halved first, so that the span of two huge values is still a number.
    shares = [(value / 2 - low / 2) / (high / 2 - low / 2) if high > low else 0.5 for value in (*values, 0)]
    zero = min(1.0, max(0.0, shares.pop()))
    if widget.kind == "bar":
        block.marks += _bars(accent(widget, area), shares, zero, left, width, height)
    else:
        pen = 1 if style.is_compact else 2 if style.line < 20 else 3
        pitch = (width - pen) / max(1, len(shares) - 1)
        points = [
            (left + (pen - 1) / 2 + index * pitch, pen + (1 - share) * (height - 1 - 2 * pen))
            for index, share in enumerate(shares)
        ]
        block.marks.append(stroke(accent(widget, area), points, pen))
    return area.labelled(heads, block)


def _thinned(values: list[float], most: int) -> list[float]:
    count = min(len(values), max(1, most))
    runs = [
        values[len(values) * index // count : len(values) * (index + 1) // count] for index in range(count)
    ]
    return [sum(value / len(run) for value in run) for run in runs]


def _bars(color: int, shares: list[float], zero: float, left: int, width: int, height: int) -> list[Mark]:
    pitch = width / len(shares)
    thickness = max(1, min(round(pitch * 0.66), height))
    marks = []
    for index, share in enumerate(shares):
        top, bottom = sorted(round((1 - end) * (height - 1)) for end in (share, zero))
        x = left + round(index * pitch + (pitch - thickness) / 2)
        marks.append(fill(Layer.INK, color, x, top, thickness, bottom - top + 1))
    return marks
