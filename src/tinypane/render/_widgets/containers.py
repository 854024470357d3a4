"""Rows, columns, cards and dialogs."""

from __future__ import annotations

from itertools import groupby

from tinypane import ui
from tinypane.render._area import Area, lays_out
from tinypane.render._blocks import Block, Layer, outline, split, stack
from tinypane.render._widgets.buttons import natural_width
from tinypane.render._widgets.typed import complaint
from tinypane.ui.parts import Input, Tab, TabStrip, Typed

# A card inside more than this many others, or a column narrower than so many lines, gives way.
MAX_CARDS = 2
MIN_COLUMN_LINES = 5


@lays_out(ui.Row)
def row(widget: ui.Row | TabStrip, area: Area) -> list[Block] | None:
    style, children = area.style, widget.children
    if style.is_solo or len(children) < 2:
        return None
    buttons = [child for child in children if isinstance(child, ui.Button)]
    if len(buttons) == len(children):
        return _flow(buttons, area)
    gap = max(style.gap, 3)
    for is_tight in () if style.is_compact else (False, True):
        fixed = [_fixed_width(child, area, is_tight) for child in children]
        share = (area.width - gap * (len(children) - 1) - sum(fixed)) // max(1, fixed.count(0))
        if share >= MIN_COLUMN_LINES * style.line:
            widths = [width or share for width in fixed]
            return _side_by_side(children, widths, area, gap) or _stacked(children, area)
    return _stacked(children, area)


lays_out(TabStrip)(row)


def _stacked(children: list[ui.Widget], area: Area) -> list[Block]:
    """Words stay with what stood beside them, an icon with its words, and buttons with each other."""
    first, second = children[:2]
    if (
        isinstance(first, ui.Icon)
        and not first.caption
        and type(second) is ui.Text
        and second.style == "body"
    ):
        children = [first.changed(caption=str(second.text)), *children[2:]]
    blocks: list[Block] = []
    for are_buttons, group in groupby(children, lambda child: isinstance(child, ui.Button)):
        members = list(group)
        for widget in [ui.Row(*members)] if are_buttons else members:
            own = area.lay_out([widget])
            if not blocks and len(children) > 1 and isinstance(widget, ui.Text | ui.Icon):
                for block in own:
                    block.is_label = True
            blocks += own
    return blocks


def _fixed_width(widget: ui.Widget, area: Area, is_tight: bool) -> int:
    """In a tight row, a button takes only what its label and a finger need."""
    if is_tight and isinstance(widget, ui.Button):
        return max(natural_width(widget, area), area.style.control_height)
    return area.style.line * 3 // 2 if isinstance(widget, ui.Icon) and not widget.caption else 0


def _flow(buttons: list[ui.Button], area: Area) -> list[Block]:
    """As many buttons in each line as fit, sharing its width."""
    gap = 0 if isinstance(buttons[0], Tab) else max(area.style.gap, 2)
    lines: list[list[tuple[ui.Button, int]]] = [[]]
    for button in buttons:
        width = natural_width(button, area)
        if lines[-1] and sum(used + gap for _, used in lines[-1]) + width > area.width:
            lines.append([])
        lines[-1].append((button, width))
    blocks = []
    for line in lines:
        members, widths = [button for button, _ in line], [width for _, width in line]
        room = area.width - gap * (len(line) - 1)
        if max(widths) * len(line) <= room:
            widths = [0] * len(line)
        extra, odd = divmod(room - sum(widths), len(line))
        widths = [width + extra + (index < odd) for index, width in enumerate(widths)]
        blocks += _side_by_side(list(members), widths, area, gap) or area.lay_out(members)
    return blocks


def _side_by_side(children: list[ui.Widget], widths: list[int], area: Area, gap: int) -> list[Block] | None:
    def column(child: ui.Widget, width: int, height: int) -> Block:
        inner = area.inner(width)
        inner.stretch_to = height
        inner.picture_bytes //= len(children)
        return stack(inner.lay_out([child]))

    columns = [column(child, width, 1) for child, width in zip(children, widths, strict=True)]
    # A validation message hangs below the row, so that its box stays in line with the others.
    hanging = [
        _message_height(child, area.inner(width)) for child, width in zip(children, widths, strict=True)
    ]
    bottom = max(part.height - below for part, below in zip(columns, hanging, strict=True))
    block = Block(bottom + max(hanging), area.style.gap)
    if block.height > area.height:
        return None
    x = 0
    for child, width, part, below in zip(children, widths, columns, hanging, strict=True):
        if isinstance(child, ui.Card) and part.height < bottom:
            part = column(child, width, bottom)
        spare = bottom - (part.height - below)
        is_control = isinstance(child, ui.Button | Typed)  # their boxes line up, whatever their labels
        block.parts.append(
            (x, 0 if isinstance(child, ui.Column) else spare if is_control else spare // 2, part)
        )
        x += width + gap
    return [block]


def _message_height(widget: ui.Widget, area: Area) -> int:
    return sum(line.gap + line.height for line in complaint(widget, area)) if isinstance(widget, Input) else 0


@lays_out(ui.Card)
def card(widget: ui.Card, area: Area) -> list[Block] | None:
    """A card that is higher than a screenful goes on in a second card."""
    style, colors = area.style, area.colors
    padding = style.padding + style.halo
    if style.is_compact or area.cards >= MAX_CARDS or area.height < 2 * (padding + style.control_height):
        return None
    inner = area.inner(area.width - 2 * padding, area.height - 2 * padding)
    inner.cards += 1
    inner.backdrop = colors.surface
    title = inner.labels(widget.title, area.ink(widget), style.strong)
    content = title + _below(title, widget.children, inner)
    blocks = []
    for run in split(content, inner.height):
        body = stack(run)
        height = max(body.height + 2 * padding, area.stretch_to)
        block = Block(height, style.gap)
        if area.cards:
            block.marks.append(outline(colors.border, 0, 0, area.width, height))
        else:
            block.marks.append(area.panel(Layer.CARD_EDGE, colors.border, 0, 0, area.width, height))
            block.marks.append(area.panel(Layer.CARD, colors.surface, 1, 1, area.width - 2, height - 2))
        block.parts.append((padding, padding, body))
        blocks.append(block)
    return blocks


def _below(title: list[Block], widgets: list[ui.Widget], area: Area) -> list[Block]:
    """The first is made lower if that lets it share a screenful with the title."""
    style = area.style
    room = area.height - stack(title).height - style.gap
    if not title or room < style.control_height + style.line:
        return area.lay_out(widgets)
    first = area.inner(area.width, room).lay_out(widgets[:1])
    return first + area.lay_out(widgets[1:])


@lays_out(ui.Dialog)
def dialog(widget: ui.Dialog, area: Area) -> list[Block] | None:
    width = min(area.width - 2 * area.style.padding, 22 * area.style.line)
    cards = card(widget, area.inner(width))
    if cards is None:
        return None
    blocks = []
    for part in cards:
        blocks.append(Block(part.height, part.gap))
        blocks[-1].parts.append(((area.width - width) // 2, 0, part))
    return blocks
