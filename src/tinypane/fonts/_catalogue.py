"""The machine's 23 font codes, and the sizes in which each exists."""

from __future__ import annotations

_STYLES = ("", "Bold", "Italic", "BoldItalic")
_NAMES = [
    *(f"fc{family}{style}" for family in ("FixedStandard", "Fixed") for style in _STYLES[:3]),
    *(
        f"fc{family}{style}"
        for family in ("Courier", "Helvetica", "NewCenturySchoolbook", "Times")
        for style in _STYLES
    ),
    "fcSymbol",
]
FONT_CODES: dict[str, int] = {name: code for code, name in enumerate(_NAMES, 1)}

_FIXED_SIZES = {1: (13,), 2: (13,), 3: (13,), 4: (6, 8, 10, 13, 15, 20), 5: (13, 15), 6: (13,)}
_ADOBE_SIZES = (8, 10, 12, 14, 18, 24)
_ODD_POINT_SIZES = {13: 120, 15: 140}


def sizes(code: int) -> tuple[int, ...]:
    """The pixel sizes of a font, rising; none for an unknown code."""
    return _FIXED_SIZES.get(code, _ADOBE_SIZES) if 1 <= code <= len(_NAMES) else ()


def point_size(size: int) -> int:
    """What a device that measures in points calls this pixel size, in tenths of a point."""
    return _ODD_POINT_SIZES.get(size, size * 10)


def is_bold(code: int) -> bool:
    return "Bold" in _NAMES[code - 1]
