import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.menu import fits, language_code, measure, simplify


@pytest.mark.parametrize(
    ("text", "septets", "usage"),
    [
        ("Hello\nÄé£", 160, "9/160 GSM-7"),
        ("^{}\\[~]|€\f", 160, "20/160 GSM-7"),
        ("it’s", 160, "4/70 UCS-2"),
        ("`[", 182, "2/80 UCS-2"),
        ("a😀", 120, "3/52 UCS-2"),
        ("ç", 160, "1/70 UCS-2"),
    ],
)
def test_measuring(text, septets, usage):
    assert str(measure(text, septets)) == usage


def test_the_alphabet_has_127_plain_characters_and_10_extensions():
    costs = [measure(chr(code), 160) for code in range(0x2100)]
    septets = [usage.used for usage in costs if usage.alphabet == "GSM-7"]
    assert (septets.count(1), septets.count(2)) == (127, 10)


def test_the_limit_is_exact():
    assert fits("x" * 160, 160)
    assert not fits("x" * 159 + "€", 160)
    assert fits("x" * 69 + "’", 160)
    assert not fits("x" * 70 + "’", 160)


def test_simplifying_keeps_what_it_cannot_replace():
    assert simplify("“It’s” – São Tomé…\tok\u00a0½") == '"It\'s" - Sao Tomé... ok 1/2'
    assert simplify("Привет ሰላም ά") == "Привет ሰላም ά"


@given(st.text())
def test_simplifying_twice_changes_nothing_more(text):
    assert simplify(simplify(text.replace("\u00ad", ""))) == simplify(text.replace("\u00ad", ""))


def test_languages_have_one_code():
    assert {language_code(code) for code in ("sw", "swa", "SW-ke", "sw_KE")} == {"swa"}
    assert language_code("ger") == language_code("de") == "deu"
    assert language_code("english") is language_code("") is language_code("qq") is None
