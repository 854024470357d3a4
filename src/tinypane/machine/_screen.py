"""What a machine has drawn: its pixels, and the text that can be read in them."""

from __future__ import annotations

from collections.abc import Iterator
from struct import Struct
from typing import TYPE_CHECKING, Any

from tinypane import fonts
from tinypane.machine._native import allocate, ffi, lib
from tinypane.machine._text import DrawnGlyph, Run, merge_glyphs, merge_runs

if TYPE_CHECKING:
    from PIL.Image import Image

_GLYPH = Struct("=10i16x160s")  # tp_drawn_glyph in client/screen/screen.h


class Screen:
    def __init__(self, setup: Any) -> None:
        self._block = allocate(lib.tp_screen_size(ffi.addressof(setup, "profile")))
        self._screen = lib.tp_attach_screen(self._block, setup)
        self.width: int = self._screen.width
        self.height: int = self._screen.height

    @property
    def changes(self) -> int:
        """A number that changes whenever something is drawn."""
        return int(self._screen.changes)

    @property
    def pixels(self) -> bytes:
        """Red, green, blue and alpha for each pixel, row by row."""
        return bytes(ffi.buffer(self._screen.pixels, 4 * self.width * self.height))

    def color_at(self, x: int, y: int) -> int:
        """As 0xRRGGBB."""
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise IndexError(f"({x}, {y}) is outside the screen")
        return int.from_bytes(ffi.buffer(self._screen.pixels + y * self.width + x, 3)[:])

    def image(self) -> Image:
        from PIL import Image

        return Image.frombytes("RGB", (self.width, self.height), self.pixels, "raw", "RGBX")

    @property
    def runs(self) -> list[Run]:
        """The unbroken pieces of text that are on the screen now, in reading order."""
        return [run for line in self._lines() for run in line]

    def drawn_lines(self) -> list[str]:
        """Each line's glyphs from left to right, so Arabic and Hebrew are as they were shaped."""
        return [" ".join(run.text for run in line) for line in self._lines()]

    def text(self) -> str:
        return "\n".join(line if line.isascii() else fonts.unshape(line) for line in self.drawn_lines())

    def _lines(self) -> list[list[Run]]:
        return merge_runs(merge_glyphs(self._glyphs()))

    def _glyphs(self) -> Iterator[DrawnGlyph]:
        records = ffi.buffer(self._screen.glyphs, _GLYPH.size * lib.tp_read_glyphs(self._screen))
        for record in _GLYPH.iter_unpack(records):
            code, x, y, width, height, baseline, spaces, spaces_x, is_clipped, is_visible, bits = record
            if not is_visible:
                continue
            if code >= 0:
                # Any other character was drawn as the font's default glyph.
                character = chr(code) if 0x20 < code < 0x7F or 0xA0 < code <= 0xFF else "\ufffd"
                yield DrawnGlyph(character, x, y, width, height, baseline, spaces, spaces_x, bool(is_clipped))
            elif known := fonts.recognise_glyph(width, height, bits[: (width + 7) // 8 * height]):
                character, glyph = known
                pen = x - glyph.left
                yield DrawnGlyph(
                    character, pen, y, glyph.advance, height, y + glyph.top, 0, pen, bool(is_clipped)
                )
