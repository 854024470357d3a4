"""Glyphs for the characters that a device lacks, which the server sends as bitmaps."""

from __future__ import annotations

import struct
import zlib
from functools import cache

from tinypane.caching import part_cache
from tinypane.fonts._archive import Archive, part_key
from tinypane.fonts._catalogue import is_bold
from tinypane.fonts._face import Face, face
from tinypane.fonts._glyph import Glyph, unpack_page
from tinypane.fonts._shaping import is_invisible

# Its parts are pages of 256 code points, keyed by font code, size and page; and an index of bitmaps.
FALLBACK_FILE = "fallback.bin"
UNIFONT = (0, 16)
INDEX = (255, 0)
# The index is split by one byte of a bitmap's checksum. An entry is two more, and the key of a page.
INDEX_ENTRY = struct.Struct(">HI")
REPLACEMENT = "\ufffd"

# Fixed faces with Greek, Cyrillic and Hebrew, from the smallest. Faces without them borrow these.
STAND_INS = [(4, 6), (4, 8), (4, 10), (4, 13), (4, 15), (4, 20)]
BOLD_STAND_INS = [(2, 13), (5, 13), (5, 15)]
RICHEST_SMALL_FACE = (1, 13)
# Added to the code of one of those, this gives its letters, each as wide as its ink.
PROPORTIONAL = 128

_NOTHING = Glyph(0, 0, 0, 0, 0, b"")


@cache
def _archive() -> Archive:
    return Archive(FALLBACK_FILE)


@part_cache(64)
def _page(key: int) -> dict[int, Glyph]:
    return unpack_page(_archive().read(key))


@cache
def _sources(wanted: Face) -> list[tuple[int, int]]:
    """Where to look for this face's missing glyphs, best match first."""
    fitting = [source for source in STAND_INS if face(*source).ascent <= wanted.ascent][-1]
    borrowed = []
    if is_bold(wanted.code):
        borrowed.append((5, fitting[1]))
    if wanted.code > 3:
        borrowed.append(fitting)
    if fitting[1] <= RICHEST_SMALL_FACE[1]:
        borrowed.append(RICHEST_SMALL_FACE)
    if not wanted.is_monospaced:
        borrowed = [(code + kind, size) for code, size in borrowed for kind in (PROPORTIONAL, 0)]
    return [(wanted.code, wanted.size), *borrowed, UNIFONT]


@part_cache()
def fallback_glyph(char: str, face: Face) -> Glyph:
    """The glyph for any character that best matches this face.

    It may reach above the face's ascent or below its descent. A combining mark has no advance, and
    lies left of the pen, over the character before it. Spaces and invisible characters have no bits.
    """
    if face.has(char):
        return face.glyph(char)
    if is_invisible(char):
        return _NOTHING
    page, low = divmod(ord(char), 256)
    for source in _sources(face):
        if glyph := _page(part_key(*source, page)).get(low):
            return glyph
    return fallback_glyph(REPLACEMENT, face)


def checksum(width: int, bits: bytes) -> tuple[int, int]:
    """Which part of the index lists a bitmap, and under what number."""
    return divmod(zlib.crc32(bits, width) & 0xFFFFFF, 0x10000)


def identify_glyph(width: int, height: int, bits: bytes) -> str | None:
    """The character whose fallback glyph this bitmap is, if any."""
    known = recognise_glyph(width, height, bits)
    return known[0] if known else None


def recognise_glyph(width: int, height: int, bits: bytes) -> tuple[str, Glyph] | None:
    """The character, and the glyph with its measures, from which the pen's place follows.

    Characters that look alike, such as Greek Α and Cyrillic А, differ in the unused bits that end
    their rows. Some of those bits are always set, so a picture is not mistaken for a glyph.
    """
    stride = (width + 7) // 8
    if not 0 < width < 256 or not 0 < height < 256 or len(bits) != stride * height:
        return None
    if width % 8 and not max(bits[stride - 1 :: stride]) >> width % 8:
        return None
    return _look_up(width, bytes(bits))


@part_cache()
def _look_up(width: int, bits: bytes) -> tuple[str, Glyph] | None:
    part, wanted = checksum(width, bits)
    for number, key in INDEX_ENTRY.iter_unpack(_archive().read(part_key(*INDEX, part))):
        if number == wanted:
            for low, glyph in _page(key).items():
                if glyph.bits == bits and glyph.width == width:
                    return chr((key & 0xFFFF) << 8 | low), glyph
    return None
