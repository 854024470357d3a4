import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.machine.hosting import SMALL, WIDE, box, inked, program, push, run, variable
from tinypane import fonts
from tinypane.machine import Machine, Status
from tinypane.wire.codes import Error

SCREEN = box(0, 0, SMALL.width, SMALL.height)
LARGEST = 2**31 - 1


def drawn(code, profile=SMALL):
    client = run(code + " halt", profile)
    assert client.error is None
    return inked(client)


def disc(x, y, diameter):
    def is_inside(column, row):
        return (2 * (column - x) + 1 - diameter) ** 2 + (2 * (row - y) + 1 - diameter) ** 2 <= diameter**2

    return {pixel for pixel in box(x, y, diameter, diameter) if is_inside(*pixel)}


def glyph_pixels(text, face, x, y):
    pixels = set()
    for glyph in map(face.glyph, text):
        for row, bits in enumerate(glyph.rows()):
            pixels |= {(x + glyph.left + bit, y - glyph.top + row) for bit in range(32) if bits >> bit & 1}
        x += glyph.advance
    return pixels


@pytest.mark.parametrize(
    ("code", "pixels"),
    [
        (push(2, 3, 4) + "linehoriz", box(2, 3, 4, 1)),
        (push(2, 3, 4) + "linevert", box(2, 3, 1, 4)),
        (push(3) + "setlinewidth " + push(2, 3, 4) + "linehoriz", box(2, 2, 4, 3)),
        (push(2, 3, 5, 4) + "rectfill", box(2, 3, 5, 4)),
        (push(2, 3, 5, 4) + "rect", box(2, 3, 5, 4) - box(3, 4, 3, 2)),
        (push(2, 3, 1, 1) + "rect", {(2, 3)}),
        (push(2) + "setlinewidth " + push(2, 3, 9, 8) + "rect", box(2, 3, 9, 8) - box(4, 5, 5, 4)),
        (push(2, 3, 0, 4) + "rect " + push(2, 3, 0) + "circle " + push(2, 3, 0) + "linevert", set()),
        (push(-2, 58, 4, 4) + "rectfill", box(0, 58, 2, 2)),
        (push(4, 4, 3, 3) + "setclip " + push(0, 0, 6, 9) + "rectfill", box(4, 4, 2, 3)),
        (push(4, 4, 0, 3) + "setclip " + push(0, 0, 6, 9) + "rectfill", set()),
    ],
)
def test_lines_and_rectangles(code, pixels):
    assert drawn(code) == pixels


@given(st.integers(-20, 110), st.integers(-20, 50), st.integers(1, 45))
def test_circles(x, y, diameter):
    whole = disc(x, y, diameter)
    assert drawn(push(x, y, diameter) + "circlefill") == whole & SCREEN
    assert drawn(push(x, y, diameter) + "circle") == (whole - disc(x + 1, y + 1, diameter - 2)) & SCREEN


@pytest.mark.parametrize(
    "code",
    [
        push(-(2**30), -(2**30), LARGEST) + "circlefill",
        push(-(2**30), -(2**30), LARGEST, LARGEST) + "rectfill",
        push(-(2**30), -(2**30), LARGEST, LARGEST, "dot") + "bitmap",
        push(-(2**30), -(2**30), LARGEST, LARGEST, 2**29, 2**28, "rectRoundFill") + "lib",
        push(-(2**29), -(2**29), LARGEST, 0, 0, LARGEST, "trianglefill") + "lib",
        push(LARGEST) + "setlinewidth " + push(-(2**30), -(2**30), LARGEST, LARGEST, "line") + "lib",
    ],
)
def test_a_huge_shape_costs_only_what_is_visible(code):
    machine = Machine(WIDE)
    machine.load(program(f".data Bytes dot [1#4, 1#4, 1#1] .code {code} halt", WIDE).encode())
    assert machine.run(50_000) is Status.IDLE
    assert set(machine.screen.pixels[::4]) == {0}


def test_drawing_is_paid_for_in_fuel():
    source = f".data Int n .code again: {push(0, 0, 120, 60)} rectfill load n inc store n loadcr again jmp"
    machine = Machine(SMALL)
    machine.load(program(source).encode())
    machine.run(10_000)
    assert 0 < int.from_bytes(machine.memory[:2]) < 50


CHECKS = ".data Bytes checks [9#2, 2#2, 1#1, 1#1, 2#1, 0#1] .code "


def test_a_bitmap_tiles_from_its_corner():
    tile = {(0, 0), (8, 0), (1, 1)}
    expected = {(x, y) for x, y in box(0, 0, 17, 4) if ((x + 3) % 9, (y + 1) % 2) in tile}
    assert drawn(CHECKS + push(-3, -1, 20, 5, "checks") + "bitmap") == expected


def test_bitmapbg_paints_the_unset_pixels():
    screen = run(CHECKS + push(1, 2, 3) + "setbgcolor " + push(0, 0, 3, 1, "checks") + "bitmapbg halt").screen
    assert [screen.color_at(x, 0) for x in range(4)] == [0, 0x010203, 0x010203, 0xFFFFFF]


@pytest.mark.parametrize("size", ["0#2, 1#2", "1#2, 0#2", "65535#2, 65535#2"])
def test_a_bitmap_of_an_impossible_size_fails(size):
    client = run(f".data Bytes bad [{size}] .code {push(0, 0, 5, 5, 'bad')} bitmap")
    assert client.error is Error.ImageLoadFailure


@pytest.mark.parametrize(("code", "size"), [(1, 13), (4, 6), (14, 18), (19, 24), (23, 12)])
def test_text_is_drawn_with_the_font_s_glyphs(code, size):
    pixels = drawn(push(code, size) + "setfont " + push(3, 30) + 'text "Jag é/"')
    assert pixels == glyph_pixels("Jag é/", fonts.face(code, size), 3, 30)


def test_a_paragraph_s_lines_follow_the_font_or_the_register():
    face = fonts.face(1, 13)
    for setting, step in [("", 13), (push(20) + "sethtextline", 20)]:
        pixels = drawn(f'{setting} {push(5)} setxtextline {push(12)} textp "a\\n\\nb"')
        assert pixels == glyph_pixels("a", face, 5, 12) | glyph_pixels("b", face, 5, 12 + 2 * step)


def test_textbg_fills_each_line_s_box():
    pixels = drawn(f'{push(255, 0, 0)} setbgcolor {push(5)} setxtextline {push(12)} textpbg "abc\\nd"')
    assert pixels == box(5, 1, 18, 13) | box(5, 14, 6, 13)


@pytest.mark.parametrize(
    ("data", "glyphs"),
    [
        ("€".encode(), 1),
        ("😀".encode(), 1),
        (b"\xff", 1),
        (b"\xe2\x82", 1),
        (b"\xc1\xa1", 2),
        (b"\xe0\x81\xa1", 1),
    ],
)
def test_what_the_font_lacks_and_what_is_not_utf_8_is_the_default_glyph(data, glyphs):
    array = ", ".join(f"{byte}#1" for byte in [len(data) + 1, *data, ord("z")])
    client = run(f".data Bytes words [{array}] .code {push(0, 12, 'words')} textm halt")
    assert client.text() == "\ufffd" * glyphs + "z"


def test_a_screen_section_can_be_moved_through_memory():
    code = f"{push(9, 8, 7)} setcolor {push(1, 1, 2, 2)} rectfill {push(0, 0, 4, 4, 900)} screen2mem "
    client = run(code + f"{push(52, 0, 99, 99)} setclip {push(50, 20, 4, 4, 900)} mem2screen halt")
    assert (inked(client), client.screen.color_at(52, 21)) == (box(1, 1, 2, 2) | box(52, 21, 1, 2), 0x090807)


@pytest.mark.parametrize("instruction", ["screen2mem", "mem2screen"])
@pytest.mark.parametrize(
    ("operands", "error"),
    [
        ((116, 56, 4, 4, 2000), None),
        ((116, 56, 4, 4, 2001), Error.IllegalMemoryAddress),
        ((117, 56, 4, 4, 900), Error.InvalidScreenSection),
        ((116, 57, 4, 4, 900), Error.InvalidScreenSection),
        ((-1, 0, 4, 4, 900), Error.InvalidScreenSection),
    ],
)
def test_a_screen_section_must_fit_screen_and_memory(instruction, operands, error):
    assert run(f"{push(*operands)} {instruction} halt").error is error


@pytest.mark.parametrize(("color", "seen"), [((255, 0, 0), 0), ((0, 255, 0), 0xFFFFFF), ((127, 127, 127), 0)])
def test_one_bit_makes_colours_black_or_white(color, seen):
    client = run(f"{push(*color)} setcolor {push(0, 0, 1, 1)} rectfill halt", SMALL._replace(depth=1))
    assert client.screen.color_at(0, 0) == seen


# Two pixels to the point, and ten units to it.
POINTS = SMALL._replace(width=144, height=72, width_mm=254, height_mm=127, measure=10)


def test_a_device_can_measure_in_points():
    assert drawn(push(50, 100, 25, 1) + "rectfill", POINTS) == box(10, 20, 5, 1)
    pixels = drawn(push("fcFixed", 140) + "setfont " + push(50, 150) + 'text "a"', POINTS)
    assert pixels == glyph_pixels("a", fonts.face(4, 15), 10, 30)
    assert run(push("fcFixed", 15) + "setfont", POINTS).error is Error.UnknownFont


def test_the_mouse_is_measured_in_points_too():
    client = run(
        """.data Int x EventTable table [mouse_pressed_left, note]
        .code loadc table seteventtableadr enableevents halt note: loadep1 store x halt""",
        POINTS,
    )
    client.click(30, 0)
    assert variable(client, "x") == 150
