"""Which attributes each kind of element has, must be given, and works out by itself."""

from __future__ import annotations

from tinypane.asm.parts import Tokens
from tinypane.languages.aui._syntax import Element

INHERITED = ("fg", "bg", "fc", "fs")
_COMMON = ("x", "y", "w", "h", *INHERITED)
_WITH_TEXT = (*_COMMON, "str", "yStr")

APPLICABLE = {
    "page": (*_COMMON, "img", "imgStyle"),
    "Txt": _WITH_TEXT,
    "Txp": _WITH_TEXT,
    "Hlk": (*_WITH_TEXT, "hostAdr", "serviceNo"),
    "Ixt": (*_WITH_TEXT, "strLenMax", "svIdx"),
    "Btn": (*_WITH_TEXT, "img", "imgStyle"),
}
_REQUIRED = {
    "page": (),
    "Txt": ("x", "str"),
    "Txp": ("x", "w", "str"),
    "Hlk": ("x", "str", "hostAdr", "serviceNo"),
    "Ixt": ("x", "w", "str", "strLenMax"),
    "Btn": ("x", "str"),
}
_PICTURE_BUTTON = ("x", "y", "w", "h", "img")


def title(element: Element) -> str:
    return "the page" if element.kind == "page" else f"{element.kind} {element.name!r}"


def check_attributes(element: Element, tokens: Tokens) -> None:
    given, kind = element.attributes, element.kind
    if kind == "Btn" and not given.keys() & {"str", "img"}:
        raise tokens.error(element.place, f"{title(element)} needs str, img or both")
    required = _PICTURE_BUTTON if kind == "Btn" and "str" not in given else _REQUIRED[kind]
    for name, (place, _) in given.items():
        if name not in APPLICABLE[kind]:
            raise tokens.error(place, f"{name} does not apply to {title(element)}")
        if kind == "page" and name in ("x", "y", "w", "h"):
            raise tokens.error(place, f"a page's {name} follows from the screen, and cannot be set")
        if name in ("w", "h") and name not in required:
            raise tokens.error(place, f"{name} of {title(element)} follows from its text, and cannot be set")
        if name == "yStr" and "str" not in given:
            raise tokens.error(place, "yStr needs str")
        if name == "yStr" and "y" in given:
            raise tokens.error(place, "y and yStr follow from each other", "Set only one of them.")
    missing = [name for name in required if name not in given]
    if kind != "page" and "y" not in required and not given.keys() & {"y", "yStr"}:
        missing.append("y or yStr")
    if kind == "Btn" and "img" in given and "imgStyle" not in given:
        missing.append("imgStyle")
    if missing:
        raise tokens.error(element.place, f"{title(element)} needs {', and '.join(missing)}")
