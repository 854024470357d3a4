"""Small apps for tests."""

from dataclasses import field, make_dataclass

from tinypane import App, ui
from tinypane.testing import Device

PIXEL_DEVICES = ["watch", "pda", "oled", "tft", "epaper", "desktop"]


def form(*widgets, theme=None, **defaults):
    """An app of one page that ends in a Send button; `app.sent` lists the states which that has seen."""
    fields = [
        (name, object, field(default_factory=lambda value=value: value)) for name, value in defaults.items()
    ]
    app = App("Test", state=make_dataclass("State", fields), theme=theme)
    app.sent = []

    @app.page
    def only(state):
        return [*widgets, ui.Button("Send", do=lambda state: app.sent.append(dict(vars(state))))]

    return app


def submitted(app, device_name, *steps):
    """What the action gets after these steps: a label to press, or a label and a value to fill in."""
    with Device(app, device_name) as device:
        for step in (*steps, "Send"):
            device.press(step) if isinstance(step, str) else device.fill(*step)
    return app.sent[-1]


def client_of(device):
    return device._driver.client


def edition_of(device):
    return device._driver.shown.edition
