"""Pages for a device that measures in fractions of a point, and not in pixels."""

from __future__ import annotations

import re

from tinypane.source import Source
from tinypane.wire.profile import Profile

MAX_PRODUCT = 32767
# The routine of points.cvm that must run before each instruction.
SCALED_BY = {
    **dict.fromkeys(("rect", "rectfill", "setclip"), "scale_area"),
    **dict.fromkeys(("linehoriz", "circle", "circlefill"), "scale_length"),
    "linevert": "scale_length_down",
    "bitmap": "scale_area_of",
    "text": "scale_point",
    "textm": "scale_point_of",
    "textp": "scale_down",
    "setxtextline": "scale_across",
    "setfont": "scale_font",
}
_SCALED = re.compile(rf"\b({'|'.join(SCALED_BY)})\b")
# An event's first two parameters are a position in these routines, unless they are compared with a key.
_POINTER_ROUTINES = ("pointer.cvm", "keypad.cvm", "slider.cvm")
_POSITION = re.compile(r"\bloadep([12])\b(?! loadc XK_)")


def in_points(routines: Source) -> Source:
    text = _SCALED.sub(lambda found: f"loadcr {SCALED_BY[found[0]]} call {found[0]}", routines.text)
    if routines.name.endswith(_POINTER_ROUTINES):
        text = _POSITION.sub(lambda found: f"loadcr pointer_{'x' if found[1] == '1' else 'y'} call", text)
    return Source(routines.name, text)


def scale_constants(profile: Profile) -> dict[str, int]:
    """Units to a pixel on each axis, as a whole number and a fraction that 16 bits can multiply by."""
    from fractions import Fraction

    constants: dict[str, int] = {}
    for axis, pixels, tenths in (
        ("ACROSS", profile.width, profile.width_mm),
        ("DOWN", profile.height, profile.height_mm),
    ):
        whole, rest = divmod(Fraction(tenths * 72 * profile.measure, 254 * pixels), 1)
        part = rest.limit_denominator(max(1, MAX_PRODUCT // (2 * pixels)))
        constants |= {f"{axis}_WHOLE": whole, f"{axis}_PART": part.numerator, f"{axis}_PER": part.denominator}
    return constants
