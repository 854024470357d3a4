"""Reads GNU Unifont."""

from __future__ import annotations

import unicodedata
from pathlib import Path

from PIL import ImageFont

from scripts._pcf import cropped, mirrored
from tinypane.fonts._glyph import Glyph

FIRST_PLANE = Path("/usr/share/unifont/unifont.hex")
# Debian has the other planes only as outlines, which give back the pixels exactly at 16 to the em.
OTHER_PLANES = Path("/usr/share/fonts/opentype/unifont/unifont_upper.otf")
HEIGHT, ASCENT = 16, 14
# Taken whole, since the font may know newer emoji than Python does.
EMOJI = range(0x1F300, 0x1FB00)


def read_unifont() -> dict[int, Glyph]:
    glyphs = {}
    for line in FIRST_PLANE.read_text(encoding="ascii").split():
        point, data = int(line[:4], 16), bytes.fromhex(line[5:])
        stride = len(data) // HEIGHT
        if _is_assigned(point):
            rows = [mirrored(data[start : start + stride]) for start in range(0, len(data), stride)]
            glyphs[point] = cropped(rows, 0, ASCENT, 8 * stride)

    font = ImageFont.truetype(OTHER_PLANES, HEIGHT, layout_engine=ImageFont.Layout.BASIC)
    missing = _drawn(font, "\U0010fffd")
    for point in range(0x10000, 0x40000):
        if (_is_assigned(point) or point in EMOJI) and (glyph := _drawn(font, chr(point))) != missing:
            glyphs[point] = glyph
    return glyphs


def _is_assigned(point: int) -> bool:
    return unicodedata.category(chr(point)) not in ("Cn", "Co", "Cs")


def _drawn(font: ImageFont.FreeTypeFont, char: str) -> Glyph:
    mask, (left, top) = font.getmask2(char, mode="L", anchor="ls")
    width, height = mask.size
    rows = [sum((mask.getpixel((x, y)) > 127) << x for x in range(width)) for y in range(height)]
    return cropped(rows, left, -top, round(font.getlength(char)))
