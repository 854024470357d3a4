import gzip
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import PcfFontFile

from tinypane import fonts

FACES = [fonts.face(code, size) for code in fonts.FONT_CODES.values() for size in fonts.sizes(code)]


def test_there_are_23_fonts_in_114_faces():
    assert (len(fonts.FONT_CODES), len(FACES)) == (23, 114)
    names = ["fcFixedStandard", "fcFixedItalic", "fcHelveticaBold", "fcTimesBoldItalic", "fcSymbol"]
    assert [fonts.FONT_CODES[name] for name in names] == [1, 6, 12, 22, 23]


@pytest.mark.parametrize(("code", "size"), [(0, 13), (1, 12), (24, 8), (-1, 8), (5, 20)])
def test_an_unknown_face_is_a_key_error(code, size):
    with pytest.raises(KeyError):
        fonts.face(code, size)


def test_a_face_is_found_by_its_size_in_points():
    assert fonts.face_in_points(4, 140) is fonts.face(4, 15)
    assert fonts.face_in_points(11, 140) is fonts.face(11, 14)
    with pytest.raises(KeyError):
        fonts.face_in_points(1, 130)


@pytest.mark.parametrize(
    ("code", "size", "metrics"), [(1, 13, (11, 2)), (11, 12, (11, 3)), (14, 18, (16, 5))]
)
def test_ascent_and_descent_are_the_fonts_own_not_its_tallest_glyphs(code, size, metrics):
    assert (fonts.face(code, size).ascent, fonts.face(code, size).descent) == metrics


@pytest.mark.parametrize(
    ("code", "size", "name"),
    [(1, 13, "misc/6x13"), (5, 15, "misc/9x15B"), (9, 10, "75dpi/courO10"), (18, 24, "75dpi/ncenBI24")],
)
def test_glyphs_are_those_that_pillow_reads_from_the_x11_file(code, size, name):
    path = Path(f"/usr/share/fonts/X11/{name}-ISO8859-1.pcf.gz")
    if not path.exists():
        pytest.skip("needs the X11 fonts: apt-get install xfonts-base xfonts-75dpi")
    with gzip.open(path) as file:
        theirs = PcfFontFile.PcfFontFile(file).glyph
    for point in [*range(0x20, 0x7F), *range(0xA0, 0x100)]:
        (advance, _), (left, top, _, _), _, image = theirs[point]
        expected = {
            (left + x, top + y)
            for x in range(image.width)
            for y in range(image.height)
            if image.getpixel((x, y))
        }
        glyph = fonts.face(code, size).glyph(chr(point))
        ink = {
            (glyph.left + x, y - glyph.top)
            for y, row in enumerate(glyph.rows())
            for x in range(32)
            if row >> x & 1
        }
        assert (glyph.advance, ink) == (advance, expected), chr(point)


@given(st.sampled_from(FACES), st.text())
def test_width_is_the_sum_of_the_advances_for_any_text(face, text):
    assert face.width(text) == sum(face.glyph(char).advance for char in text)


def test_a_face_has_printable_latin_1_only():
    face = fonts.face(11, 12)
    assert face.has("Grüße ~") and not any(map(face.has, "\0\n\x7f\x9f€\ud800"))
    assert face.glyph("€") == face.glyph("\n") != face.glyph("?")


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("ab cd ef", ["ab cd", "ef"]),
        ("  ab   cd  ", ["ab cd"]),
        ("a toolong b", ["a", "toolong", "b"]),
        ("a\n\n b \n", ["a", "", "b", ""]),
        ("", [""]),
    ],
)
def test_lines_break_greedily_and_may_fill_the_width(text, lines):
    assert fonts.break_lines(text, fonts.face(1, 13), 5 * 6) == lines


@given(st.sampled_from(FACES), st.text("iW. ", max_size=60), st.integers(0, 120))
def test_breaking_keeps_every_word_and_wastes_no_room(face, text, width):
    lines = fonts.break_lines(text, face, width)
    assert " ".join(lines).split() == text.split()
    assert all(face.width(line) <= width or " " not in line for line in lines)
    assert all(face.width(f"{lines[at - 1]} {lines[at].split()[0]}") > width for at in range(1, len(lines)))
