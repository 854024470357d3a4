"""The colours and pictures that an author gave a page or a control."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from tinypane import ui
from tinypane.source import Location

if TYPE_CHECKING:
    from tinypane.render._area import Area
    from tinypane.render._blocks import Layer, Mark

FAINT = 18  # a box whose colour is this close to the page's needs an outline


class Wallpaper(NamedTuple):
    source: Any  # a path, bytes or a Pillow image
    style: Literal["tile", "scale", "original"] = "tile"
    location: Location | None = None


class Coat(NamedTuple):
    """What a control wears in place of the theme's colours."""

    color: int
    background: int
    picture: Wallpaper | None = None
    size: tuple[int, int] | None = None  # of a button that is only its picture


def coat_of(widget: ui.Widget, area: Area) -> Coat | None:
    """Where the focus is shown by inverting, a control has only the page's two colours."""
    return None if area.style.is_two_tone else getattr(widget, "coat", None)


def is_faint(color: int, around: int) -> bool:
    return all(abs(one - two) < FAINT for one, two in zip(color.to_bytes(3), around.to_bytes(3), strict=True))


def papered(
    wallpaper: Wallpaper | None, box: tuple[int, int, int, int], background: int, area: Area, layer: Layer
) -> list[Mark]:
    if wallpaper is None:
        return []
    from tinypane.render._widgets.pictures import wallpaper_marks

    return wallpaper_marks(wallpaper, box, background, area, layer)
