"""Users' text as lines that fit, and as marks, with bitmaps for the glyphs that a device lacks."""

from __future__ import annotations

import re
from typing import NamedTuple

from tinypane import fonts
from tinypane.fonts import Face
from tinypane.render._blocks import Color, Layer, Mark, Shape, bitmap
from tinypane.render._style import Typeface

_BREAKS = re.compile("\r\n?|[\v\f\x85\u2028\u2029]")
_UNSHOWABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


class Line(NamedTuple):
    text: str  # in the order of drawing
    width: int
    ascent: int
    height: int
    is_plain: bool  # the face has every character
    is_right_to_left: bool = False


def clean(text: str) -> str:
    """With one kind of line break, and no other control character."""
    if text.isprintable():
        return text
    return _UNSHOWABLE.sub("\ufffd", _BREAKS.sub("\n", text).replace("\t", " "))


def measure(text: str, face: Face) -> int:
    if face.has(text):
        return face.width(text)
    return sum(fonts.fallback_glyph(char, face).advance for char in fonts.shape(text))


def one_line(text: str, typeface: Typeface, is_right_to_left: bool = False) -> Line:
    face = typeface.face
    if face.has(text) and not is_right_to_left:
        return Line(text, face.width(text) + typeface.is_doubled, face.ascent, face.height, True)
    text = fonts.shape(text, is_right_to_left)
    glyphs = [fonts.fallback_glyph(char, face) for char in text]
    ascent = max([face.ascent, *(glyph.top for glyph in glyphs)])
    descent = max([face.descent, *(glyph.height - glyph.top for glyph in glyphs)])
    width = sum(glyph.advance for glyph in glyphs) + typeface.is_doubled
    return Line(text, width, ascent, ascent + descent, False, is_right_to_left)


def wrap(text: str, typeface: Typeface, width: int) -> list[Line]:
    """Break at spaces, and inside a word that has no line wide enough."""
    face = typeface.face
    width -= typeface.is_doubled
    if face.has(text) and (whole := face.width(text)) <= width:
        return [Line(text, whole + typeface.is_doubled, face.ascent, face.height, True)]
    lines = []
    for paragraph in clean(text).split("\n"):
        is_right_to_left = fonts.is_right_to_left(paragraph)
        lines += [one_line(line, typeface, is_right_to_left) for line in _fill(paragraph, face, width)]
    return lines


def _fill(paragraph: str, face: Face, width: int) -> list[str]:
    space = face.width(" ")
    lines: list[str] = []
    words: list[str] = []
    used = -space
    for word in paragraph.split(" "):
        size = measure(word, face)
        if words and used + space + size > width:
            if not word:
                continue
            lines.append(" ".join(words).rstrip(" "))
            words, used = [], -space
        if size > width:
            *full, word = _cut(word, face, width)
            lines += full
            size = measure(word, face)
        words.append(word)
        used += space + size
    return [*lines, " ".join(words).rstrip(" ")]


def _cut(word: str, face: Face, width: int) -> list[str]:
    pieces, start, used = [], 0, 0
    for index, char in enumerate(word):
        advance = measure(char, face)
        if advance and used + advance > width and index > start:
            pieces.append(word[start:index])
            start, used = index, 0
        used += advance
    return [*pieces, word[start:]]


def draw(line: Line, typeface: Typeface, color: Color, x: int, top: int) -> list[Mark]:
    face, baseline = typeface.face, top + line.ascent
    if line.is_plain:
        marks: list[Mark] = (
            [(Layer.INK, color, face, Shape.TEXT, x, baseline, line.text)] if line.text else []
        )
    else:
        marks = _mixed(line.text, face, color, x, baseline)
    if typeface.is_doubled:
        marks += [(*mark[:4], mark[4] + 1, *mark[5:]) for mark in marks if mark[3] is Shape.TEXT]
    return marks


def _mixed(text: str, face: Face, color: Color, x: int, baseline: int) -> list[Mark]:
    marks: list[Mark] = []
    run = ""
    for char in text:
        if face.has(char):
            run += char
            continue
        if run:
            marks.append((Layer.INK, color, face, Shape.TEXT, x, baseline, run))
            x, run = x + face.width(run), ""
        glyph = fonts.fallback_glyph(char, face)
        if glyph.bits:
            mark = bitmap(color, x + glyph.left, baseline - glyph.top, glyph.width, glyph.height, glyph.bits)
            marks.append((*mark[:2], face, *mark[3:]))  # with the face, it stays in order among the runs
        x += glyph.advance
    return [*marks, (Layer.INK, color, face, Shape.TEXT, x, baseline, run)] if run else marks
