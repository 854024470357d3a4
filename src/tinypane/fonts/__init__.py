"""Font metrics and glyphs, exactly as a device has them."""

from tinypane.fonts._catalogue import FONT_CODES, point_size, sizes
from tinypane.fonts._face import Face, break_lines, face
from tinypane.fonts._glyph import Glyph

__all__ = ["FONT_CODES", "Face", "Glyph", "break_lines", "face", "point_size", "sizes"]
