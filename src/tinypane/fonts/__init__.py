"""Font metrics and glyphs, exactly as a device has them."""

from tinypane.fonts._catalogue import FONT_CODES, sizes
from tinypane.fonts._face import Face, break_lines, face, face_in_points
from tinypane.fonts._glyph import Glyph

__all__ = ["FONT_CODES", "Face", "Glyph", "break_lines", "face", "face_in_points", "sizes"]
