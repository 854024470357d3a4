"""Components with positions, and what they become where positions cannot be kept."""

from __future__ import annotations

from bisect import bisect_left
from pathlib import Path
from typing import Literal, NamedTuple

from tinypane import ui
from tinypane.fonts import Face
from tinypane.render._coat import Coat, Wallpaper
from tinypane.render._runtime import Code
from tinypane.render._tables import Handled
from tinypane.source import Location

# How many texts around an input are tried as its label.
MAX_NEIGHBOURS = 16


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


class PlacedPage(NamedTuple):
    components: tuple[Component, ...]
    color: int
    background: int
    picture: Wallpaper | None
    code: Code
    location: Location | None = None
    name: str = ""
    spare_bytes: int = 0  # of a request's data, for what the page's code adds by itself


class Variable(ui.TextInput):
    """An input whose field is its index."""

    def __init__(self, component: Component, label: str) -> None:
        super().__init__(label, str(component.variable), max_length=max(1, component.max_length))
        self.variable = component.variable

    @property
    def name(self) -> str:
        return self.label.rstrip(": ")


def is_bold(face: Face) -> bool:
    return face.code in (2, 5) or (face.code >= 8 and face.code % 2 == 0)


def as_widgets(page: PlacedPage) -> tuple[dict[int, ui.Widget], ui.Page]:
    """The widget of each control, by its place among the components; and all as a page that can flow.

    The author's order stays. Texts side by side become one, and buttons side by side a row.
    """
    components, labels = page.components, _labels(page.components)
    taken = set(labels.values())
    controls: dict[int, ui.Widget] = {}
    groups: list[list[int]] = []
    for index, component in enumerate(components):
        if component.kind in ("Ixt", "Hlk", "Btn"):
            controls[index] = _control(component, components[labels[index]].text if index in labels else "")
            vars(controls[index])["coat"] = _coat(component, page)
        elif index in taken or not component.text.strip():
            continue
        last = components[groups[-1][-1]] if groups else None
        if (
            last
            and last.kind == component.kind
            and last.kind in ("Txt", "Btn")
            and _is_beside(last, component)
        ):
            groups[-1].append(index)
        else:
            groups.append([index])

    widgets: list[ui.Widget] = []
    for group in groups:
        if group[0] in controls:
            widgets.append(ui.Row(*map(controls.get, group)) if group[1:] else controls[group[0]])
        else:
            widgets.append(_text([components[index] for index in group], page))
    values = {str(component.variable): component.text for component in components if component.kind == "Ixt"}
    return controls, ui.Page(widgets, values, page.name, location=page.location)


def _control(component: Component, label: str) -> ui.Widget:
    if component.kind == "Ixt":
        return Variable(component, label)
    if component.kind == "Hlk":
        return ui.ServiceLink(component.text, component.service, host=component.host)
    file = component.picture.source if component.picture else None
    picture_name = Path(file).stem if isinstance(file, str | Path) else "[ ]"
    return Handled(component.text or picture_name, component.on_press, component.on_release)


def _coat(component: Component, page: PlacedPage) -> Coat | None:
    if (component.color, component.background) == (page.color, page.background) and not component.picture:
        return None
    size = None if component.text else (component.width, component.height)
    return Coat(component.color, component.background, component.picture, size)


def _text(parts: list[Component], page: PlacedPage) -> ui.Text:
    first = parts[0]
    # A colour was chosen to be read on the component's own background, which does not flow with it.
    is_colored = first.color != page.color and first.background == page.background
    return ui.Text(
        " ".join(part.text for part in parts),
        style="strong" if is_bold(first.face) else "body",
        color=f"#{first.color:06x}" if is_colored else None,
    )


def _is_beside(left: Component, right: Component) -> bool:
    return left.x < right.x and left.y < right.y + right.height and right.y < left.y + left.height


def _remoteness(text: Component, box: Component) -> tuple[bool, int, int]:
    drop = abs(text.baseline - box.baseline)
    return drop > box.height // 2, box.x - text.x, drop


def _labels(components: tuple[Component, ...]) -> dict[int, int]:
    """For each input that has one, the nearest text on its left, or else the one written just above it."""
    texts = sorted(
        (each.y, index) for index, each in enumerate(components) if each.kind == "Txt" and each.text
    )
    inputs: dict[int, int] = {}  # by label
    for index, box in enumerate(components):
        if box.kind != "Ixt":
            continue
        end = bisect_left(texts, (box.y + box.height, 0))
        near = (text for _, text in texts[max(0, end - MAX_NEIGHBOURS) : end])
        beside = [text for text in near if _is_beside(components[text], box)]
        before = components[index - 1]
        if beside:
            inputs.setdefault(min(beside, key=lambda text: _remoteness(components[text], box)), index)
        elif index and before.kind == "Txt" and 0 <= box.y - before.y < 2 * before.height:
            inputs.setdefault(index - 1, index)
    return {index: label for label, index in inputs.items()}
