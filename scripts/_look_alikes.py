"""Gives each character and spacing a bitmap of its own, so that a screen can be read back as text."""

from __future__ import annotations

from itertools import count

from tinypane.fonts._glyph import Glyph, pack_rows

# A shape this plain might be a rule, a box or a piece of a picture, so it must not go unmarked.
PLAIN_SHAPE_ROWS = 4


class Marker:
    """Writes a serial number into the unused bits that end a glyph's rows, which no device draws."""

    def __init__(self) -> None:
        self._owners: dict[tuple[int, bytes], tuple[int, ...]] = {}

    def marked(self, point: int, glyph: Glyph) -> Glyph:
        if not glyph.bits:
            return glyph
        owner = point, glyph.left, glyph.top, glyph.advance
        rows, width = glyph.rows(), glyph.width
        # Rows of whole bytes have no room. The first such shape goes unmarked; others gain a blank column.
        may_go_unmarked = width % 8 == 0 and len(set(rows)) > PLAIN_SHAPE_ROWS
        while True:
            spare = -width % 8
            for serial in count(0 if may_go_unmarked and not spare else 1):
                if serial >> spare * glyph.height:
                    break
                digits = (serial >> spare * number & (1 << spare) - 1 for number in count())
                bits = pack_rows((row | next(digits) << width for row in rows), width)
                if self._owners.setdefault((width, bits), owner) == owner:
                    return glyph._replace(width=width, bits=bits)
            width += 1
