from pathlib import Path

import pytest

from tinypane.testing import Device

APP = Path(__file__).with_name("app.py")


@pytest.fixture(autouse=True)
def no_broker(monkeypatch):
    monkeypatch.delenv("MQTT_URL", raising=False)


def test_the_light_is_switched_and_dimmed(any_device):
    with Device(APP, any_device) as device:
        assert device.sees("20.5°C")
        assert device.sees("Light off")
        device.press("Turn on")
        device.press("Brighter")
        assert device.sees("80%")
        device.press("Turn off")
        assert device.sees("Light off")
