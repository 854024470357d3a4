import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.fonts import face, fallback_glyph, identify_glyph, recognise_glyph, sizes

FACES = [face(code, size) for code in (1, 2, 4, 5, 11, 12, 19) for size in sizes(code)]
SAMPLES = "ệữĂ€…’‚–—ΑΒΕΟοАВЕОоЖאםﺑﺐ你好日한ก😀🚀🫠✓→█□\u0301\u0300"


def read_back(glyph):
    return identify_glyph(glyph.width, glyph.height, glyph.bits)


@pytest.mark.parametrize("wanted", FACES, ids=repr)
def test_every_script_and_look_alike_reads_back_as_itself(wanted):
    for char in SAMPLES:
        glyph = fallback_glyph(char, wanted)
        assert recognise_glyph(glyph.width, glyph.height, glyph.bits) == (char, glyph)


@given(st.sampled_from(FACES), st.characters(min_codepoint=0x100, max_codepoint=0x1FFFF) | st.characters())
def test_any_character_is_itself_a_replacement_or_blank(wanted, char):
    glyph = fallback_glyph(char, wanted)
    assert len(glyph.bits) == (glyph.width + 7) // 8 * glyph.height
    assert wanted.has(char) or not glyph.bits or read_back(glyph) in (char, "\ufffd")


def test_look_alikes_differ_only_in_bits_that_are_not_drawn():
    latin, greek, cyrillic = (fallback_glyph(char, face(1, 13)) for char in "AΑА")
    assert latin.rows() == greek.rows() == cyrillic.rows()
    assert len({latin.bits, greek.bits, cyrillic.bits}) == 3


def test_vietnamese_comes_from_the_face_itself():
    large = face(12, 24)
    plain, dotted = large.glyph("e"), fallback_glyph("ẹ", large)
    assert dotted.advance == plain.advance and dotted.rows()[: plain.height] == plain.rows()


@pytest.mark.parametrize("wanted", FACES, ids=repr)
def test_greek_and_cyrillic_fit_the_line(wanted):
    assert all(fallback_glyph(char, wanted).top <= wanted.ascent for char in "ΩλЖя")


@pytest.mark.parametrize("mark", "\u0301\u05b8\u064b\u0e34")
def test_a_mark_lies_over_the_character_before_it(mark):
    glyph = fallback_glyph(mark, face(11, 12))
    assert glyph.advance == 0 and glyph.left < 0 and glyph.bits


def test_invisible_characters_draw_nothing_and_unknown_ones_a_replacement():
    small = face(1, 13)
    assert {fallback_glyph(char, small) for char in "\u200d\ufe0f\u202e"} == {(0, 0, 0, 0, 0, b"")}
    assert {read_back(fallback_glyph(char, small)) for char in "\0\x1b\ud800\ue000\U0010ffff"} == {"\ufffd"}


def test_rules_boxes_and_malformed_bitmaps_are_no_glyphs():
    for width in range(1, 18):
        stride = (width + 7) // 8
        full, sides = (row.to_bytes(stride, "little") for row in ((1 << width) - 1, 1 | 1 << width - 1))
        for height in range(1, 18):
            assert identify_glyph(width, height, full * height) is None
            assert identify_glyph(width, height + 2, full + sides * height + full) is None
    assert (
        identify_glyph(0, 0, b"") is identify_glyph(8, 9, b"\1") is identify_glyph(800, 1, bytes(100)) is None
    )


def test_another_process_reads_a_glyph_back_without_heavy_imports():
    glyph = fallback_glyph("А", face(11, 14))
    program = (
        "import sys; from tinypane.fonts import *;"
        f"print(ord(identify_glyph({glyph.width}, {glyph.height}, {glyph.bits})), shape('\\xe9') == '\\xe9',"
        "{'bidi', 'arabic_reshaper', 'PIL'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "1040 True set()\n"
