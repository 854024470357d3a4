import pytest
from PIL import Image, ImageOps

from tinypane.fonts import identify_glyph
from tinypane.render._icons import icon_bits
from tinypane.ui._icon_shapes import ICON_NAMES

SIZES = (12, 16, 24, 32)


def ink(name, size):
    image = Image.frombytes("1", (size, size), icon_bits(name, size), "raw", "1;R")
    return image.crop(image.getbbox())


@pytest.mark.parametrize("size", SIZES)
def test_every_icon_is_distinct_fills_its_square_and_is_no_letter(size):
    bitmaps = {icon_bits(name, size) for name in ICON_NAMES}
    assert len(bitmaps) == len(ICON_NAMES) >= 40
    assert {len(bits) for bits in bitmaps} == {(size + 7) // 8 * size}
    assert all(max(ink(name, size).size) > size / 2 for name in ICON_NAMES)
    assert not any(identify_glyph(size, size, bits) for bits in bitmaps)


@pytest.mark.parametrize("size", SIZES)
def test_snapping_to_pixels_keeps_symmetry(size):
    for name in "cross", "home", "settings", "bell", "warning", "wifi", "heart", "star", "sun", "train":
        assert ImageOps.mirror(ink(name, size)) == ink(name, size), name
    assert ImageOps.mirror(ink("arrow-left", size)) == ink("arrow-right", size)
