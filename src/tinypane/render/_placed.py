"""Pages whose author gave every position. They keep them where they fit, and reflow where not."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from tinypane import fonts, ui
from tinypane.fonts import Face
from tinypane.render._area import Area, draw_lines
from tinypane.render._blocks import Block, Layer, Mark, Shape, Stop, fill, outline
from tinypane.render._edition import Edition, cannot_fit, reflow
from tinypane.render._linker import Extras, TooLarge
from tinypane.render._paginate import Layout, Screen
from tinypane.render._runtime import Code
from tinypane.render._style import BLACK, STANDARD, WHITE, Style, Typeface, brightness, style_for
from tinypane.render._tables import Handled
from tinypane.render._typeset import Line, clean, draw, one_line, wrap
from tinypane.render._values import Value
from tinypane.render._widgets.typed import editor
from tinypane.source import Location
from tinypane.ui.parts import Sheet
from tinypane.wire.profile import Profile

INPUT_INSET = 3
HALO = 2
COURIER, COURIER_BOLD = 7, 8


class Wallpaper(NamedTuple):
    source: Any  # a path, bytes or a Pillow image
    style: Literal["tile", "scale", "original"] = "tile"


class Component(NamedTuple):
    kind: Literal["Txt", "Txp", "Hlk", "Ixt", "Btn"]
    x: int
    y: int
    width: int
    height: int
    baseline: int
    color: int
    background: int
    face: Face
    text: str = ""
    max_length: int = 0
    variable: int = 0  # the index under which an input is sent
    host: str = ""
    service: int = 0
    picture: Wallpaper | None = None
    on_press: str = ""  # labels in the page's code
    on_release: str = ""
    location: Location | None = None


class PlacedPage(NamedTuple):
    components: tuple[Component, ...]
    color: int
    background: int
    picture: Wallpaper | None
    code: Code
    location: Location | None = None
    name: str = ""


class _Variable(ui.TextInput):
    """Its field is its index, and its name the text before it."""

    def __init__(self, component: Component, before: str) -> None:
        super().__init__("", str(component.variable))
        self.before = before
        self.max_length = max(1, component.max_length)
        self.variable = component.variable

    @property
    def name(self) -> str:
        return self.before.rstrip(": ")


def input_face(face: Face) -> Face:
    """A device cannot measure text, so a box needs a face whose characters are all as wide."""
    if face.is_monospaced:
        return face
    is_bold = face.code % 2 == 0
    return fonts.face(COURIER_BOLD if is_bold else COURIER, face.size)


def lay_out_placed(page: PlacedPage, profile: Profile, host: str) -> Edition:
    style = style_for(profile, ui.Theme(), (page.background, page.color))
    widgets = [
        _widget(component, page.components[index - 1].text) for index, component in enumerate(page.components)
    ]
    values = {
        str(component.variable): component.text for component in page.components if component.kind == "Ixt"
    }
    sheet = Sheet(ui.Page(widgets, values), {})
    extras = Extras(page.code)
    try:
        if layout := _keep_positions(page, widgets, sheet, style):
            return Edition(layout, host, extras)
    except TooLarge:
        pass  # too much for one packet, and a placed page has only one screenful
    try:
        return reflow(sheet, style, host, extras)
    except TooLarge as error:
        raise cannot_fit(page.name, page.location, style, error) from None


def _widget(component: Component, before: str) -> ui.Widget:
    if component.kind == "Ixt":
        return _Variable(component, before)
    if component.kind == "Hlk":
        return ui.ServiceLink(component.text, component.service, host=component.host)
    if component.kind == "Btn":
        return Handled(component.text or "[ ]", component.on_press, component.on_release)
    is_bold = component.face.code in (2, 5) or (component.face.code >= 8 and component.face.code % 2 == 0)
    return ui.Text(component.text, style="strong" if is_bold else "body")


def _keep_positions(page: PlacedPage, widgets: list[ui.Widget], sheet: Sheet, style: Style) -> Layout | None:
    """None if something would be off the screen, or in a font that the device lacks."""
    profile = style.profile
    if style.is_solo:
        return None
    area = Area(style, sheet, style.height, (profile.memory or 1 << 16) // 2)
    block = Block(style.height, 0)
    for component, widget in zip(page.components, widgets, strict=True):
        x, y, width, height = component[1:5]
        if min(x, y, width) < 0 or x + width > style.width or y + height > style.height:
            return None
        if component.text and component.face.code not in profile.fonts | {STANDARD}:
            return None
        if not _place(_recolored(component, page, style), widget, block, area, page):
            return None
    common = [fill(Layer.PAPER, style.colors.paper, 0, 0, profile.width, profile.height)]
    common += _wallpaper(
        page.picture, (0, 0, style.width, style.height), style.colors.paper, area, Layer.CARD
    )
    return Layout(style, common, [Screen(block, 0, 0)], range(style.height), is_placed=True)


def _recolored(component: Component, page: PlacedPage, style: Style) -> Component:
    """On one bit, two colours of the author's could come out the same."""
    if style.profile.depth != 1:
        return component
    is_inverted = (brightness(component.color) > brightness(component.background)) != (
        brightness(page.color) > brightness(page.background)
    )
    paper = style.colors.paper ^ (BLACK ^ WHITE) * is_inverted
    return component._replace(background=paper, color=paper ^ WHITE)


def _place(component: Component, widget: ui.Widget, block: Block, area: Area, page: PlacedPage) -> bool:
    """False if its text does not fit the room that it was given."""
    x, y, width, height = box = component[1:5]
    paper, marks = area.colors.paper, block.marks
    if component.background != paper:
        marks.append(fill(Layer.EDGE, component.background, *box))
    marks += _wallpaper(component.picture, box, component.background, area, Layer.FILL)
    is_faint = abs(brightness(component.background) - brightness(paper)) < 0.1
    if component.kind in ("Ixt", "Btn") and is_faint and not component.picture:
        marks.append(outline(component.color, *box))
    halo = x - HALO, y - HALO, width + 2 * HALO, height + 2 * HALO
    if isinstance(widget, _Variable):
        return _place_input(component, widget, Stop(halo), block, area)
    if isinstance(widget, ui.Button):
        block.stops.append(Stop(halo, button=widget))

    typeface = Typeface(component.face)
    if component.kind == "Txp":
        return _place_paragraph(component, wrap(component.text, typeface, width), marks)
    line = one_line(clean(component.text).replace("\n", " "), typeface)
    left = x + (width - line.width) // 2 if component.kind == "Btn" else x
    marks += draw(line, typeface, component.color, left, component.baseline - line.ascent)
    if component.kind == "Hlk":
        marks.append(fill(Layer.INK, component.color, x, component.baseline + 1, line.width, 1))
    return line.width <= width and component.baseline >= line.ascent - 1


def _place_paragraph(component: Component, lines: list[Line], marks: list[Mark]) -> bool:
    face, height = component.face, sum(line.height for line in lines)
    if len(lines) > 1 and all(line.is_plain for line in lines):
        text = "\n".join(line.text for line in lines)
        marks.append(
            (Layer.INK, component.color, face, Shape.PARAGRAPH, component.x, component.baseline, text)
        )
    else:
        bottom = 2 * (component.baseline - face.ascent) + height
        marks += draw_lines(lines, Typeface(face), component.color, component.x, component.width, bottom)
    return height <= component.height


def _place_input(component: Component, widget: _Variable, stop: Stop, block: Block, area: Area) -> bool:
    face = input_face(component.face)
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
    return columns > 0 and stop.value.is_editable and face.code in area.style.profile.fonts | {STANDARD}


def _wallpaper(
    wallpaper: Wallpaper | None, box: tuple[int, int, int, int], background: int, area: Area, layer: Layer
) -> list[Mark]:
    if wallpaper is None:
        return []
    from tinypane.render._widgets.pictures import wallpaper_marks

    return wallpaper_marks(wallpaper.source, wallpaper.style, box, background, area, layer)
