from pathlib import Path

import pytest

from tinypane.testing import Device

SERVICE = Path(__file__).with_name("meeting_room.aui")


@pytest.mark.parametrize("name", ["pda", "watch", "oled", "ussd"])
def test_booking_and_freeing_the_room(name):
    with Device(SERVICE, name) as device:
        device.fill("Name", "Ada")
        device.fill("Minutes", "45")
        device.press("Book")
        assert device.sees("Ada has the Orchard Room for 45 minutes.")
        device.press("Free the room")
        assert device.sees("Book the Orchard Room")


def test_a_refused_booking_keeps_the_name():
    with Device(SERVICE, "pda") as device:
        device.fill("Name", "Ada")
        device.fill("Minutes", "999")
        device.press("Book")
        assert device.sees("Choose 5 to 240 minutes.")
        assert device.sees("Ada")
