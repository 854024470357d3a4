"""Rewrites the data files of tinypane.fonts from Debian's fonts.

apt-get install xfonts-base xfonts-75dpi unifont fonts-unifont
python -m scripts.convert_fonts
"""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from scripts._look_alikes import Marker
from scripts._pcf import Font, read_pcf
from scripts._unifont import read_unifont
from tinypane import fonts
from tinypane.fonts._archive import pack_archive, part_key
from tinypane.fonts._face import DEFAULT_GLYPH, FACES_FILE, GLYPHS_PART, METRICS_PART
from tinypane.fonts._fallback import (
    BOLD_STAND_INS,
    FALLBACK_FILE,
    INDEX,
    INDEX_ENTRY,
    PROPORTIONAL,
    RICHEST_SMALL_FACE,
    STAND_INS,
    UNIFONT,
    checksum,
)
from tinypane.fonts._glyph import Glyph, pack_page
from tinypane.fonts._shaping import is_invisible

X11_FONTS = Path("/usr/share/fonts/X11")
SYMBOL = fonts.FONT_CODES["fcSymbol"]
FIXED_WIDTHS = {6: 4, 8: 5, 10: 6, 13: 7, 15: 9, 20: 10}
ADOBE_FILES = [
    *(family + style for family in ("cour", "helv") for style in ("R", "B", "O", "BO")),
    *(family + style for family in ("ncen", "tim") for style in ("R", "B", "I", "BI")),
    "symb",
]
PRINTABLE = [*range(0x20, 0x7F), *range(0xA0, 0x100)]
# The fonts that generated pages use get all of their own Unicode glyphs.
EXTENDED_CODES = (1, 4, 11, 12)
# A word in two faces looks broken, so a face gives a script's blocks only if it has these letters.
SCRIPTS = [
    ([range(0x370, 0x400)], "αβγ"),
    ([range(0x600, 0x700), range(0xFB50, 0xFE00), range(0xFE70, 0xFF00)], "\ufe91\ufb58\ufb8b"),
]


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


def fallback_sources() -> Iterator[tuple[tuple[int, int], dict[int, Glyph]]]:
    yield UNIFONT, read_unifont()
    extended = [(code, size) for code in EXTENDED_CODES for size in fonts.sizes(code)]
    for source in extended + BOLD_STAND_INS:
        glyphs = read_face(*source).glyphs
        unwanted = set(range(0x100))
        for blocks, letters in SCRIPTS:
            if not all(ord(letter) in glyphs for letter in letters):
                unwanted.update(*blocks)
        glyphs = {point: glyph for point, glyph in glyphs.items() if point not in unwanted}
        if source in (*STAND_INS, *BOLD_STAND_INS, RICHEST_SMALL_FACE):
            yield (source[0] + PROPORTIONAL, source[1]), proportional_letters(glyphs, source[1])
        yield source, glyphs


def proportional_letters(glyphs: dict[int, Glyph], size: int) -> dict[int, Glyph]:
    """All but the Arabic ones, which must touch."""
    gap = 1 if size <= 13 else 2
    return {
        point: glyph._replace(left=gap // 2, advance=glyph.width + gap)
        for point, glyph in glyphs.items()
        if chr(point).isalpha() and unicodedata.bidirectional(chr(point)) != "AL"
    }


def convert_fallback() -> bytes:
    marker = Marker()
    pages: defaultdict[int, dict[int, Glyph]] = defaultdict(dict)
    index: defaultdict[int, dict[tuple[int, bytes], tuple[int, int]]] = defaultdict(dict)
    for source, glyphs in fallback_sources():
        for point, glyph in glyphs.items():
            category = unicodedata.category(chr(point))
            if category in ("Cc", "Co", "Zl", "Zp") or is_invisible(chr(point)):
                continue
            if category in ("Mn", "Me"):
                glyph = glyph._replace(left=glyph.left - glyph.advance, advance=0)
            key = part_key(*source, point >> 8)
            glyph = pages[key][point] = marker.marked(point, glyph)
            part, number = checksum(glyph.width, glyph.bits)
            index[part][glyph.width, glyph.bits] = key, number

    parts = {key: pack_page(glyphs) for key, glyphs in pages.items()}
    for part, entries in index.items():
        packed = (INDEX_ENTRY.pack(number, key) for key, number in sorted(entries.values()))
        parts[part_key(*INDEX, part)] = b"".join(packed)
    return pack_archive(parts)


def main() -> None:
    for name, convert in [(FACES_FILE, convert_faces), (FALLBACK_FILE, convert_fallback)]:
        written = Path(fonts.__file__).with_name(name).write_bytes(convert())
        print(f"{name}: {written:,} bytes")


if __name__ == "__main__":
    main()
