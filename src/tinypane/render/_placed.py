"""Pages whose author gave every position. They keep them where they fit, and reflow where not."""

from __future__ import annotations

from collections.abc import Iterator

from tinypane import fonts, ui
from tinypane.fonts import Face
from tinypane.render._area import Area, draw_lines
from tinypane.render._blocks import Block, Layer, Mark, Shape, Stop, fill, outline
from tinypane.render._coat import is_faint, papered
from tinypane.render._components import Component, PlacedPage, Variable, as_widgets, is_bold
from tinypane.render._edition import Edition, cannot_fit, reflow
from tinypane.render._extras import Extras
from tinypane.render._fit import TooLarge
from tinypane.render._paginate import Layout, Screen
from tinypane.render._style import BLACK, STANDARD, WHITE, Style, Typeface, brightness, style_for
from tinypane.render._typeset import Line, clean, draw, one_line, wrap
from tinypane.render._values import Value
from tinypane.render._widgets.typed import editor
from tinypane.ui.parts import Sheet
from tinypane.wire.profile import Profile

INPUT_INSET = 3
HALO = 2
COURIER, COURIER_BOLD, SYMBOL = 7, 8, 23
# A face that stands in for one that the device lacks may be this much shorter or taller.
HEIGHT_TOLERANCE = 3


def lay_out_placed(page: PlacedPage, profile: Profile, host: str) -> Edition:
    style = style_for(profile, ui.Theme(), (page.background, page.color))
    controls, flowing = as_widgets(page)
    sheet = Sheet(flowing, {})
    extras = Extras(page.code, send_bytes=page.spare_bytes)
    try:
        if layout := _keep_positions(page, controls, sheet, style):
            return Edition(layout, host, extras)
    except TooLarge:
        pass  # too much for one packet, and a placed page has only one screenful
    try:
        return reflow(sheet, style, host, extras, page.picture)
    except TooLarge as error:
        raise cannot_fit(page.name, page.location, style, error) from None


def _keep_positions(
    page: PlacedPage, controls: dict[int, ui.Widget], sheet: Sheet, style: Style
) -> Layout | None:
    """None if something would be off the screen, or fits its box in none of the device's fonts."""
    profile = style.profile
    if style.is_solo and controls:  # such a screen shows one control at a time, and nothing beside it
        return None
    area = Area(style, sheet, style.height, (profile.memory or 1 << 16) // 2)
    block = Block(style.height, 0)
    for index, component in enumerate(page.components):
        x, y, width, height = component[1:5]
        if min(x, y, width) < 0 or x + width > style.width or y + height > style.height:
            return None
        face = next((face for face in _faces(component, profile) if _holds(component, face)), None)
        if not face:
            return None
        shown = _recolored(component._replace(face=face), page, style)
        if not _place(shown, controls.get(index), block, area, bool(page.picture)):
            return None
    # Inputs first, so that the font changes less often among the texts and buttons.
    block.marks.sort(key=lambda mark: mark[3] is not Shape.CELLS)
    common = [fill(Layer.PAPER, style.colors.paper, 0, 0, profile.width, profile.height)]
    common += papered(
        page.picture, (0, 0, style.width, style.height), style.colors.paper, area, Layer.CARD_EDGE
    )
    return Layout(style, common, [Screen(block, 0, 0)], range(style.height), is_placed=True)


def _faces(component: Component, profile: Profile) -> Iterator[Face]:
    """The author's face if the device has it, and then those that are most like it."""
    face, codes = component.face, profile.fonts | {STANDARD}
    # A device cannot measure text, so a box needs a face whose characters are all as wide.
    is_input = component.kind == "Ixt"
    if is_input and not face.is_monospaced:
        face = fonts.face(COURIER_BOLD if is_bold(face) else COURIER, face.size)
    if face.code in codes or not (is_input or component.text):
        yield face
        return
    others = (fonts.face(code, size) for code in sorted(codes - {SYMBOL}) for size in fonts.sizes(code))
    alike = [
        other
        for other in others
        if abs(other.height - face.height) <= HEIGHT_TOLERANCE and (other.is_monospaced or not is_input)
    ]
    yield from sorted(
        alike, key=lambda other: (is_bold(other) != is_bold(face), abs(other.height - face.height))
    )


def _holds(component: Component, face: Face) -> bool:
    """Whether its text, in this face, stays inside its box."""
    if component.kind == "Ixt":
        return component.width - 2 * INPUT_INSET >= face.width("0")
    if component.kind == "Txp":
        return (
            sum(line.height for line in wrap(component.text, Typeface(face), component.width))
            <= component.height
        )
    return one_line(clean(component.text), Typeface(face)).width <= component.width


def _recolored(component: Component, page: PlacedPage, style: Style) -> Component:
    """On one bit, two colours of the author's could come out the same."""
    if style.profile.depth != 1:
        return component
    is_inverted = (brightness(component.color) > brightness(component.background)) != (
        brightness(page.color) > brightness(page.background)
    )
    paper = style.colors.paper ^ (BLACK ^ WHITE) * is_inverted
    return component._replace(background=paper, color=paper ^ WHITE)


def _place(
    component: Component, widget: ui.Widget | None, block: Block, area: Area, is_on_picture: bool
) -> bool:
    """False if the device cannot show it there."""
    x, y, width, height = box = component[1:5]
    paper, marks = area.colors.paper, block.marks
    is_one_bit = area.style.profile.depth == 1  # where no text can be read over a picture
    if component.background != paper or (is_one_bit and is_on_picture):
        marks.append(fill(Layer.CARD, component.background, *box))
    marks += papered(component.picture, box, component.background, area, Layer.CARD_CONTENT)
    if component.kind in ("Ixt", "Btn") and is_faint(component.background, paper) and not component.picture:
        marks.append(outline(component.color, *box))
    halo = x - HALO, y - HALO, width + 2 * HALO, height + 2 * HALO
    if isinstance(widget, Variable):
        return _place_input(component, widget, Stop(halo), block, area)
    if isinstance(widget, ui.Button):
        block.stops.append(Stop(halo, button=widget))

    typeface = Typeface(component.face)
    if component.kind == "Txp":
        _place_paragraph(component, wrap(component.text, typeface, width), marks)
        return True
    line = one_line(clean(component.text), typeface)
    left = x + (width - line.width) // 2 if component.kind == "Btn" else x
    if is_one_bit and component.picture and component.text:
        marks.append(
            fill(
                Layer.FILL,
                component.background,
                left,
                component.baseline - line.ascent,
                line.width,
                line.height,
            )
        )
    marks += draw(line, typeface, component.color, left, component.baseline - line.ascent)
    if component.kind == "Hlk":
        marks.append(fill(Layer.INK, component.color, x, component.baseline + 1, line.width, 1))
    return not component.text or component.baseline >= line.ascent - 1


def _place_paragraph(component: Component, lines: list[Line], marks: list[Mark]) -> None:
    face, height = component.face, sum(line.height for line in lines)
    if len(lines) > 1 and all(line.is_plain for line in lines):
        text = "\n".join(line.text for line in lines)
        marks.append(
            (Layer.INK, component.color, face, Shape.PARAGRAPH, component.x, component.baseline, text)
        )
    else:
        bottom = 2 * (component.baseline - face.ascent) + height
        marks += draw_lines(lines, Typeface(face), component.color, component.x, component.width, bottom)


def _place_input(component: Component, widget: Variable, stop: Stop, block: Block, area: Area) -> bool:
    face = component.face
    columns = (component.width - 2 * INPUT_INSET) // face.width("0")
    stop.value = Value(widget, component.text, face)
    if area.style.uses_keypad:
        stop.editor = editor(widget, stop, area)
    block.stops.append(stop)
    top = component.baseline - face.ascent
    detail = stop, columns, 1, face.height
    block.marks.append(
        (Layer.INK, component.color, face, Shape.CELLS, component.x + INPUT_INSET, top, detail)
    )
    return stop.value.is_editable
