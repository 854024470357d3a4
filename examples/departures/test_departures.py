from pathlib import Path

from tinypane.testing import Device

APP = Path(__file__).with_name("app.py")


def test_a_tab_shows_one_platform(any_device):
    with Device(APP, any_device) as device:
        assert device.sees("University")
        device.press("Platform 2")
        assert device.sees("Airport")
        assert not device.sees("University")
