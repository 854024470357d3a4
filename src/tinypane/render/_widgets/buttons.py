"""Buttons, links, a menu's entries and tabs."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import Block, Color, Layer, Mark, Stop, bitmap, fill, outline, sequence
from tinypane.render._coat import Coat, coat_of, is_faint, papered
from tinypane.render._style import mix
from tinypane.render._typeset import Line, wrap
from tinypane.ui.parts import Entries, Tab


def _stop(widget: ui.Button, block: Block, box: tuple[int, int, int, int]) -> Stop | None:
    if widget.disabled:
        return None
    block.stops.append(Stop(box, button=widget))
    return block.stops[-1]


def _inset(area: Area) -> int:
    style = area.style
    return 0 if style.is_solo else style.padding + (1 if style.is_compact else style.halo)


def natural_width(widget: ui.Button, area: Area) -> int:
    lines = wrap(area.caption(widget, widget.label), area.style.body, area.width - 2 * _inset(area))
    return max(line.width for line in lines) + 2 * _inset(area)


@lays_out(ui.Button)
def button(widget: ui.Button, area: Area) -> list[Block]:
    """A label too long for one screenful becomes several buttons that do the same."""
    style = area.style
    if (coat := coat_of(widget, area)) and coat.size and (block := _picture_button(widget, coat, area)):
        return [block]
    lines = wrap(area.caption(widget, widget.label), style.body, area.width - 2 * _inset(area))
    width = max(line.width for line in lines) + 2 * _inset(area)
    width = (
        area.width if area.stretch_to or style.is_solo else min(area.width, max(width, style.line * 11 // 2))
    )
    if style.is_compact and not style.is_solo:
        width = area.width
    return [_button_block(widget, area, group, width) for group in area.fit(lines, style.padding)]


def _picture_button(widget: ui.Button, coat: Coat, area: Area) -> Block | None:
    """At the size that its author gave it, if there is room and memory for that."""
    width, height = coat.size or (0, 0)
    if not (0 < width <= area.width and 0 < height <= area.height):
        return None
    picture = papered(coat.picture, (0, 0, width, height), coat.background, area, Layer.INK)
    block = Block(height, area.style.gap, [fill(Layer.FILL, coat.background, 0, 0, width, height), *picture])
    _stop(widget, block, area.around(0, 0, width, height))
    return block if picture else None


def _coated(coat: Coat, area: Area, width: int, height: int) -> list[Mark]:
    edge = area.colors.border if is_faint(coat.background, area.backdrop) else coat.background
    marks = area.box(edge, coat.background, 0, 0, width, height)
    picture = papered(coat.picture, (1, 1, width - 2, height - 2), coat.background, area, Layer.FILL)
    return [marks[0], sequence([marks[1], *picture], Layer.FILL)] if picture else marks


def _button_block(widget: ui.Button, area: Area, lines: list[Line], width: int) -> Block:
    style, colors = area.style, area.colors
    height = area.control_height(lines)
    block = Block(height, style.gap)
    if isinstance(widget, Tab) and not style.is_solo:
        color = _tab(widget, area, block, width)
    elif style.is_two_tone:
        stop = _stop(widget, block, area.around(0, 0, width, height))
        color = area.pen(widget, stop)
        block.marks += _two_tone_frame(area, widget, width, height)
    else:
        _stop(widget, block, area.around(0, 0, width, height))
        if widget.disabled:
            color = mix(colors.muted, area.backdrop, 0.25)
            block.marks.append(
                area.panel(Layer.FILL, mix(area.backdrop, colors.border, 0.6), 0, 0, width, height)
            )
        elif coat := coat_of(widget, area):
            color = coat.color
            block.marks += _coated(coat, area, width, height)
        elif widget.primary:
            color = colors.on_accent
            block.marks.append(area.panel(Layer.FILL, colors.accent, 0, 0, width, height))
        else:
            color = colors.ink
            block.marks += area.box(colors.border, colors.surface, 0, 0, width, height)
    block.marks += draw_lines(lines, style.body, color, 0, width, height, is_centered=True)
    return block


def _tab(widget: Tab, area: Area, block: Block, width: int) -> Color:
    """Draws a tab's underline, and gives the colour of its label."""
    style, colors = area.style, area.colors
    thickness = 1 if style.is_compact else style.halo
    pen = area.pen(
        widget, _stop(widget, block, (0, 0, width, block.height - thickness - 1 + style.is_compact))
    )
    if widget.is_open:
        block.marks.append(fill(Layer.INK, colors.link, 0, block.height - thickness, width, thickness))
    elif not style.is_compact:
        block.marks.append(fill(Layer.FILL, colors.border, 0, block.height - 1, width, 1))
    if style.is_compact and widget.is_open:
        block.marks.append(outline(colors.ink, 0, 0, width, block.height))
    return pen if style.is_two_tone or widget.disabled else colors.link if widget.is_open else colors.muted


def _two_tone_frame(area: Area, widget: ui.Button, width: int, height: int) -> list[Mark]:
    style, colors = area.style, area.colors
    if widget.disabled:
        return []
    if style.is_solo:
        return [outline(colors.ink, -1, 0, width + 2, height)]
    if style.is_compact:
        return [outline(colors.ink, 0, 0, width, height)]
    # Below the halo, which then fills the button in.
    edge = area.panel(Layer.CARD, colors.ink, 0, 0, width, height)
    return [
        sequence(
            [edge, area.panel(Layer.CARD, colors.paper, 2, 2, width - 4, height - 4)], Layer.CARD_CONTENT
        )
    ]


@lays_out(ui.Link)
def link(widget: ui.Link, area: Area) -> list[Block]:
    style = area.style
    blocks = []
    for lines in area.fit(wrap(area.caption(widget, widget.label), style.body, area.width), style.padding):
        width = max(line.width for line in lines)
        text_height = sum(line.height for line in lines)
        height = area.control_height(lines) if style.is_touched or style.is_compact else text_height + 2
        block = Block(height, style.gap)
        reach = style.halo + 1
        stop = _stop(widget, block, (-reach, 0, width + 2 * reach, height))
        color = area.pen(widget, stop) if style.is_two_tone or not stop else area.colors.link
        if (coat := coat_of(widget, area)) and is_faint(coat.background, area.backdrop):
            color = coat.color
        block.marks += draw_lines(lines, style.body, color, 0, width, height)
        top = (height - text_height) // 2
        for line in lines if stop else ():
            x = width - line.width if line.is_right_to_left else 0
            block.marks.append(fill(Layer.INK, color, x, top + line.ascent + 1, line.width, 1))
            top += line.height
        blocks.append(block)
    return blocks


@lays_out(Entries)
def entries(widget: Entries, area: Area) -> list[Block]:
    style = area.style
    if style.is_solo:
        return [
            block
            for entry in widget.children
            if isinstance(entry, ui.Button)
            for block in button(entry, area)
        ]
    size, arrow = _chevron(style.line)
    blocks: list[Block] = []
    for entry in widget.children:
        assert isinstance(entry, ui.Button)
        inset = 1 if style.is_compact else style.halo
        room = area.width - size - style.padding - 2 * inset
        for lines in area.fit(wrap(area.caption(entry, entry.label), style.body, room), style.padding):
            height = area.control_height(lines)
            block = Block(height, 1 if blocks else style.gap)
            stop = _stop(entry, block, area.across(height))
            color = area.pen(entry, stop)
            block.marks += draw_lines(lines, style.body, color, inset, room, height)
            if stop:
                tall = len(arrow)
                tint = color if style.is_two_tone else area.colors.muted
                block.marks.append(
                    bitmap(tint, area.width - inset - size, (height - tall) // 2, size, tall, arrow)
                )
            if entry is not widget.children[-1] and not style.is_compact:
                block.marks.append(fill(Layer.EDGE, area.colors.border, 0, height, area.width, 1))
            blocks.append(block)
    return blocks


def _chevron(line: int) -> tuple[int, bytes]:
    """The width and the rows of an arrowhead that points right."""
    reach = 3 if line < 15 else 4 if line < 20 else 6
    return reach + 2, bytes(0b11 << min(row, 2 * reach - row) for row in range(2 * reach + 1))
