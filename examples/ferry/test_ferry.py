from pathlib import Path

import pytest

from tinypane.testing import Device

FERRY = Path(__file__).with_name("ferry.gdd")


@pytest.mark.parametrize("name", ["tft", "oled", "ussd"])
def test_a_booking(name):
    with Device(FERRY, name) as device:
        assert device.sees("40 seats left")
        device.fill("People", 3)
        device.fill("Name", "Ada")
        device.press("Next")
        assert device.sees("Fare for 3: 36")
        device.press("Book")
        assert device.sees("Ada, 3 meals")
        assert device.sees("37 seats left")
        device.press("Done")
        assert device.sees("Have a good trip.")


def test_fewer_meals_than_people():
    with Device(FERRY, "tft") as device:
        device.fill("People", 4)
        device.fill("Name", "Ada")
        device.press("Next")
        device.fill("Meals", 2)
        device.press("Book")
        assert device.sees("Ada, 2 meals")
