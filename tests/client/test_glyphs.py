"""The packed C tables give what the server's fonts and key names do."""

import struct
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from tests.client.drawing import DATA_ADDRESS, draw, operands
from tinypane import fonts
from tinypane.fonts.c_tables import font_tables
from tinypane.wire.packet import encode_string

CHARACTERS = "".join(map(chr, range(0x20, 0x100))) + "€😀"


@pytest.mark.parametrize("code", fonts.FONT_CODES.values())
def test_the_client_draws_every_glyph_of_every_size_as_the_server_has_it(code):
    for size in fonts.sizes(code):
        face, pen, baseline = fonts.face(code, size), 8, 28
        expected = Image.new("RGB", (face.width(CHARACTERS) + 16, 40), "white")
        for glyph in map(face.glyph, CHARACTERS):
            if glyph.bits:
                mask = Image.frombytes("1", glyph[:2], glyph.bits, "raw", "1;R")
                expected.paste("black", (pen + glyph.left, baseline - glyph.top), mask)
            pen += glyph.advance
        program = f"{operands(code, size)} setfont {operands(8, baseline, DATA_ADDRESS)} textm"
        drawn = draw(program, encode_string(CHARACTERS.encode()), expected.size).screen.image()
        assert drawn.tobytes() == expected.tobytes(), face


@pytest.mark.parametrize("face", [fonts.face(1, 13), fonts.face(11, 12), fonts.face(12, 18)], ids=repr)
@pytest.mark.parametrize("text", ["ΑАΟО", "Привет…", "你好😀", "שָׁלוֹם", "مرحبا"])
def test_glyphs_sent_as_bitmaps_are_read_back_from_the_screen(face, text):
    program, data, pen = [], b"", 4
    for char in fonts.shape(text):
        glyph = fonts.fallback_glyph(char, face)
        program += operands(pen + glyph.left, 20 - glyph.top, *glyph[:2], DATA_ADDRESS + len(data)), "bitmap"
        data += struct.pack(">II", *glyph[:2]) + glyph.bits
        pen += glyph.advance
    assert draw(" ".join(program), data, (120, 30)).text() == text


@pytest.mark.parametrize(
    ("code", "name"),
    [
        (0xFF55, "Prior"),
        (0x41, "A"),
        (0x20, "space"),
        (0x100263A, "U263A"),
        (0x101F600, "U0001F600"),
        (1, ""),
    ],
)
def test_key_names_are_those_of_xlib(code, name):
    assert draw(f"{operands(code, 0, 15, 'printKeyName')} lib", size=(80, 20)).text() == name


def test_font_1_and_its_reader_take_about_1600_bytes_of_flash(needs, tmp_path):
    compiler, sizer = (needs(f"arm-none-eabi-{tool}", "gcc-arm-none-eabi") for tool in ("gcc", "size"))
    (tmp_path / "font_tables.h").write_text(font_tables([1]))
    source = Path(__file__).parents[2] / "client" / "font.c"
    subprocess.run([compiler, "-mcpu=cortex-m0", "-Os", "-I.", "-c", source], cwd=tmp_path, check=True)
    flash, data, zeroed = map(int, subprocess.check_output([sizer, tmp_path / "font.o"]).split()[6:9])
    assert flash <= 1650 and data == zeroed == 0
