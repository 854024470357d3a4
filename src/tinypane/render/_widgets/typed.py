"""Boxes that the visitor types into."""

from __future__ import annotations

from tinypane import ui
from tinypane.render._area import Area, draw_lines, lays_out
from tinypane.render._blocks import Block, Layer, Mark, Shape, Stop, fill, stack, when
from tinypane.render._coat import coat_of
from tinypane.render._editors import keypad_geometry, strip_geometry
from tinypane.render._style import Typeface
from tinypane.render._typeset import draw, measure, one_line, wrap
from tinypane.render._values import Value
from tinypane.ui.parts import Input, Typed
from tinypane.wire.profile import Library

MAX_OUTPUT_LINES = 4  # a longer text is left to the server


def complaint(widget: Input, area: Area) -> list[Block]:
    """An input's validation message."""
    message = area.sheet.errors.get(widget.field)
    if not message or widget.disabled:
        return []
    text = f"! {message}" if area.style.is_two_tone else message
    blocks = area.paragraph(text, area.style.small, area.colors.danger)
    blocks[0].gap = max(1, area.style.halo)
    return blocks


def with_complaint(widget: Input, area: Area, blocks: list[Block]) -> list[Block]:
    after = complaint(widget, area)
    if after and area.style.is_solo:
        return [*blocks[:-1], *after, blocks[-1]]  # a screenful after the box would go unread
    blocks[-1].is_label = bool(after)
    return blocks + after


@lays_out(Typed)
def typed(widget: Typed, area: Area) -> list[Block]:
    style, colors = area.style, area.colors
    text = area.sheet.text(widget)
    if isinstance(widget, ui.Output) and Library.TBOL in style.profile.libraries:
        # The device may write a longer text than this one, and cannot make room for it.
        columns = max(1, (area.width - 2 * style.padding) // style.cell_width)
        widget = widget.changed(lines=min(-(-widget.likely_length // columns), MAX_OUTPUT_LINES))
    value = Value(widget, text, style.cells)
    label = f"{widget.label} ({widget.hint})" if widget.hint and style.is_compact else widget.label
    label_color = colors.ink if style.is_two_tone else colors.muted
    if widget.disabled or not value.is_editable:
        return with_complaint(widget, area, _as_words(widget, text, area, colors.muted))

    left = _label_column(area, label, widget)
    block = _box(widget, value, area, left)
    if isinstance(widget, ui.Output) and (
        len(value.cells) > value.capacity or (value.columns and value.foreign)
    ):
        words = _as_words(widget, text, area, colors.ink)  # no one could scroll it
        return with_complaint(widget, area, words)
    if style.uses_keypad:
        block.stops[0].editor = editor(widget, block.stops[0], area)
    if left:
        block.marks += draw_lines(
            wrap(label, style.small, left), style.small, label_color, 0, left, block.height
        )
        return with_complaint(widget, area, [block])
    return with_complaint(widget, area, area.labelled(area.labels(label, label_color), block))


def _as_words(widget: Typed, text: str, area: Area, color: int) -> list[Block]:
    style, colors = area.style, area.colors
    blocks = area.paragraph(("*" * len(text) if widget.secret else text) or "-", style.body, color)
    labels = area.labels(
        area.caption(widget, widget.label), colors.ink if style.is_two_tone else colors.muted
    )
    return area.labelled(labels, blocks[0]) + blocks[1:]


def _label_column(area: Area, label: str, widget: Typed) -> int:
    """On a low screen short labels stand beside their boxes, in one column for the whole page."""
    style = area.style
    if style.is_solo or style.height >= 200 or widget.lines > 1 or not label.isprintable() or not label:
        return 0
    if area.width < style.body_width:
        return 0
    face, most = style.small.face, area.width * 2 // 5 - style.padding
    if measure(label, face) > most or area.width - most < 8 * style.cell_width:
        return 0
    others = (measure(other.label, face) for other in area.sheet.inputs.values() if isinstance(other, Typed))
    return max(measure(label, face), *(width for width in others if width <= most), 0) + style.padding + 1


def _box(widget: Typed, value: Value, area: Area, left: int) -> Block:
    style, colors = area.style, area.colors
    line = row_height(value, area)
    rows = max(1, min(widget.lines, _most_rows(area, line)))
    height = (
        area.height
        if style.is_solo
        else min(area.height, max(style.control_height, line + 2) + (rows - 1) * line)
    )
    width = area.width - left
    inset = 0 if style.is_solo else style.padding + (2 if style.is_compact else 0)
    if style.is_solo and style.uses_picker:
        width = strip_geometry(style).left - style.body_left
    columns = max(1, (width - 2 * inset) // style.cell_width)

    block = Block(height, style.gap)
    is_output = isinstance(widget, ui.Output)
    if is_output and rows > 1:
        value.capacity, value.columns = rows * columns, columns
        value.cells = "".join(line.ljust(columns) for line in _lines(value.cells, columns)).rstrip(" ")
    elif is_output:
        value.capacity = min(value.capacity, columns)
    stop = Stop(area.around(left, 0, width, height), value=value)
    stop.takes_focus = not is_output
    block.stops.append(stop)
    border = colors.danger if widget.field in area.sheet.errors else colors.border
    if is_output or style.is_solo:
        block.marks.append(fill(Layer.INK, colors.border, left, height - 1, width, 1))
    elif style.is_compact:
        # The halo fills all of the box but this, and so shows as a thick frame.
        block.marks.append(fill(Layer.FILL, colors.paper, left + 3, 1, width - 6, height - 2))
        block.marks.append((Layer.INK, colors.ink, None, Shape.OUTLINE, left, 0, (width, height)))
    else:
        coat = coat_of(widget, area)
        block.marks += area.box(border, coat.background if coat else colors.surface, left, 0, width, height)
    top = (height - rows * line) // 2 + (line - style.cells.height) * 3 // 4
    block.marks.append(cells(stop, area, left + inset, top, columns, rows))
    if widget.hint and not style.is_compact and len(widget.hint) <= columns:
        face = Typeface(style.cells)
        block.marks.append(
            when(value, 0, draw(one_line(widget.hint, face), face, colors.muted, left + inset + 1, top))
        )
    return block


def _lines(cells: str, columns: int) -> list[str]:
    from textwrap import wrap

    return wrap(cells, columns, replace_whitespace=False, break_on_hyphens=False)


def row_height(value: Value, area: Area) -> int:
    face = area.style.cells
    if not value.foreign or area.style.is_solo:
        return face.height
    return max(face.height, wrap(value.foreign.replace("\n", ""), Typeface(face), 1 << 20)[0].height)


def cells(stop: Stop, area: Area, x: int, top: int, columns: int, rows: int) -> Mark:
    assert stop.value
    line = row_height(stop.value, area)
    coat = coat_of(stop.value.widget, area)
    return (
        Layer.INK,
        coat.color if coat else area.colors.ink,
        area.style.cells,
        Shape.CELLS,
        x,
        top,
        (stop, columns, rows, line),
    )


def _most_rows(area: Area, line: int) -> int:
    style = area.style
    if style.is_solo:
        return 1
    height = area.height - style.small.face.height - style.halo
    if style.uses_picker:  # the strip must fit above the box or below it
        height = min(height, style.height - 2 * strip_geometry(style).height)
    return 1 + (height - max(style.control_height, line + 2)) // line


def editor(widget: Typed, stop: Stop, area: Area) -> list[Mark]:
    """The label and the box again, in the room that the keypad leaves."""
    style, colors = area.style, area.colors
    assert stop.value
    top, line = keypad_geometry(style).top, row_height(stop.value, area)
    margin = min(style.margin, max(1, (top - line - 4) // 2))
    width = style.width - 2 * style.margin
    labels = area.inner(width).labels(widget.label, colors.muted)[:1]
    if not labels or stack(labels).height + line + 6 + margin > top:
        labels = []
    y = (margin // 2 + labels[0].height) if labels else margin
    rows = max(1, min(widget.lines, (top - y - margin // 2 - 4) // line))
    height = min(top - y - margin // 2, style.control_height + (rows - 1) * line)
    marks = [
        (*mark[:4], mark[4] + style.margin, mark[5] + margin // 2, mark[6])
        for block in labels
        for mark in block.marks
    ]
    coat = coat_of(widget, area)
    marks += area.box(
        colors.accent, coat.background if coat else colors.surface, style.margin, y, width, height
    )
    columns = (width - 2 * style.padding) // style.cell_width
    return [
        *marks,
        cells(stop, area, style.margin + style.padding, y + (height - rows * line) // 2, columns, rows),
    ]
