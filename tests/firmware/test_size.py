import subprocess

from benchmarks.firmware import measure_size
from tinypane import fonts
from tinypane.fonts.c_tables import CHARACTERS
from tinypane.wire.profile import ALL_FONTS

DIVISION = """
#include "tinypane.c"
int main(void) {
    for (int32_t a = -32768; a < 100000; a += 127)
        for (int32_t b = -32768; b < 65536; b += b > -9 && b < 9 ? 1 : b < 0 ? -b / 2 : b / 2)
            if (b && (tp_quotient(a, b) != a / b || tp_modulo(a, b) != a % b)) return 1;
    return !TP_OWN_DIVISION;
}
"""


def test_the_oled_client_keeps_within_its_flash_and_ram(needs):
    needs("arm-none-eabi-gcc", "gcc-arm-none-eabi")
    size = measure_size()
    assert sum(size.flash.values()) <= 14 * 1024, size
    assert sum(size.ram.values()) <= 1024, size


def test_a_small_build_divides_as_c_does(tinypane, needs, tmp_path):
    tinypane("firmware", tmp_path, "--device", "watch")
    subprocess.run([needs("cc", "gcc"), "-x", "c", "-"], input=DIVISION, text=True, cwd=tmp_path, check=True)
    subprocess.run(tmp_path / "a.out", check=True)


def test_every_glyph_is_within_what_the_client_takes_for_granted():
    """TP_GLYPH_OVERHANG in text.c, and a row that is read in one word in font.c."""
    for face in (fonts.face(code, size) for code in ALL_FONTS for size in fonts.sizes(code)):
        for glyph in map(face.glyph, CHARACTERS):
            assert max(glyph.top - face.ascent, glyph.height - glyph.top - face.descent) <= 4
            assert glyph.width < 32
