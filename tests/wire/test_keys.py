import pytest

from tinypane.wire import keys


@pytest.mark.parametrize(
    ("name", "code"),
    [("Enter", 0xFF0D), ("Shift+Tab", 0xFE20), ("F1", 0xFFBE), ("less", 60), ("é", 0xE9), ("Ж", 0x1000416)],
)
def test_a_key_is_known_by_its_name_or_its_character(name, code):
    assert keys.key_code(name) == code


@pytest.mark.parametrize("name", ["", "Retrun", "XK_Tab"])
def test_an_unknown_name_is_a_key_error(name):
    with pytest.raises(KeyError):
        keys.key_code(name)


def test_the_shortcuts_agree_with_the_full_table():
    assert {name: keys.key_code(name) for name in keys.KEY_CODES} == keys.KEY_CODES
    assert len(keys.KEY_CODES) == 2104


def test_cursors_have_the_even_codes():
    assert sorted(keys.CURSOR_CODES.values()) == list(range(0, 154, 2))
    assert keys.CURSOR_CODES["top_left_arrow"] == 132
