"""A page's blocks, dealt out over screenfuls, with the title bar and the means of paging."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import tinypane.render._widgets  # noqa: F401
from tinypane import ui
from tinypane.caching import profile_cache
from tinypane.render._area import Area, draw_lines
from tinypane.render._blocks import Block, Layer, Mark, Stop, bitmap, fill, split, stack
from tinypane.render._coat import Wallpaper, papered
from tinypane.render._looks import looks
from tinypane.render._style import BLACK, Style, Typeface, mix
from tinypane.render._typeset import Line, one_line, wrap
from tinypane.render._wording import centered
from tinypane.ui.parts import Section, Sheet, Typed

NOWHERE = (-99, -99, 9, 9)  # the box of a stop that has no halo
MAX_KEPT_INPUTS = 256
DRAWINGS = (ui.Gauge, ui.Chart, ui.Image, ui.QRCode, ui.Canvas)


class Screen:
    """One screenful: marks with the offset of their block, and stops with their box on the screen."""

    __slots__ = ("marks", "stops")

    def __init__(self, block: Block, x: int, y: int) -> None:
        self.marks: list[tuple[int, int, list[Mark]]] = []
        self.stops: list[tuple[Stop, tuple[int, int, int, int]]] = []
        self._place(block, x, y)
        if not any(stop.takes_focus for stop, _ in self.stops):
            self.stops.append((Stop(NOWHERE), NOWHERE))

    def _place(self, block: Block, x: int, y: int) -> None:
        if block.marks:
            self.marks.append((x, y, block.marks))
        for stop in block.stops:
            left, top, width, height = stop.box
            self.stops.append((stop, (x + left, y + top, width, height)))
        for left, top, part in block.parts:
            self._place(part, x + left, y + top)


class Layout(NamedTuple):
    style: Style
    common: list[Mark]  # on every screenful
    screens: list[Screen]
    body: range  # the rows of pixels between the title bar and the pager
    has_pager: bool = False
    is_whole: bool = True  # no other section comes before or after
    section: Section = Section()
    is_placed: bool = False  # where its author put things, in their colours


def paginate(
    sheet: Sheet, style: Style, picture_bytes: int, share: float = 1, wallpaper: Wallpaper | None = None
) -> Layout:
    """`share` below 1 fills only that much of each screenful, so that it takes less memory."""
    widgets = list(sheet.widgets)
    is_dialog = bool(widgets) and isinstance(widgets[-1], ui.Dialog) and not style.is_compact
    paper = (
        mix(style.colors.paper, BLACK, 0.45) if is_dialog and not style.is_two_tone else style.colors.paper
    )
    common = [fill(Layer.PAPER, paper, 0, 0, style.profile.width, style.profile.height)]
    if wallpaper and not style.is_two_tone:  # where no text could be read over it
        whole = Area(style, sheet, style.height, picture_bytes // 2)
        common += papered(wallpaper, (0, 0, style.width, style.height), paper, whole, Layer.CARD_EDGE)
    title = _take_title(widgets, sheet, style)
    bar = _title_bar(*title, style, common) if title else 0
    top = bar + (0 if style.is_compact else style.gap)
    blocks = _take_compact_title(widgets, style)

    def deal(bottom: int) -> list[list[Block]]:
        height = (
            style.height
            if style.is_solo
            else max(int((bottom - top) * share), _least_height(style, bottom - top))
        )
        return split(_lay_out(blocks, widgets, Area(style, sheet, height, picture_bytes)), height)

    bottom = style.height - (0 if style.is_compact else style.halo)
    runs = deal(bottom) if sheet.is_whole or not style.has_pager else []
    has_pager = style.has_pager and len(runs) != 1
    if has_pager:
        bottom = pager_top(style) - style.halo
        runs = deal(bottom)
        common += _pager(style)

    screens = []
    for number, run in enumerate(runs):
        body = stack(run)
        screens.append(
            Screen(body, style.body_left, top + ((bottom - top - body.height) // 2 if is_dialog else 0))
        )
        if len(runs) > 1 and not style.is_solo:
            position = _position(style, number, len(runs), bar, sheet.is_whole)
            screens[-1].marks.append((0, 0, position))
    return Layout(style, common, screens, range(bar, bottom + 1), has_pager, sheet.is_whole, sheet.section)


def _lay_out(title: list[Block], widgets: list[ui.Widget], area: Area) -> list[Block]:
    """Boxes and toggles cost the most to lay out, and seldom change with the rest of their page."""
    sheet, blocks = area.sheet, list(title)
    keeps = not sheet.scripts and len(sheet.inputs) <= MAX_KEPT_INPUTS
    labels = tuple(box.label for box in sheet.inputs.values() if isinstance(box, Typed))  # share a column
    for widget in _without_columns(widgets):
        if keeps and isinstance(widget, Typed | ui.Toggle) and not widget.disabled:
            kept = _kept_blocks(area.style, area.height, labels, looks([widget], sheet, []))
            kept[:] = kept or area.lay_out([widget])
            blocks += kept
        else:
            own = area.lay_out([widget])
            blocks += (_is_drawing(widget) and _squeezed(widget, own, blocks, area)) or own
    return blocks


def _without_columns(widgets: list[ui.Widget]) -> Iterator[ui.Widget]:
    for widget in widgets:
        if type(widget) is ui.Column:
            yield from _without_columns(widget.children)
        else:
            yield widget


def _is_drawing(widget: ui.Widget) -> bool:
    if isinstance(widget, ui.Row):
        return all(isinstance(child, ui.Gauge | ui.Chart | ui.Progress) for child in widget.children)
    return isinstance(widget, DRAWINGS)


def _squeezed(widget: ui.Widget, own: list[Block], before: list[Block], area: Area) -> list[Block] | None:
    """A smaller drawing, where its own would leave the first screenful nearly empty."""
    if not 0 < len(before) <= 2:
        return None
    room = area.height - stack(before).height - area.style.gap
    if room < area.height // 2 or stack(own).height <= room:
        return None
    if isinstance(widget, ui.Row) and (len(own) > 1 or room < 3 * area.style.line):
        return None  # a chart in it would give way to its latest value
    smaller = area.inner(area.width, room).draw(widget)
    if not smaller or stack(smaller).height > room:
        return None
    is_hard_to_scan = isinstance(widget, ui.QRCode) and 2 * smaller[0].height <= own[0].height
    return None if is_hard_to_scan else smaller


@profile_cache(2)
def _kept_blocks(*key: Hashable) -> list[Block]:
    return []


def pager_top(style: Style) -> int:
    return style.height - (style.control_height * 5 // 6 if style.is_touched else style.line + 4)


def _least_height(style: Style, most: int) -> int:
    return min(most, style.control_height + style.line + style.halo + 4)


def _take_title(widgets: list[ui.Widget], sheet: Sheet, style: Style) -> tuple[list[Line], Typeface] | None:
    """The page's first heading, if a bar can hold it. Later sections repeat it."""
    source = widgets if sheet.section.list < 0 else list(sheet.page.widgets)
    index = _title_index(source)
    heading = source[index] if source else None
    if style.is_compact or not isinstance(heading, ui.Heading):
        return None
    typeface = style.title
    lines = wrap(heading.text, typeface, style.body_width)
    if len(lines) > 1:
        typeface = style.strong
        lines = wrap(str(heading.text), typeface, style.body_width)  # other words might not need this face
        if len(lines) > 1 and sum(line.height for line in lines) > style.height // 7:
            return None
    del source[index]
    return (lines, typeface) if heading.text else None


def _title_bar(lines: list[Line], typeface: Typeface, style: Style, marks: list[Mark]) -> int:
    colors = style.colors
    words = max(sum(line.height for line in lines), style.title.face.height)
    height = words + style.padding * (2 if style.height >= 400 else 1) + 2
    marks.append(fill(Layer.FILL, colors.accent, 0, 0, style.width, height))
    marks += draw_lines(lines, typeface, colors.on_accent, style.body_left, style.body_width, height)
    return height


def _take_compact_title(widgets: list[ui.Widget], style: Style) -> list[Block]:
    """A compact screen cannot spare a bar on every screenful, so its title is only the first block."""
    if not style.is_compact or style.is_solo:
        return []
    if widgets and isinstance(widgets[-1], ui.Dialog):  # it has no frame here, so it is a page like any other
        widgets[-1:] = widgets[-1].fallback()
    index = _title_index(widgets)
    heading = widgets[index] if widgets else None
    if not isinstance(heading, ui.Heading):
        return []
    typeface = style.body if style.strong.is_doubled else style.strong  # doubling blurs so small a font
    lines = wrap(centered(heading.text), typeface, style.body_width)
    height, ink = sum(line.height for line in lines), style.colors.ink
    if len(lines) > 1 and height > style.height // 2:
        return []
    del widgets[index]
    marks = draw_lines(lines, typeface, ink, 0, style.body_width, height, is_centered=True)
    return [Block(height + 2, 0, [*marks, fill(Layer.INK, ink, 0, height, style.body_width, 1)])]


def _title_index(widgets: list[ui.Widget]) -> int:
    return 1 if len(widgets) > 1 and isinstance(widgets[0], ui.Notice) else 0


def _pager(style: Style) -> list[Mark]:
    top, colors = pager_top(style), style.colors
    reach = 4 if style.line < 16 else 6
    rows = [min(row, 2 * reach - row) for row in range(2 * reach + 1)]
    y = (top + 1 + style.height - len(rows)) // 2
    return [
        fill(Layer.FILL, colors.border, 0, top, style.width, 1),
        fill(Layer.FILL, colors.surface, 0, top + 1, style.width, style.height - top - 1),
        bitmap(colors.link, style.width // 5, y, 8, len(rows), bytes(0b11000000 >> row for row in rows)),
        bitmap(colors.link, style.width * 4 // 5 - 8, y, 8, len(rows), bytes(0b11 << row for row in rows)),
    ]


def _position(style: Style, number: int, count: int, top: int, is_whole: bool) -> list[Mark]:
    """Says which screenful this is: in words on a pager, and otherwise by a scroll bar."""
    if style.has_pager:
        lines = [one_line(f"{number + 1} / {count}" if is_whole else "", style.small)]
        height = style.height + pager_top(style) + 1
        return draw_lines(lines, style.small, style.colors.muted, 0, style.width, height, is_centered=True)
    thickness = 1 if style.is_compact else style.halo + 1
    room = style.height - top - 2 * style.halo
    length = max(4, room // count)
    y = top + style.halo + (room - length) * number // (count - 1)
    return [
        fill(Layer.INK, style.colors.muted, style.width - thickness - style.halo // 2, y, thickness, length)
    ]
