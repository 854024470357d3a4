"""`text()` is what a person could read on the screen now."""

import pytest

from tests.machine.hosting import SMALL, push, run
from tinypane import fonts
from tinypane.machine import Run

WHITE, BLACK, RED = (push(*color) + "setcolor " for color in [(255, 255, 255), (0, 0, 0), (255, 0, 0)])


def text(words, x=2, y=12):
    return f'{push(x, y)} text "{words}" '


@pytest.mark.parametrize(
    ("code", "read"),
    [
        (text("b", 60) + text("c", 2, 40) + text("a"), "a b\nc"),
        (text("two  spaces "), "two  spaces"),
        (text("ab") + text("cd", 14), "abcd"),
        (text("ab ") + text("cd", 20), "ab cd"),
        (text("label") + push(4, 10) + "setfont " + text("value", 60, 13), "label value"),
        (text("gone") + WHITE + push(0, 0, 99, 20) + "rectfill", ""),
        (text("gone") + push(0, 0, 99, 20) + "rectfill", ""),
        (text("gone") + push(-9, -20, 60) + "circlefill", ""),
        (text("gone") + RED + push(0, 0, 50, 20, 4, 4, "rectRoundFill") + "lib", ""),
        (text("halfgone") + WHITE + push(26, 0, 99, 20) + "rectfill", "half"),
        (text("lll") + f'{push(2, 12)} textbg "BE "', "BE"),
        (text("gone") + WHITE + text("gone"), ""),
        (text("twice") + text("twice"), "twice"),
        (text("Bell hill") + text("Bell hill", 3), "Bell hill"),
        (push(11, 12) + "setfont " + text("illicit will") + text("illicit will", 3), "illicit will"),
        (push(0, 0, 99, 20) + "rectfill " + WHITE + text("inverse"), "inverse"),
        (text("Hill") + RED + push(16, 0, 15) + "linevert " + push(2, 0, 1, 15) + "rectfill", "Hill"),
        (text("E_E") + push(2, 1, 18, 12) + "rect", "E_E"),
        (text("Ada") + WHITE + push(20, 0, 15) + "linevert", "Ada"),
        (push(0, 0, 20, 20) + "setclip " + text("abcdef"), "abc"),
        (text("abcdef", 102) + text("below", 2, 80) + text("above", 2, -5), "abc"),
    ],
)
def test_what_is_read(code, read):
    assert run(code + " halt").text() == read


def test_runs_have_their_place_and_know_if_they_were_cut():
    client = run(text("whole") + text("abcdef", 102) + text("abcdef", -18, 40) + text("low", 50, 62) + "halt")
    assert client.screen.runs == [
        Run("whole", 2, 1, 30, 13, False),
        Run("abc", 102, 1, 18, 13, True),
        Run("def", 0, 29, 18, 13, True),
        Run("low", 50, 51, 18, 13, True),
    ]


def test_pale_text_vanishes_on_a_one_bit_screen():
    code = push(200, 200, 200) + "setcolor " + text("pale") + "halt"
    assert (run(code).text(), run(code, SMALL._replace(depth=1)).text()) == ("pale", "")


def test_text_comes_back_with_its_pixels():
    cover = text("under") + push(0, 0, 36, 14, 400) + "screen2mem " + push(0, 0, 36, 14) + "rectfill "
    assert run(cover + "halt").text() == ""
    assert run(cover + push(0, 0, 36, 14, 400) + "mem2screen halt").text() == "under"


def test_text_outlasts_any_amount_of_redrawing_beside_it():
    counter = (
        f"again: load n {push(2, 40, 'printIntBg')} lib load n inc rdup store n loadc 3000 loadcr again jl"
    )
    assert run(f".data Int n .code {text('stays')} {counter} halt").text() == "stays\n2999"


@pytest.mark.parametrize("words", ["Привет, мир", "日本語。OK", "5 € each", "q\u0301x"])
def test_glyphs_that_were_sent_as_bitmaps_are_read(words):
    face, data, code, x = fonts.face(1, 13), "", "", 2
    for number, character in enumerate(words):
        glyph = fonts.fallback_glyph(character, face)
        if face.has(character):
            code += text(character, x, 20)
        else:
            bits = ", ".join(f"{byte}#1" for byte in glyph.bits)
            data += f"Bytes glyph{number} [{glyph.width}#2, {glyph.height}#2, {bits}]\n"
            code += (
                push(x + glyph.left, 20 - glyph.top, glyph.width, glyph.height, f"glyph{number}") + "bitmap "
            )
        x += glyph.advance
    assert run(f".data {data} .code {code} halt").text() == words
