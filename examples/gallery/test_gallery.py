from pathlib import Path

from tinypane.testing import Device

APP = Path(__file__).with_name("app.py")


def test_every_input_reaches_the_action(any_device):
    with Device(APP, any_device) as device:
        device.press("Inputs")
        device.fill("Name", "Bo")
        device.fill("Spice", 7)
        device.press("Meat")
        device.fill("Guests", 4)
        device.fill("Time", "20:15")
        device.press("Book")
        assert device.sees("Bo: 4 for Meat at 20:15, spice 7")


def test_every_page_shows_its_content(any_device):
    shown = {"Readings": "3.4 kW", "Pictures": "4 of 5", "Layout": "902", "Languages": "Привет, мир"}
    with Device(APP, any_device) as device:
        for page, text in shown.items():
            device.press(page)
            assert device.sees(text)
            device.press("Back")


def test_the_dialog_hides_the_page_until_it_is_answered(any_device):
    with Device(APP, any_device) as device:
        device.press("Layout")
        device.press("Clear")
        assert not device.sees("902")
        device.press("Keep")
        assert device.sees("Kept")
