from pathlib import Path

import pytest

from tinypane.testing import Device

ORCHARD = Path(__file__).parent


def test_the_total_costs_no_bytes():
    with Device(ORCHARD, "tft") as device:
        device.press("Pears")
        assert device.sees("Today: $2.45 a kilo")
        before = device.bytes_sent, device.bytes_received
        device.fill("Kilos", 12)
        assert device.sees("$26.46")
        device.fill("Kilos", 99)
        assert device.sees("Up to 50 kilos")
        assert (device.bytes_sent, device.bytes_received) == before


@pytest.mark.parametrize("name", ["watch", "pda", "oled", "tft", "epaper", "desktop", "ussd"])
def test_ordering(name):
    with Device(ORCHARD, name) as device:
        device.press("Plums")
        device.fill("Kilos", "2.5")
        device.press("Order")
        assert device.sees("2.5 kg of plums will come tomorrow, for $9.50.")


def test_help_loses_nothing_typed():
    with Device(ORCHARD, "tft") as device:
        device.press("Pears")
        device.fill("Kilos", 2)
        device.press("Help")
        assert device.sees("How to order")
        device.press("Close")
        assert device.sees("$4.90")


def test_a_keyword_jumps_and_the_banner_moves_on():
    with Device(ORCHARD, "tft") as device:
        assert device.sees("Last weeks for plums!")
        device.press("Jump")
        device.fill("Keyword", "pears")
        device.press("Go")
        device.press("Juice pressing on Saturdays")
        assert device.sees("The late pears are in.")
