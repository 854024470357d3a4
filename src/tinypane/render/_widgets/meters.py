"""Progress bars and gauges."""

from __future__ import annotations

from math import cos, radians, sin

from tinypane import ui
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import Block, Layer, Mark, fill, outline, pill, sequence
from tinypane.render._style import mix
from tinypane.render._typeset import draw, wrap
from tinypane.render._widgets.strokes import stroke

SWEEP, STEP = 240, 8  # degrees of a gauge's dial, and of each straight piece of it


def titles(widget: ui.Progress | ui.Gauge | ui.Chart, area: Area) -> list[Block]:
    """The label on the left, and the reading on the right."""
    style = area.style
    color = area.colors.muted
    reading = wrap(widget.reading, style.body, area.width)
    room = area.width - reading[0].width - style.padding
    label = wrap(widget.label, style.small, max(room, style.line))
    if len(label) > 1 or len(reading) > 1 or label[0].width > room:
        return area.labels(widget.label, color) + area.labels(widget.reading, area.ink(widget), style.body)
    height = max(label[0].height, reading[0].height)
    block = Block(height, style.gap, draw_lines(label, style.small, color, 0, room, height))
    block.marks += draw_lines(reading, style.body, area.ink(widget), area.width - reading[0].width, 0, height)
    block.is_label = True
    return [block]


def accent(widget: ui.Widget, area: Area) -> int:
    return area.colors.muted if widget.disabled else area.colors.accent


@lays_out(ui.Progress)
def progress(widget: ui.Progress | ui.Gauge, area: Area) -> list[Block] | None:
    style = area.style
    if style.is_solo:
        return None
    height = 7 if style.is_compact else style.line // 2 | 1
    if style.is_two_tone:
        length = round((area.width - 4) * widget.share)
        marks = [outline(area.colors.ink, 0, 0, area.width, height)]
        marks.append(fill(Layer.INK, area.colors.ink, 2, 2, length, height - 4))
    else:
        marks = pill(area.colors.border, 0, 0, area.width, height)
        if widget.share:
            marks += pill(
                accent(widget, area), 0, 0, height + round((area.width - height) * widget.share), height
            )
    return area.labelled(titles(widget, area), Block(height, 0, [sequence(marks)]))


@lays_out(ui.Gauge)
def gauge(widget: ui.Gauge, area: Area) -> list[Block] | None:
    style = area.style
    diameter = min(area.width, style.line * (20 if style.height >= 400 else 15) // 2, area.height * 3 // 4)
    pen = max(3, diameter // 11) | 1
    hollow = diameter - 2 * pen - 6
    faces = (style.large, style.title, style.strong, style.small)
    fitting = [(face, lines) for face in faces if len(lines := wrap(widget.reading, face, hollow)) == 1]
    label = wrap(widget.label, style.small, area.width)
    if style.is_compact or diameter < 4 * style.line or not fitting or len(label) > 1:
        return progress(widget, area)

    typeface, (reading,) = fitting[0]
    middle, radius = (area.width - 1) / 2, (diameter - pen) / 2
    centre = (diameter - 1) / 2

    def arc(color: int, share: float, size: int) -> Mark:
        # Every arc has the same corners, so that the track does not show beside the reading.
        degrees = [*range(0, max(1, round(share * SWEEP)), STEP), share * SWEEP]
        angles = (radians(degree - SWEEP / 2) for degree in degrees)
        return stroke(
            color, [(middle + radius * sin(angle), centre - radius * cos(angle)) for angle in angles], size
        )

    track = (
        arc(area.colors.ink, 1, 2)
        if style.is_two_tone
        else arc(mix(area.backdrop, area.colors.border, 0.9), 1, pen)
    )
    dial = diameter * 3 // 4 + pen // 2 + 1
    block = Block(dial + (label[0].height if widget.label else 0), style.gap)
    block.marks.append(sequence([track, arc(accent(widget, area), widget.share, pen)]))
    block.marks += draw(
        reading,
        typeface,
        area.ink(widget),
        (area.width - reading.width) // 2,
        (diameter - reading.height) // 2,
    )
    block.marks += draw(label[0], style.small, area.colors.muted, (area.width - label[0].width) // 2, dial)
    return [block] if block.height <= area.height else progress(widget, area)
