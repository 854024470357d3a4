"""The sizes and positions that follow from a component's text and font."""

from __future__ import annotations

from typing import Any

from tinypane.fonts import Face, break_lines

# The space beside and above the text.
_PADDING = {"Txt": (0, 0), "Txp": (0, 0), "Hlk": (0, 0), "Ixt": (3, 3), "Btn": (6, 3)}
_ONE_LINE = str.maketrans("\n\r\t", "   ")


def one_line(text: str) -> str:
    return text.translate(_ONE_LINE)


def derived(kind: str) -> dict[str, tuple[Any, ...]]:
    """For each attribute, a function and then the attributes that are its arguments."""
    if kind not in _PADDING:
        return {}
    beside, above = _PADDING[kind]

    def width(face: Face, text: str) -> int:
        return face.width(one_line(text)) + 2 * beside

    def height(face: Face, text: str = "", width: int = 0) -> int:
        return face.height * len(break_lines(text, face, width)) + 2 * above

    def baseline(face: Face, top: int) -> int:
        return top + above + face.ascent

    def top(face: Face, baseline: int) -> int:
        return baseline - face.ascent - above

    return {
        "w": (width, "face", "str"),
        "h": (height, "face", "str", "w") if kind == "Txp" else (height, "face"),
        "y": (top, "face", "yStr"),
        "yStr": (baseline, "face", "y"),
    }
