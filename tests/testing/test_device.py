import pytest

from tests.apps import form, submitted
from tinypane import ui
from tinypane.testing import Device


@pytest.fixture
def device():
    with Device(form(ui.TextInput("Name", "name"), ui.Text("one two three"), name=""), "oled") as device:
        yield device


def test_a_missing_control_fails_with_what_the_page_offers(device):
    with pytest.raises(AssertionError, match=r"no input labelled 'Nmae'; it offers 'Name', 'Send'"):
        device.fill("Nmae", "Ada")
    with pytest.raises(AssertionError, match=r"labelled 'Name'; it offers 'Name', 'Send'"):
        device.press("Name")


def test_it_types_only_what_the_device_can(device):
    with pytest.raises(AssertionError, match="cannot type 'é'"):
        device.fill("Name", "é")


def test_it_sees_only_what_is_drawn(device):
    assert device.sees("two three")
    assert not device.sees("twothree")
    assert not device.sees("Test")


@pytest.mark.parametrize("name", ["oled", "tft", "ussd"])
def test_fill_also_sets_a_toggle_and_a_choice(name):
    widgets = ui.Toggle("On", "on"), ui.Toggle("Off", "off"), ui.Choice("Hue", "hue", ["Red", "Blue"])
    app = form(*widgets, on=True, off=True, hue="Red")
    steps = ("On", True), ("Off", False), ("Hue", "Blue")
    assert submitted(app, name, *steps) == {"on": True, "off": False, "hue": "Blue"}


def test_sees_reads_centred_text_that_wraps_beside_other_text():
    left, right = "Ask the neighbourhood watch", "Or a supermarket's counter"
    row = ui.Row(ui.Text(left, align="center"), ui.Text(right, align="center"))
    with Device(form(row), "tft") as device:
        assert device.sees(left)
        assert device.sees(right)
        assert not device.sees("watch Ask")
