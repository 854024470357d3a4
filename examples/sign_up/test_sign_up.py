from pathlib import Path

from tinypane.testing import Device

APP = Path(__file__).with_name("app.py")


def test_sign_up(any_device):
    with Device(APP, any_device) as device:  # the real client, driven by that device's own keys
        device.fill("Name", "Ada")
        device.press("Send")
        assert device.sees("Thanks, Ada!")  # really drawn on this page, paging if need be
