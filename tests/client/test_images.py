import gzip
import io
import itertools
import struct
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from tests.client.drawing import DATA_ADDRESS, draw, operands
from tests.client.image_files import PNG_KINDS, chunk, png_file, random_png, random_xpm, xpm_file
from tinypane.wire.codes import Error

WHITE = 0xFFFFFF
SMALL_XPM = xpm_file({"r": "c #f00", "b": "c #00f"}, ["rb"])
SMALL_PNG = random_png(1, 3, 2, 2, 8, False)


def show(function, data, area=(0, 0, 40, 30), size=(40, 30), before=""):
    return draw(f"{before} {operands(*area, DATA_ADDRESS, function)} lib", data, size)


def as_pillow_reads_it(data):
    image = Image.open(io.BytesIO(data))
    if image.mode == "I;16":
        image = Image.frombytes("L", image.size, image.tobytes()[1::2])
    image = image.convert("RGBA")
    page = Image.new("RGB", image.size, "white")
    page.paste(image, mask=image.getchannel("A").point([0] * 128 + [255] * 128))
    return page


def assert_shows(function, data, expected):
    client = show(function, data, (0, 0, *expected.size), expected.size)
    assert client.error is None
    assert client.screen.image().tobytes() == expected.tobytes()


def first_colours(function, data, count):
    client = show(function, data)
    assert client.error is None
    return [client.screen.color_at(x, 0) for x in range(count)]


@pytest.mark.parametrize(("colour_type", "depth"), PNG_KINDS)
def test_every_kind_of_png_is_drawn_as_pillow_reads_it(colour_type, depth):
    sizes_and_levels = [((1, 1), 0), ((3, 2), 1), ((9, 17), 6), ((70, 50), 9)]
    for (size, level), interlaced in itertools.product(sizes_and_levels, (False, True)):
        data = random_png(level, *size, colour_type, depth, interlaced, level)
        assert_shows("png", data, as_pillow_reads_it(data))


def test_a_png_larger_than_the_window_with_matches_far_back():
    picture = Image.effect_mandelbrot((300, 200), (-2, -1, 1, 1), 60).convert("RGB")
    picture.save(file := io.BytesIO(), "PNG", optimize=True)
    assert_shows("png", file.getvalue(), picture)


@pytest.mark.parametrize(
    ("colour_type", "depth", "row", "key", "other"),
    [
        (0, 2, "60", "0001", 0xAAAAAA),
        (0, 16, "1234 1235", "1234", 0x121212),
        (2, 8, "010203 010204", "0001 0002 0003", 0x010204),
    ],
)
def test_one_colour_may_be_transparent(colour_type, depth, row, key, other):
    stream, clear = zlib.compress(bytes.fromhex("00" + row)), chunk(b"tRNS", bytes.fromhex(key))
    assert first_colours("png", png_file(2, 1, stream, colour_type, depth, before=clear), 2) == [WHITE, other]


@pytest.mark.parametrize(("colours", "key_length"), [(2, 1), (200, 2), (8192, 3), (9, 4)])
def test_xpm_plain_and_gzipped_is_drawn_as_pillow_reads_it(colours, key_length):
    data = random_xpm(0, 60, 40, colours, key_length)
    assert_shows("pixmap", data, as_pillow_reads_it(data))
    assert_shows("pixmapgz", gzip.compress(data), as_pillow_reads_it(data))


def test_xpm_colours_in_every_spelling():
    spellings = {
        "c #1a2": 0x11AA22,
        "c #12345678ABCD": 0x1256AB,
        "c None": WHITE,
        "\tc Light Slate Grey": 0x778899,
        "c green m black": 0x00FF00,
        "s shadow m white c gray50": 0x7F7F7F,
        "m black": 0,
    }
    data = xpm_file(dict(zip(" abcdef", spellings, strict=True)), [" abcdef"])
    assert first_colours("pixmap", data, 7) == list(spellings.values())


@pytest.mark.parametrize(
    "data",
    [
        b"\xef\xbb\xbf" + SMALL_XPM,
        SMALL_XPM.replace(b"\n", b"\r\n"),
        SMALL_XPM.replace(b",\n", b', /* a "comment" **/\n'),
        SMALL_XPM.replace(b"2 1 2 1", b" 2 1 2 1 0 0 XPMEXT"),
        SMALL_XPM.removesuffix(b"\n};\n"),
    ],
    ids=["bom", "crlf", "comments", "hotspot", "no end"],
)
def test_xpm_as_editors_save_it(data):
    assert first_colours("pixmap", data, 2) == [0xFF0000, 0x0000FF]


def test_gzip_may_have_every_optional_field():
    plain = gzip.compress(SMALL_XPM)
    header = plain[:3] + b"\x1e" + plain[4:10] + b"\2\0ab" + b"name\0" + b"comment\0"
    data = header + struct.pack("<H", zlib.crc32(header) & 0xFFFF) + plain[10:]
    assert first_colours("pixmapgz", data, 2) == [0xFF0000, 0x0000FF]


@given(
    st.tuples(st.integers(1, 5), st.integers(1, 5)),
    st.tuples(
        *[st.integers(-12, 12) | st.just(-(10**9))] * 2, *[st.integers(0, 25) | st.just(2**31 - 1)] * 2
    ),
    st.integers(0, 99),
)
def test_tiles_start_at_the_corner_and_keep_to_the_area_and_the_clip(size, area, seed):
    data = random_xpm(seed, *size, 2, 1)
    tile, (left, top, width, height) = as_pillow_reads_it(data), area
    expected = Image.new("RGB", (16, 16), "white")
    for x, y in itertools.product(range(2, 14), range(1, 15)):
        if 0 <= x - left < width and 0 <= y - top < height:
            expected.putpixel((x, y), tile.getpixel(((x - left) % size[0], (y - top) % size[1])))
    client = show("pixmap", data, area, (16, 16), before=f"{operands(2, 1, 12, 14)} setclip")
    assert client.screen.image().tobytes() == expected.tobytes()


@pytest.mark.parametrize(
    ("function", "data"),
    [("png", SMALL_PNG), ("pixmapgz", gzip.compress(SMALL_XPM)), ("pixmap", SMALL_XPM[:-4])],
)
def test_a_file_cut_off_anywhere_by_the_end_of_memory_fails(function, data):
    assert show(function, data).error is None
    assert {show(function, data[:end]).error for end in range(1, len(data))} == {Error.ImageLoadFailure}


EMPTY_BLOCKS = b"\x78\x01" + b"\0\0\0\xff\xff" * 40_000 + zlib.compress(bytes(2))[2:]
REFUSED = {
    "huge": ("png", png_file(2**31 - 1, 2**31 - 1, zlib.compress(b""))),
    "too wide": ("png", png_file(4097, 1, zlib.compress(bytes(4098)))),
    "too many pixels": ("png", png_file(4096, 513, zlib.compress(bytes(513 * 513)), depth=1)),
    "no width": ("png", png_file(0, 1, zlib.compress(b"\0"))),
    "inflates on": ("png", png_file(1, 1, zlib.compress(bytes(10**6)))),
    "endless blocks": ("png", png_file(1, 1, EMPTY_BLOCKS)),
    "odd depth": ("png", png_file(1, 1, zlib.compress(bytes(2)), depth=3)),
    "no palette": ("png", png_file(1, 1, zlib.compress(bytes(2)), colour_type=3)),
    "unknown filter": ("png", png_file(1, 1, zlib.compress(b"\5\0"))),
    "unknown chunk": ("png", png_file(1, 1, zlib.compress(bytes(2)), before=chunk(b"NEED", b""))),
    "wrong adler": ("png", png_file(1, 1, zlib.compress(bytes(2))[:-1] + b"\xff")),
    "wrong crc": ("png", SMALL_PNG.replace(b"ignored", b"changed")),
    "huge xpm": ("pixmap", SMALL_XPM.replace(b"2 1 2 1", b"4294967298 1 2 1")),
    "unknown colour": ("pixmap", SMALL_XPM.replace(b"#f00", b"blurple")),
    "unknown pixel": ("pixmap", SMALL_XPM.replace(b'"rb"', b'"rx"')),
    "short row": ("pixmap", SMALL_XPM.replace(b'"rb"', b'"r"')),
    "endless comment": ("pixmapgz", gzip.compress(SMALL_XPM.replace(b"static", b" " * 2**21))),
    "endless tail": ("pixmapgz", gzip.compress(SMALL_XPM + bytes(2**21))),
    "wrong gzip crc": ("pixmapgz", gzip.compress(SMALL_XPM, 0).replace(b'"rb"', b'"br"')),
    "not gzipped": ("pixmapgz", SMALL_XPM),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_damaged_or_boundless_image_is_a_load_failure(name):
    assert show(*REFUSED[name]).error is Error.ImageLoadFailure


def test_the_widest_and_the_largest_png_fit_the_scratch_memory():
    assert first_colours("png", png_file(4096, 2, zlib.compress(bytes(2 * 32769)), 6, 16), 1) == [WHITE]
    assert first_colours("png", png_file(4096, 512, zlib.compress(bytes(513 * 512)), depth=1), 1) == [0]
