"""Font metrics and glyphs, exactly as a device has them, and glyphs for whatever it lacks."""

from tinypane.fonts._catalogue import FONT_CODES, sizes
from tinypane.fonts._face import Face, break_lines, face, face_in_points
from tinypane.fonts._fallback import fallback_glyph, identify_glyph, recognise_glyph
from tinypane.fonts._glyph import Glyph
from tinypane.fonts._shaping import is_drawn, is_right_to_left, shape, unshape

__all__ = [
    "FONT_CODES",
    "Face",
    "Glyph",
    "break_lines",
    "face",
    "face_in_points",
    "fallback_glyph",
    "identify_glyph",
    "is_drawn",
    "is_right_to_left",
    "recognise_glyph",
    "shape",
    "sizes",
    "unshape",
]
