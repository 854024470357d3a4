"""The library functions, and the heap."""

import datetime
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from tests.machine.hosting import SMALL, WIDE, box, inked, push, results, run
from tinypane.wire.codes import Error

XPM = b'/* XPM */\nstatic char *x[] = {"2 1 2 1", "a c #FF0000", "b c None", "ab"};'


def call(function, *operands):
    return push(*operands, function) + "lib "


def drawn(function, *operands):
    return inked(run(call(function, *operands) + "halt"))


def test_the_date_and_time_are_the_host_s():
    before = datetime.datetime.now().replace(microsecond=0)
    told = datetime.datetime(*results(call("getDate") + call("getTime"), 6))
    assert before <= told <= datetime.datetime.now()


@given(st.dates(datetime.date(1900, 1, 1)))
def test_a_date_that_was_set_is_read_back(date):
    parts = [date.year, date.month, date.day]
    told = results(
        call("setTime", 12, 30, 0) + call("setDate", *parts) + call("getDate") + call("getTime"), 6
    )
    assert told[:5] == [*parts, 12, 30]


@pytest.mark.parametrize(
    "bad",
    [
        *(call("setDate", *date) for date in [(1899, 1, 1), (2001, 13, 1), (2001, 1, 0), (2001, 2, 29)]),
        *(call("setTime", *time) for time in [(24, 0, 0), (1, 60, 0), (1, 0, -1)]),
    ],
)
def test_an_impossible_date_or_time_changes_nothing(bad):
    good = call("setTime", 12, 30, 0) + call("setDate", 2024, 2, 29)
    assert results(good + bad + call("getDate") + call("getTime"), 6)[:5] == [2024, 2, 29, 12, 30]


@pytest.mark.parametrize(
    ("code", "error"),
    [
        (call("line", 1, 2, 3), Error.RegisterStackUnderflow),
        (call("line", 1, 2, 3, 4, 5), Error.RegisterStackStaticOverflow),
        (call("getDate", *range(8)), Error.RegisterStackOverflow),
        (call("getDate", *range(7)), None),
        (call(0), Error.UnknownLibraryFunction),
        (call(256 + 1), Error.UnknownLibraryFunction),
    ],
)
def test_a_function_checks_the_register_stack(code, error):
    assert run(code + "halt").error is error


@pytest.mark.parametrize(
    ("profile", "code", "text"),
    [
        (SMALL, call("printInt", 0, 2, 12), "0"),
        (SMALL, call("printInt", -32768, 2, 12), "-32768"),
        (WIDE, "loadc 2147483647 inc " + call("printInt", 2, 12), "-2147483648"),
        (SMALL, call("printInt", 888, 2, 12) + call("printIntBg", 111, 2, 12), "111"),
        (SMALL, call("printKeyName", "XK_Left", 2, 12), "Left"),
        (WIDE, call("printKeyName", 32, 2, 12), "space"),
        (SMALL, call("printKeyName", 1, 2, 12), ""),
    ],
)
def test_printing(profile, code, text):
    assert run(code + "halt", profile).text() == text


@given(st.integers(-25, 25), st.integers(-25, 25))
def test_a_line_joins_its_ends_by_the_nearest_pixels(dx, dy):
    pixels, steps = drawn("line", 30, 30, dx, dy), max(abs(dx), abs(dy))
    assert {(30, 30), (30 + dx, 30 + dy)} <= pixels and len(pixels) == steps + 1
    assert all(2 * abs((x - 30) * dy - (y - 30) * dx) <= steps for x, y in pixels)


def test_triangles():
    filled = {(x + 5, y + 5) for x, y in box(0, 0, 11, 11) if x + y <= 10}
    assert drawn("trianglefill", 5, 5, 10, 0, 0, 10) == filled
    assert drawn("triangle", 5, 5, 10, 0, 0, 10) == {(x, y) for x, y in filled if 5 in (x, y) or x + y == 20}


def test_rounded_rectangles():
    filled, outline = (drawn(name, 2, 2, 30, 20, 6, 4) for name in ("rectRoundFill", "rectRound"))
    assert box(8, 2, 18, 20) | box(2, 6, 30, 12) < filled < box(2, 2, 30, 20) - {(2, 2), (31, 21)}
    assert filled == {(33 - x, 23 - y) for x, y in filled}
    edge = {(x, y) for x, y in filled if not {(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)} <= filled}
    assert edge <= outline < filled - box(8, 3, 18, 18)


@pytest.mark.parametrize("corner", [(0, 4), (16, 4), (4, 11)])
def test_corners_that_do_not_fit_are_square(corner):
    assert drawn("rectRoundFill", 2, 2, 30, 20, *corner) == box(2, 2, 30, 20)


def png():
    image, file = Image.new("RGBA", (2, 1)), io.BytesIO()
    image.putpixel((0, 0), (255, 0, 0, 255))
    image.save(file, "PNG")
    return file.getvalue()


@pytest.mark.parametrize(
    ("function", "data"), [("pixmap", XPM), ("pixmapgz", gzip.compress(XPM, mtime=0)), ("png", png())]
)
def test_an_image_is_tiled_within_the_clip(function, data):
    array = ", ".join(f"{byte}#1" for byte in data)
    code = push(0, 0, 7, 99) + "setclip " + call(function, 1, 3, 20, 2, "image") + push(0, 9, 1) + "linehoriz"
    client = run(f".data Bytes image [{array}] .code {code} halt")
    assert inked(client) == {(x, y) for x in (1, 3, 5) for y in (3, 4)} | {(0, 9)}
    assert (client.screen.color_at(1, 3), client.screen.color_at(0, 9)) == (0xFF0000, 0)


@pytest.mark.parametrize("profile", [SMALL, WIDE])
def test_heap_blocks_are_separate_and_start_as_zeros(profile):
    code = "loadc 8 new push loadc 8 new rdup loadc -5 rswap hstore hload pop hload"
    assert results(code, 2, profile) == [-5, 0]


@pytest.mark.parametrize(
    "code",
    [
        "loadc 0 hload",
        "loadc 4 new loadc 4 add hload",
        "loadc 4 new loadc 4 new rskip loadc 3 add hload",
        "loadc 4 new rdup free hload",
        "loadc 1 loadc -1 hstore",
    ],
)
def test_only_a_live_block_can_be_reached(code):
    assert run(code + " halt").error is Error.IllegalMemoryAddress


def test_a_full_heap_answers_0_until_something_is_freed():
    code = "loadc 30000 new push loadc 30000 new rskip loadc 30000 new "
    code += "pop rdup inc free loadc 30000 new "  # not the start of the block
    assert results(code + "rswap free loadc 30000 new", 3) == [0, 0, 2]
