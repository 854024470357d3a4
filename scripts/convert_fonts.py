"""Rewrites the data files of tinypane.fonts from Debian's fonts.

apt-get install xfonts-base xfonts-75dpi
python -m scripts.convert_fonts
"""

from __future__ import annotations

from pathlib import Path

from scripts._pcf import Font, read_pcf
from tinypane import fonts
from tinypane.fonts._archive import pack_archive, part_key
from tinypane.fonts._face import DEFAULT_GLYPH, FACES_FILE, GLYPHS_PART, METRICS_PART
from tinypane.fonts._glyph import pack_page

X11_FONTS = Path("/usr/share/fonts/X11")
SYMBOL = fonts.FONT_CODES["fcSymbol"]
FIXED_WIDTHS = {6: 4, 8: 5, 10: 6, 13: 7, 15: 9, 20: 10}
ADOBE_FILES = [
    *(family + style for family in ("cour", "helv") for style in ("R", "B", "O", "BO")),
    *(family + style for family in ("ncen", "tim") for style in ("R", "B", "I", "BI")),
    "symb",
]
PRINTABLE = [*range(0x20, 0x7F), *range(0xA0, 0x100)]


def read_face(code: int, size: int, encoding: str = "") -> Font:
    """Without an encoding, the variant that has all of the face's Unicode glyphs."""
    if code <= 6:
        style = ("", "B", "O")[(code - 1) % 3]
        name = f"misc/{6 if code <= 3 else FIXED_WIDTHS[size]}x{size}{style}"
    else:
        name = f"75dpi/{ADOBE_FILES[code - 7]}{size:02}"
    return read_pcf(X11_FONTS / f"{name}{encoding}.pcf.gz")


def convert_faces() -> bytes:
    parts = {}
    for code in fonts.FONT_CODES.values():
        for size in fonts.sizes(code):
            font = read_face(code, size, "" if code == SYMBOL else "-ISO8859-1")
            glyphs = {point: font.glyphs[point] for point in PRINTABLE if point in font.glyphs}
            glyphs[DEFAULT_GLYPH] = font.glyphs.get(font.default, glyphs[ord("?")])
            assert all(glyph.advance for glyph in glyphs.values()), "an advance of 0 means no glyph"
            advances = [glyphs[point].advance if point in glyphs else 0 for point in range(256)]
            parts[part_key(code, size, METRICS_PART)] = bytes([font.ascent, font.descent, *advances])
            parts[part_key(code, size, GLYPHS_PART)] = pack_page(glyphs)
    return pack_archive(parts)


def main() -> None:
    for name, convert in [(FACES_FILE, convert_faces)]:
        written = Path(fonts.__file__).with_name(name).write_bytes(convert())
        print(f"{name}: {written:,} bytes")


if __name__ == "__main__":
    main()
