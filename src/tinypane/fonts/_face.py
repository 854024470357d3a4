"""The faces that devices hold: their metrics, and their Latin-1 glyphs."""

from __future__ import annotations

from functools import cache, cached_property

from tinypane.fonts._archive import Archive, part_key
from tinypane.fonts._catalogue import point_size, sizes
from tinypane.fonts._glyph import Glyph, unpack_page

FACES_FILE = "faces.bin"
# The parts of a face. Its metrics are ascent, descent and 256 advances, 0 where it has no glyph.
GLYPHS_PART, METRICS_PART = 0, 1
# The glyph that a device draws for any character that it lacks is kept as this code point.
DEFAULT_GLYPH = 0


@cache
def _archive() -> Archive:
    return Archive(FACES_FILE)


class Face:
    """One font in one size. Get it from `face()`."""

    def __init__(self, code: int, size: int) -> None:
        metrics = _archive().read(part_key(code, size, METRICS_PART))
        advances = metrics[2:]
        self.code = code
        self.size = size
        self.point_size = point_size(size)
        self.ascent = metrics[0]
        self.descent = metrics[1]
        self.height = self.ascent + self.descent
        self._advances = advances.replace(b"\0", advances[:1])
        self._default_advance = advances[DEFAULT_GLYPH]
        self._characters = frozenset(chr(point) for point in range(1, 256) if advances[point])
        self.is_monospaced = len(set(self._advances)) == 1

    def __repr__(self) -> str:
        return f"face({self.code}, {self.size})"

    def width(self, text: str) -> int:
        """How far a device's pen moves over one line. A character that it lacks is its default glyph."""
        if self.is_monospaced:
            return len(text) * self._default_advance
        latin = text.encode("latin-1", "ignore")
        return sum(latin.translate(self._advances)) + (len(text) - len(latin)) * self._default_advance

    def has(self, text: str) -> bool:
        """Whether a device can draw this character, or every one of several."""
        return self._characters.issuperset(text)

    def glyph(self, char: str) -> Glyph:
        """What a device draws for this character."""
        return self._glyphs.get(ord(char)) or self._glyphs[DEFAULT_GLYPH]

    @cached_property
    def _glyphs(self) -> dict[int, Glyph]:
        return unpack_page(_archive().read(part_key(self.code, self.size, GLYPHS_PART)))


@cache
def face(code: int, size: int) -> Face:
    """The face with this font code and pixel size; KeyError if there is none."""
    if size not in sizes(code):
        raise KeyError(f"there is no font {code} of size {size}")
    return Face(code, size)


def face_in_points(code: int, tenths: int) -> Face:
    """The face with this font code and size in tenths of a point; KeyError if there is none."""
    for size in sizes(code):
        if point_size(size) == tenths:
            return face(code, size)
    raise KeyError(f"there is no font {code} of {tenths} tenths of a point")


def break_lines(text: str, face: Face, max_width: int) -> list[str]:
    """Fill each line with as many words as fit.

    The text's own line breaks stay. Spaces collapse, and vanish at both ends of a line.
    A word is never split, so one that is too wide has a line to itself.
    """
    lines = []
    space = face.width(" ")
    for paragraph in text.split("\n"):
        words: list[str] = []
        used = -space
        for word in filter(None, paragraph.split(" ")):
            width = face.width(word)
            used += space + width
            if words and used > max_width:
                lines.append(" ".join(words))
                words, used = [], width
            words.append(word)
        lines.append(" ".join(words))
    return lines
