"""Tables."""

from __future__ import annotations

import re

from tinypane.render._area import Area, lays_out
from tinypane.render._blocks import Block, Layer, fill
from tinypane.render._style import Typeface
from tinypane.render._typeset import clean, draw, measure, wrap
from tinypane.ui.parts import Cells

_NUMBER = re.compile(r"[-+$€£]{0,2}[\d.,]+ ?%?")


@lays_out(Cells)
def table(widget: Cells, area: Area) -> list[Block] | None:
    style, colors = area.style, area.colors
    gap = 4 if style.is_compact else style.padding + style.halo
    head = style.strong if style.is_two_tone and not style.is_compact else style.small
    widths = (
        None if style.is_solo else _widths(widget, area, head, area.width - gap * (len(widget.columns) - 1))
    )
    if widths is None:
        return None
    spare = area.width - sum(widths) - gap * (len(widths) - 1)
    if len(widths) > 1:
        gap += spare // (len(widths) - 1)
    else:
        widths[0] += spare
    is_number = [
        bool(widget.rows) and all(_NUMBER.fullmatch(row[index]) for row in widget.rows if row[index])
        for index in range(len(widths))
    ]
    padding = 0 if style.is_compact else style.padding - 2

    def line_of(cells: list[str], typeface: Typeface, color: int) -> Block:
        columns = [wrap(cell, typeface, width) for cell, width in zip(cells, widths, strict=True)]
        block = Block(max(sum(line.height for line in lines) for lines in columns) + padding + 1, 0)
        x = 0
        for lines, width, is_right in zip(columns, widths, is_number, strict=True):
            top = padding // 2
            for line in lines:
                block.marks += draw(line, typeface, color, x + (width - line.width) * is_right, top)
                top += line.height
            x += width + gap
        return block

    header = line_of(widget.columns, head, colors.muted)
    header.gap, header.is_label = style.gap, True
    rows = [line_of(cells, style.body, area.ink(widget)) for cells in widget.rows]
    if any(block.height > area.height for block in (header, *rows)):
        return None
    thickness = 2 if style.is_two_tone and not style.is_compact else 1
    header.marks.append(fill(Layer.FILL, colors.muted, 0, header.height - thickness, area.width, thickness))
    for block in rows:
        block.header = header
        if not style.is_compact and block is not rows[-1]:
            block.marks.append(fill(Layer.FILL, colors.border, 0, block.height - 1, area.width, 1))
    return [header, *rows]


def _widths(widget: Cells, area: Area, head: Typeface, room: int) -> list[int] | None:
    """Each column as wide as its content, or else at least as wide as its longest word."""
    natural, least = [], []
    for index, name in enumerate(widget.columns):
        texts = [(name, head), *((row[index], area.style.body) for row in widget.rows)]
        natural.append(max(measure(clean(text), face.face) + face.is_doubled for text, face in texts))
        words = (
            measure(word, face.face) + face.is_doubled for text, face in texts for word in clean(text).split()
        )
        least.append(min(natural[-1], max(words, default=0)))
    if sum(least) > room:
        return None
    if sum(natural) <= room:
        return natural
    wanted = sum(natural) - sum(least)
    return [
        low + (room - sum(least)) * (high - low) // wanted for low, high in zip(least, natural, strict=True)
    ]
