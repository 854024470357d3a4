import pytest

from tinypane.source import SourceError
from tinypane.wire.devices import DEVICES, find_device
from tinypane.wire.profile import Input, Mode, Phone


@pytest.fixture
def described(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "device.toml").write_text(text, encoding)
        return find_device(tmp_path / "device.toml")

    return read


def test_a_misspelt_name():
    with pytest.raises(SourceError, match="Did you mean 'watch'"):
        find_device("wach")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_whole_description(described, encoding):
    text = 'size = "296×128"\r\nrotation = 90\ndepth = 1\ninput = "buttons"\nmemory = "8 KB"\nlanguage = "de"'
    device = described(text, encoding)
    assert (device.width, device.height, device.depth, device.memory) == (128, 296, 1, 8192)
    assert (device.input, device.key_code_set, device.language) == (Input.BUTTONS, None, 2)


def test_based_on_a_device_or_a_file(described, tmp_path):
    (tmp_path / "base.toml").write_text('based_on = "oled"\nheight = 32\nbits = 32\nemulated = true')
    expected = DEVICES["oled"]._replace(height=32, mode=Mode.BIT32_EMU, fonts={1, 11}, libraries={2})
    assert described('based_on = "base.toml"\nfonts = [1, 11]\nlibraries = ["visual_misc"]') == expected


def test_a_phone(described):
    assert described('characters = 120\nlanguage = "en"\nsimplify = true') == Phone(120, 1, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("widht = 3", "Did you mean 'width'"),
        ("width = 0", "from 1 to 8192"),
        ("width = true", "a whole number"),
        ("size = [1]", "a width and a height"),
        ("rotation = 45", "one of 0, 90"),
        ("input = [[]]", "one of 'keyboard'"),
        ('memory = "1 MB"', "at most 64 KB"),
        ('memory = "lots"', 'such as "4 KB"'),
        ('language = "German"', "ISO 639"),
        ("fonts = []", "font codes"),
        ("measure = 10", "needs width_mm"),
        ("[screen]", "no key 'screen'"),
        ("depth = = 1", "not TOML"),
    ],
)
def test_a_fault_is_named_with_its_line(described, line, message):
    with pytest.raises(SourceError, match=message) as caught:
        described(f'based_on = "oled"\n{line}\n')
    assert caught.value.problems[0].location.line == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no size"),
        ('based_on = "device.toml"', "circle"),
        ('based_on = "olde"', "Did you mean 'oled'"),
        ("size = " + "[" * 5000, "nested too deeply"),
        ("width = " + "9" * 5000, "not TOML"),
    ],
    ids=range(5),
)
def test_a_file_that_describes_nothing(described, text, message):
    with pytest.raises(SourceError, match=message):
        described(text)
