"""Toggles, and the options of a choice."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import (
    Block,
    Color,
    Layer,
    Mark,
    Shape,
    Stop,
    disc,
    fill,
    outline,
    pill,
    sequence,
    when,
)
from tinypane.render._style import WHITE, mix
from tinypane.render._typeset import wrap
from tinypane.render._values import Value
from tinypane.render._widgets.typed import with_complaint
from tinypane.ui.parts import Input

OFF, ON = 1, 2


def _showing(widget: Input, value: Value, cell: int, marks: list[Mark]) -> list[Mark]:
    """Marks that show while the value is this; a disabled input's cannot change."""
    if not widget.disabled:
        return [when(value, cell, marks)]
    return [sequence(marks)] if value.cells == chr(cell) else []


def _row(widget: Input, value: Value, area: Area, height: int, option: int = 0) -> tuple[Block, Color]:
    block = Block(height, area.style.gap)
    if not widget.disabled:
        block.stops.append(Stop(area.across(height), value=value, option=option))
    return block, area.pen(widget, block.stops[0] if block.stops else None)


@lays_out(ui.Toggle)
def toggle(widget: ui.Toggle, area: Area) -> list[Block]:
    style = area.style
    value = Value(widget, area.sheet.text(widget), style.cells)
    label = area.caption(widget, widget.label)
    if style.is_solo:
        block, color = _row(widget, value, area, area.height)
        for cell, word in ((OFF, "[ ] Off"), (ON, "[x] On")):
            lines = wrap(word, style.body, area.width)[:1]
            block.marks += _showing(
                widget, value, cell, draw_lines(lines, style.body, color, 0, 0, area.height)
            )
        return with_complaint(widget, area, [*area.labels(label, area.ink(widget)), block])

    tall = 9 if style.is_compact else style.line + (4 if style.is_touched else 0)
    wide = tall * 2 - 2
    inset = 1 if style.is_compact else 0
    room = area.width - wide - style.padding - 2 * inset
    blocks = []
    for lines in area.fit(wrap(label, style.body, room), style.padding):
        height = area.control_height(lines)
        block, color = _row(widget, value, area, height)
        block.marks += draw_lines(lines, style.body, color, inset, room, height)
        for cell in (OFF, ON):
            marks = _switch(
                widget, area, color, cell == ON, (area.width - wide - inset, (height - tall) // 2, wide, tall)
            )
            block.marks += _showing(widget, value, cell, marks)
        blocks.append(block)
    return with_complaint(widget, area, blocks)


def _switch(
    widget: ui.Toggle, area: Area, pen: Color, is_on: bool, box: tuple[int, int, int, int]
) -> list[Mark]:
    x, y, width, height = box
    colors = area.colors
    if area.style.is_two_tone and not area.style.is_compact:
        # The white rim keeps it visible on the halo, which is as black as it is.
        inner = x + 2, y + 2, width - 4, height - 4
        marks = [*pill(colors.paper, x - 2, y - 2, width + 4, height + 4), *pill(colors.ink, *box)]
        knob = disc(
            colors.paper if is_on else colors.ink, x + 5 + (width - height) * is_on, y + 5, height - 10
        )
        return [*marks, *([] if is_on else pill(colors.paper, *inner)), knob]
    if area.style.is_two_tone:
        if is_on:
            return [outline(pen, *box), fill(Layer.INK, pen, x + width // 2, y, width - width // 2, height)]
        return [outline(pen, *box), outline(pen, x + 2, y + 2, height - 4, height - 4)]
    track = colors.accent if is_on else mix(colors.border, colors.muted, 0.35)
    if widget.disabled:
        track = mix(track, area.backdrop, 0.55)
    return [*pill(track, *box), disc(WHITE, x + 2 + (width - height) * is_on, y + 2, height - 4)]


@lays_out(ui.Choice)
def choice(widget: ui.Choice, area: Area) -> list[Block]:
    style = area.style
    value = Value(widget, area.sheet.text(widget), style.cells)
    size = 9 if style.is_compact else style.line + (style.line + 1) % 2 - 2 * (style.line > 20)
    inset = 1 if style.is_compact and not style.is_solo else 0
    indent = inset + size + (3 if style.is_compact else style.padding)
    blocks: list[Block] = [] if widget.labels else area.paragraph("-", style.body, area.colors.muted)
    room = area.width - indent
    wrapped = [wrap(label, style.body, room) for label in widget.labels]
    is_mirrored = all(lines[0].is_right_to_left for lines in wrapped)
    left = area.width - inset - size if is_mirrored else inset
    for number, label in enumerate(wrapped):
        for lines in area.fit(label, style.padding):
            height = area.control_height(lines)
            if not (style.is_touched or style.is_compact):
                height -= style.halo
            block, color = _row(widget, value, area, height, number)
            block.gap = 1 if style.is_compact else 0
            # Whichever way a label runs, it stays beside its mark.
            x, width = (0, room) if is_mirrored else (indent, max(line.width for line in lines))
            block.marks += draw_lines(lines, style.body, color, x, width, height)
            _radio(widget, value, area, block, color, (left, (height - size) // 2, size), number + 1)
            blocks.append(block)
    labels = area.labels(area.caption(widget, widget.label), area.colors.muted)
    return with_complaint(widget, area, area.labelled(labels, blocks[0]) + blocks[1:])


def _radio(
    widget: ui.Choice,
    value: Value,
    area: Area,
    block: Block,
    pen: Color,
    place: tuple[int, int, int],
    cell: int,
) -> None:
    x, y, size = place
    colors = area.colors
    if area.style.is_two_tone:
        block.marks.append((Layer.INK, pen, None, Shape.RING, x, y, size))
        block.marks += _showing(
            widget, value, cell, [disc(pen, x + size // 4, y + size // 4, size - size // 4 * 2)]
        )
        return
    accent = mix(colors.accent, area.backdrop, 0.55) if widget.disabled else colors.accent
    block.marks.append((Layer.EDGE, mix(colors.border, colors.muted, 0.5), None, Shape.DISC, x, y, size))
    block.marks.append((Layer.FILL, colors.surface, None, Shape.DISC, x + 1, y + 1, size - 2))
    dot = size // 3 + (size // 3 + 1) % 2
    chosen = [
        disc(accent, x, y, size),
        disc(colors.on_accent, x + (size - dot) // 2, y + (size - dot) // 2, dot),
    ]
    block.marks += _showing(widget, value, cell, chosen)
