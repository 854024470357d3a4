import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.asm.helpers import program, refusal, value
from tinypane.asm import assemble, quote
from tinypane.source import read_source
from tinypane.wire.packet import decode_string


def text(expression):
    return decode_string(program(f".data String s {expression}").packet.declarations[0][1])[0].decode()


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1 + 2 * 3 - (4 - 5)", 8),
        ("10 - 3 - 2", 5),
        ("-7 / 2", -3),
        ("-7 % 2", -1),
        ("7 / -2", -3),
        ("--007", 7),
        ("0x1f", 31),
        ("9" * 5000, 2**31 - 1),
        ("MAX(1, MIN(5, 3))", 3),
        ("rgb(1, 2, 3)", 0x010203),
        ("font(fcTimes, 14)", 14 << 16 | 19),
        ("fontPt(fcTimes, 140)", 140 << 16 | 19),
        ("mouse_moved + png + XC_xterm + XK_a + wheelUp", 15 + 15 + 152 + 97 + 4),
        ('sizeof(1) + sizeof("") + sizeof("é") + sizeof([1#1, 2])', 4 + 3 + 3 + 5),
        ("fontAscent(fcHelvetica, 12)", 11),
        ("fontDescent(fcHelvetica, 12)", 3),
        ("fontHeight(fcFixedStandard, 13)", 13),
        ("fontHeightPt(fcFixed, 140)", 144),
        ('textWidth("ab\\nabcd", 1, 13)', 24),
        ('textWidthPt("abcde", 1, 120)', 288),
        ('textHeight("a\\nb\\n", 1, 13, 0)', 39),
        ('textHeight("a\\nb", 1, 13, 20)', 40),
    ],
)
def test_values(expression, expected):
    assert value(expression) == expected


def test_strings():
    assert text(r'"a\n\r\t\"\\\,\U{F6}" + "/* b */"') == 'a\n\r\t"\\\\,ö/* b */'
    assert text('textBreakLines(" one  two three\\nfour", 1, 13, 42)') == "one two\nthree\nfour"
    assert text('textBreakLinesPt("ab cd ef", 1, 120, 288)') == "ab cd\nef"


@given(st.text())
def test_quoted_text_stays_text(any_text):
    assert text(quote(any_text)) == any_text


def test_constants_refer_forward_and_sizeof_sees_through_them():
    made = program(
        """.16Bit .const a sizeof(b) b c c row  d sizeof(row + 0)  e end + f  f 1  g sizeof(table)
        .data Bytes row 9 EventTable table [7, end] .code halt end:"""
    )
    assert [made.symbols[name] for name in "adeg"] == [9, 2, 18, 6]


def test_a_program_may_redefine_a_predefined_constant():
    made = program(".const a width b height width 3", constants={"width": 1, "height": 2})
    assert (made.symbols["a"], made.symbols["b"]) == (3, 2)


def test_length_needs_no_recursion():
    chain = " ".join(f"c{n} c{n + 1} + 1" for n in range(5000))
    assert program(f".const {chain} c5000 end .code end:").symbols["c0"] == 5000
    assert value("1" + " + 1" * 5000) == 5001
    assert "c0 -> c1 -> c2 -> c3 -> ... -> c4998" in refusal(f".const {chain} c5000 c0").message


def test_images_are_read_beside_the_source(tmp_path):
    (tmp_path / "dot.xbm").write_text(
        "/* 1 */\n#define d_width 9\n#define d_height 1\nstatic unsigned char d_bits[] = { 0x81, 0x01 };"
    )
    pixmap = b'/* XPM */\nstatic char *p[] = {\n/* "9 9 9 9" */\n"2 1 1 1", ". c red", ".."};'
    (tmp_path / "dot.xpm").write_bytes(pixmap)
    (tmp_path / "main.cvm").write_text(
        """.16BitEmu .data Bytes a bitmapFile("dot.xbm") Bytes b pixmapFile("dot.xpm")
        Bytes c [bitmapWidth("dot.xbm")#1, bitmapHeight("dot.xbm")#1,
                 pixmapWidth("dot.xpm")#1, pixmapHeight("dot.xpm")#1]"""
    )
    declarations = assemble([read_source(tmp_path / "main.cvm")]).packet.declarations
    assert [data for _, data in declarations] == [b"\0\x09\0\1\x81\1", pixmap, b"\x09\1\2\1"]
    for function, complaint in [("bitmapFile", "no X11 bitmap"), ("pixmapWidth", "no X11 pixmap")]:
        assert complaint in refusal(f".const a {function}({quote(str(tmp_path / 'main.cvm'))})").message
