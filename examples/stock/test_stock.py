from pathlib import Path

from tinypane.testing import Device

APP = Path(__file__).with_name("app.py")


def test_an_item_is_found_counted_and_reviewed(any_device):
    with Device(APP, any_device) as device:
        device.fill("PIN", "2468")
        device.press("Sign in")
        device.fill("Item", "stud m8x25")
        device.press("Find")
        device.press("Stud M8x250")
        device.fill("Count", 7)
        device.press("Record")
        assert device.sees("1 of 5,000 counted")
        device.press("Review")
        assert device.sees("-39")


def test_a_wrong_pin_is_refused(any_device):
    with Device(APP, any_device) as device:
        device.fill("PIN", "1111")
        device.press("Sign in")
        assert device.sees("Wrong PIN")
        assert not device.sees("1111")
