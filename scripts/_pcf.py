"""Reads X11's compiled bitmap fonts. Pillow's reader stops at 256 characters, and these have thousands."""

from __future__ import annotations

import gzip
import struct
from pathlib import Path
from typing import NamedTuple

from tinypane.fonts._glyph import Glyph, pack_rows

ACCELERATORS, METRICS, BITMAPS, ENCODINGS = 1 << 1, 1 << 2, 1 << 3, 1 << 5
BIG_ENDIAN_BYTES_AND_BITS, COMPRESSED_METRICS = 0b1100, 0x100
NO_GLYPH = 0xFFFF


class Font(NamedTuple):
    ascent: int
    descent: int
    default: int  # the code point that stands in for missing ones
    glyphs: dict[int, Glyph]


def cropped(rows: list[int], left: int, top: int, advance: int) -> Glyph:
    """A glyph with no blank edge, from rows whose lowest bit is leftmost."""
    inked = [number for number, row in enumerate(rows) if row]
    if not inked:
        return Glyph(0, 0, 0, 0, advance, b"")
    margin = min((row & -row).bit_length() for row in rows if row) - 1
    rows = [row >> margin for row in rows[inked[0] : inked[-1] + 1]]
    width = max(rows).bit_length()
    return Glyph(width, len(rows), left + margin, top - inked[0], advance, pack_rows(rows, width))


def mirrored(row: bytes) -> int:
    """A row whose highest bit is leftmost, as one whose lowest is."""
    return int(f"{int.from_bytes(row):0{len(row) * 8}b}"[::-1], 2)


def read_pcf(path: Path) -> Font:
    data = gzip.decompress(path.read_bytes())
    (count,) = struct.unpack_from("<I", data, 4)
    formats, tables = {}, {}
    for kind, form, _, offset in struct.iter_unpack("<4I", data[8 : 8 + 16 * count]):
        formats[kind], tables[kind] = form, memoryview(data)[offset + 4 :]
    if ~formats[BITMAPS] & BIG_ENDIAN_BYTES_AND_BITS or not formats[METRICS] & COMPRESSED_METRICS:
        raise ValueError(f"{path} is not laid out as Debian's fonts are")

    (count,) = struct.unpack_from(">I", tables[BITMAPS])
    offsets = struct.unpack_from(f">{count}I", tables[BITMAPS], 4)
    bitmaps = tables[BITMAPS][4 + 4 * count + 16 :]
    padding = 1 << (formats[BITMAPS] & 3)

    def glyph(number: int) -> Glyph:
        left, right, advance, top, below = (byte - 0x80 for byte in tables[METRICS][2 + 5 * number :][:5])
        stride = -(-(right - left) // (8 * padding)) * padding
        starts = (offsets[number] + row * stride for row in range(top + below))
        rows = [mirrored(bytes(bitmaps[start : start + stride])) for start in starts]
        return cropped(rows, left, top, advance)

    first_low, last_low, first_high, last_high, default = struct.unpack_from(">5H", tables[ENCODINGS])
    points = [
        high << 8 | low for high in range(first_high, last_high + 1) for low in range(first_low, last_low + 1)
    ]
    numbers = struct.unpack_from(f">{len(points)}H", tables[ENCODINGS], 10)
    glyphs = {
        point: glyph(number) for point, number in zip(points, numbers, strict=True) if number != NO_GLYPH
    }
    ascent, descent = struct.unpack_from(">2i", tables[ACCELERATORS], 8)
    return Font(ascent, descent, default, glyphs)
