from pathlib import Path

import pytest

from tinypane.testing import Device

SERVICE = Path(__file__).parent


@pytest.fixture(params=["ussd", "watch", "pda", "oled", "tft", "epaper", "desktop"])
def device(request):
    with Device(SERVICE, request.param) as device:
        yield device


def reply(device, text):
    device.fill("Reply", text)
    device.press("Send")


def test_saving_raises_the_balance(device):
    reply(device, "1234")
    device.press("Balance")
    assert device.sees("You have saved KSh 7,050.")
    device.press("Back")
    device.press("Save money")
    reply(device, "5")
    assert device.sees("Enter an amount")
    reply(device, "950")
    assert device.sees("Save KSh 950?")
    device.press("Confirm")
    assert device.sees("You have now saved KSh 8,000.")


def test_three_wrong_pins_lock_the_account(device):
    for left in (2, 1):
        reply(device, "9")
        assert device.sees(f"Tries left: {left}")
        device.press("Try again")
    reply(device, "9")
    assert device.sees("Your PIN is locked.")


def test_the_statement_in_kiswahili(device):
    device.press("Kiswahili")
    device.press("Rudi")
    device.fill("Jibu", "1234")
    device.press("Tuma")
    device.press("Taarifa")
    assert device.sees("+350")
    device.press("Menyu kuu")
    assert device.sees("Salio")
