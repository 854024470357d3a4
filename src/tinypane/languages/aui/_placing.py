"""Hands a page's attributes to the renderer."""

from __future__ import annotations

from typing import Any

from tinypane import fonts, render
from tinypane.asm import device_constants
from tinypane.languages.aui._geometry import one_line
from tinypane.languages.aui._site import Page
from tinypane.source import Source
from tinypane.wire.profile import Profile

# The room in _svBuf, beyond the inputs and commands, on a page whose code writes there by itself.
SPARE_BYTES = 128

_STYLES: tuple[Any, ...] = ("tile", "scale", "original")
_RETURN = Source("(the notice page)", ".code _return: fcall _svBufIdx_reset sendrcvpage _pageNo, 0")


def place_page(page: Page, values: dict[str, Any], profile: Profile, index_bytes: int) -> render.PlacedPage:
    constants = {
        **device_constants(profile),
        "_cil": profile.mode.word,
        "_pageNo": page.number,
        "_svIdxLen": index_bytes,
    }
    code = render.Code(tuple(page.handlers.sources), tuple(constants.items()), tuple(page.handlers.bodies))
    components = tuple(_component(page, name, values) for name in page.components)
    spare_bytes = SPARE_BYTES * page.handlers.sends_anything
    colors = values[".fg"], values[".bg"]
    return render.PlacedPage(
        components, *colors, _picture(page, "", values), code, page.location, page.name, spare_bytes
    )


def _component(page: Page, name: str, values: dict[str, Any]) -> render.Component:
    kind: Any = page.components[name].kind
    x, y, width, height, baseline, color, background, face, text = (
        values[f"{name}.{attribute}"] for attribute in ("x", "y", "w", "h", "yStr", "fg", "bg", "face", "str")
    )
    return render.Component(
        *(kind, x, y, width, height, baseline, color, background, face),
        text=text if kind == "Txp" else one_line(text),
        max_length=values.get(f"{name}.strLenMax", 0),
        variable=page.indexes.get(name, 0),
        host=values.get(f"{name}.hostAdr", ""),
        service=values.get(f"{name}.serviceNo", 0),
        picture=_picture(page, name, values),
        on_press=page.handlers.labels.get((name, "evDwn"), ""),
        on_release=page.handlers.labels.get((name, "evUp"), ""),
    )


def _picture(page: Page, name: str, values: dict[str, Any]) -> render.Wallpaper | None:
    path = values[f"{name}.img"]
    if not path:
        return None
    return render.Wallpaper(path, _STYLES[values[f"{name}.imgStyle"]], page.locate(f"{name}.img"))


def place_notice(text: str, page_number: int, index_bytes: int) -> render.PlacedPage:
    """A message, and a button that asks for a page. They are off the screen, so they flow."""
    message = render.Component("Txp", -1, -1, 0, 0, 0, 0, 0xFFFFFF, fonts.face(1, 13), text)
    button = message._replace(kind="Btn", text="Back", on_press="_return")
    code = render.Code((_RETURN,), (("_pageNo", page_number), ("_svIdxLen", index_bytes)))
    return render.PlacedPage((message, button), 0, 0xFFFFFF, None, code, name="notice")
