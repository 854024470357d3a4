"""A glyph, and how a page of 256 code points stores its glyphs."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Mapping
from typing import NamedTuple

# The code point's low byte, then the numbers of a Glyph. Its bits follow.
RECORD = struct.Struct("BBBbbB")


class Glyph(NamedTuple):
    """A character's ink. On a line whose top is at y, its first row is at y + ascent - top."""

    width: int
    height: int
    left: int  # from the pen to the first column
    top: int
    advance: int  # how far the pen moves on
    bits: bytes  # XBM: whole bytes to a row, the lowest bit leftmost

    def rows(self) -> list[int]:
        """Each row as a number whose lowest bit is the leftmost pixel."""
        stride, mask = (self.width + 7) // 8, (1 << self.width) - 1
        return [
            int.from_bytes(self.bits[row * stride : (row + 1) * stride], "little") & mask
            for row in range(self.height)
        ]


def pack_rows(rows: Iterable[int], width: int) -> bytes:
    return b"".join(row.to_bytes((width + 7) // 8, "little") for row in rows)


def pack_page(glyphs: Mapping[int, Glyph]) -> bytes:
    return b"".join(
        RECORD.pack(point & 0xFF, *glyph[:5]) + glyph.bits for point, glyph in sorted(glyphs.items())
    )


def unpack_page(data: bytes) -> dict[int, Glyph]:
    """The glyphs by the low byte of their code points."""
    glyphs, position = {}, 0
    while position < len(data):
        low, width, height, left, top, advance = RECORD.unpack_from(data, position)
        start = position + RECORD.size
        position = start + (width + 7) // 8 * height
        glyphs[low] = Glyph(width, height, left, top, advance, data[start:position])
    return glyphs
