"""Headings, paragraphs, notices and rules."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import Block, Layer, fill
from tinypane.render._style import mix
from tinypane.render._typeset import wrap


@lays_out(ui.Heading)
def heading(widget: ui.Heading, area: Area) -> list[Block]:
    blocks = area.labels(widget.text, area.ink(widget), area.style.strong if area.cards else area.style.title)
    if blocks and not area.style.is_compact:
        blocks[0].gap += area.style.halo
    return blocks


@lays_out(ui.Text)
def text(widget: ui.Text, area: Area) -> list[Block]:
    style = area.style
    typeface = {"body": style.body, "strong": style.strong, "muted": style.small, "large": style.large}[
        widget.style
    ]
    color = area.colors.muted if widget.style == "muted" else area.ink(widget)
    if widget.color is not None and not (style.is_two_tone or widget.disabled):
        color = widget.color
    return area.paragraph(widget.text, typeface, color, widget.align)


@lays_out(ui.Notice)
def notice(widget: ui.Notice, area: Area) -> list[Block] | None:
    style, colors = area.style, area.colors
    if style.is_solo:
        return None
    color = colors.danger if widget.is_error else colors.link
    indent = style.padding + style.halo + 1
    blocks = []
    for lines in area.fit(wrap(widget.text, style.body, area.width - indent - style.padding), style.padding):
        height = min(area.height, sum(line.height for line in lines) + style.padding)
        marks = draw_lines(
            lines, style.body, area.ink(widget), indent, area.width - indent - style.padding, height
        )
        if not style.is_two_tone:
            marks.append(fill(Layer.EDGE, mix(colors.surface, color, 0.14), 0, 0, area.width, height))
        marks.append(fill(Layer.FILL, color, 0, 0, max(2, style.halo + 1), height))
        blocks.append(Block(height, style.gap, marks))
    return blocks


@lays_out(ui.Divider)
def divider(widget: ui.Divider, area: Area) -> list[Block]:
    if area.style.is_solo:
        return []
    return [Block(1, area.style.gap, [fill(Layer.FILL, area.colors.border, 0, 0, area.width, 1)])]
