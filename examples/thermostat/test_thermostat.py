from pathlib import Path

from tinypane.testing import Device

APP = Path(__file__).with_name("app.py")


def test_the_set_point_moves_and_the_heating_follows(any_device):
    with Device(APP, any_device) as device:
        assert device.sees("Heating")
        device.press("-")
        device.press("-")
        assert device.sees("20°")
        assert device.sees("Idle")


def test_settings_are_checked_and_saved(any_device):
    with Device(APP, any_device) as device:
        device.press("Settings")
        device.press("Off")
        device.fill("At night", 16.5)
        device.fill("Until", "05:00")
        device.press("Save")
        assert device.sees("Must be after the morning")
        device.fill("Until", "23:00")
        device.press("Save")
        assert device.sees("Saved")
        assert device.sees("Idle")


def test_cancel_changes_nothing(any_device):
    with Device(APP, any_device) as device:
        device.press("Settings")
        device.press("Off")
        device.press("Cancel")
        assert device.sees("Heating")
