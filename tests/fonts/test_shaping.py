import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.fonts import is_drawn, is_right_to_left, shape, unshape

ALEF, BET, QAMATS = "\u05d0", "\u05d1", "\u05b8"


@pytest.mark.parametrize(
    ("written", "drawn"),
    [
        ("plain (text)", "plain (text)"),
        ("Vie\u0323\u0302t", "Vi\u1ec7t"),
        (f"{ALEF}{BET} 12!", f"!12 {BET}{ALEF}"),
        (f"a {ALEF}{BET} (b)", f"a {BET}{ALEF} (b)"),
        (f"{ALEF} ({BET})", f"({BET}) {ALEF}"),
        (f"{ALEF}{QAMATS}{BET} x\u0302", f"x\u0302 {BET}{ALEF}{QAMATS}"),
        ("\u0628\u0628\u0628", "\ufe90\ufe92\ufe91"),
        ("\u0644\u0627", "\ufefb"),
        ("\u0628\u200c\u0628", "\ufe8f\ufe8f"),
        ("\U0001f44d\U0001f3fd\u2764\ufe0f", "\U0001f44d\u2764"),
    ],
)
def test_a_line_is_composed_joined_and_put_in_visual_order(written, drawn):
    assert shape(written) == drawn
    assert is_drawn(written, drawn)


def test_a_later_line_keeps_the_direction_of_its_paragraph():
    assert shape("ok!", right_to_left=True) == "!ok"


def test_the_first_letter_gives_the_direction():
    assert [is_right_to_left(text) for text in ("", "12 שלום a", "é שלום", "مرحبا")] == [
        False,
        True,
        False,
        True,
    ]


@pytest.mark.parametrize(
    "text", ["שלום (עולם) 123!", "مرحباً بالسلام، 12", "Hello שלום world", "Привет", "ﬁ ½"]
)
def test_unshape_gives_back_what_was_written(text):
    assert unshape(shape(text)) == text


def test_a_part_of_a_joined_word_is_found_and_other_text_is_not():
    drawn = shape("Name: مرحبا")
    assert is_drawn("رحب", drawn) and is_drawn("Name:", drawn)
    assert not is_drawn("بحر", drawn) and not is_drawn("emaN", drawn)


@given(
    st.text("aé1 (]\t\n\x1c\u2029אבلاب\u064b\u0301\u200d\u200c\u202e\u2067\ufe00\ufe01")
    | st.text(st.characters())
)
def test_no_text_breaks_shaping_or_gains_and_loses_letters(text):
    for direction in None, True, False:
        drawn = shape(text + "\ud800", direction)
        assert [drawn.count(char) for char in "א1"] == [text.count(char) for char in "א1"]
        assert not {"\ufe00", "\ufe01", "\u200d"} & set(drawn + unshape(drawn))
