"""Sliders."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import Block, Color, Layer, Mark, Shape, Stop, disc, fill, outline
from tinypane.render._editors import track_inset
from tinypane.render._style import Typeface, mix
from tinypane.render._typeset import draw, one_line, wrap
from tinypane.render._values import Value
from tinypane.render._widgets.typed import with_complaint


@lays_out(ui.Slider)
def slider(widget: ui.Slider, area: Area) -> list[Block]:
    style, colors = area.style, area.colors
    text = area.sheet.text(widget)
    label = area.caption(widget, widget.label)
    if widget.disabled:
        return area.paragraph(f"{label}: {text}{widget.unit}", style.body, colors.muted)

    typeface = Typeface(style.cells)
    digits = max(len(widget.text_at(end)) for end in (0, widget.steps)) * style.cell_width
    unit = wrap(widget.unit, typeface, area.width)[0]
    if digits + unit.width > area.width - 2 * style.cell_width:
        label, unit = f"{label} ({widget.unit})", one_line("", typeface)
    reading = digits + unit.width

    lines = wrap(label, style.small, area.width - reading - style.padding)
    is_beside = len(lines) == 1 and not style.is_solo
    labels = [] if is_beside else area.labels(label, colors.muted)
    head = area.height if style.is_solo else max(unit.height, lines[0].height if is_beside else 0)
    foot = 0 if style.is_solo else 9 if style.is_compact else style.line + (8 if style.is_touched else 2)
    block = Block(head + foot + style.halo, style.gap)
    value = Value(widget, text, style.cells)
    stop = Stop(area.across(block.height), value=value)
    block.stops.append(stop)
    pen = area.pen(widget, stop)

    if is_beside:
        color = pen if style.is_two_tone else colors.muted
        block.marks += draw_lines(
            lines, style.small, color, 0, area.width - reading - style.padding, head + style.halo
        )
    right = (area.width + reading) // 2 if style.is_solo else area.width
    top = (head + style.halo - unit.height) // 2
    block.marks.append(
        (Layer.INK, pen, style.cells, Shape.NUMBER, right - unit.width, top + unit.ascent, stop)
    )
    block.marks += draw(unit, typeface, pen, right - unit.width, top)
    if style.is_solo:
        frame = outline(pen, -1, 0, area.width + 2, head)
        block.marks.append((Layer.INK, None, None, Shape.WHEN_ADJUSTING, 0, 0, (stop, [frame])))
    else:
        left = stop.box[0] + track_inset(style)
        value.track = max(1, stop.box[2] - 2 * track_inset(style))
        block.marks += _track(area, stop, pen, left, head + foot // 2, value.track)
    return with_complaint(widget, area, area.labelled(labels, block))


def _track(area: Area, stop: Stop, pen: Color, left: int, middle: int, length: int) -> list[Mark]:
    style, colors = area.style, area.colors
    size = 7 if style.is_compact else style.line + (2 if style.is_touched else -2)
    thick = 3 if style.is_compact else 4
    x, y, top = left - size // 2, middle - size // 2, middle - thick // 2
    if style.is_two_tone:
        marks = [outline(pen, left, top, length, thick)]
        tint, knob = pen, [disc(pen, x, y, size)]
        held = [fill(Layer.INK, pen, x, y, size, size)]
    else:
        marks = [fill(Layer.FILL, mix(colors.border, colors.muted, 0.2), left, top, length, thick)]
        tint, knob = colors.accent, [disc(colors.accent, x, y, size)]
        held = [disc(colors.on_accent, x + 3, y + 3, size - 6)]
    knob.append((Layer.INK, None, None, Shape.WHEN_ADJUSTING, 0, 0, (stop, held)))
    marks.append((Layer.INK, tint, None, Shape.TRAIL, left, top, (stop, length, thick)))
    marks.append((Layer.INK, None, None, Shape.KNOB, 0, 0, (stop, length, knob)))
    if style.has_pointer and not style.uses_taps:
        sign, color = style.line // 4 * 2, pen if style.is_two_tone else colors.muted
        marks.append(fill(Layer.INK, color, 0, middle - 1, sign, 2))
        marks.append(fill(Layer.INK, color, area.width - sign, middle - 1, sign, 2))
        marks.append(fill(Layer.INK, color, area.width - sign // 2 - 1, middle - sign // 2, 2, sign))
    return marks
