"""Pushes through the other transports: a WebSocket to the browser, and a UART to the firmware."""

from playwright.sync_api import expect

from tests.hosts import chromium, visit
from tests.live.test_pages import live_app
from tests.ports.test_cortex_m import board  # noqa: F401
from tests.server.parts import Running
from tinypane import ui
from tinypane.services.dialogue import DialogueService
from tinypane.testing import Device


def alarms(number):
    """A change of the hundreds needs a refresh; for any other, a patch will do."""
    return [ui.Text(f"Now {number} C"), *[ui.Button("Alarm")] * (number // 100), ui.TextInput("Name", "name")]


def test_the_browser_is_kept_current():
    app, value = live_app(alarms, 0)
    with (
        Running([DialogueService(app)]) as server,
        chromium() as browser,
        visit(browser, f"http://127.0.0.1:{server.http_port}/") as page,
    ):
        screen = page.locator("canvas")
        expect(screen).to_contain_text("Now 0 C")
        page.keyboard.type("Ad")
        for number in (10, 100):
            value.set(number)
            expect(screen).to_contain_text(f"Now {number} C")
        page.keyboard.type("a")
        expect(screen).to_contain_text("Ada")


def test_the_firmware_is_kept_current(board):  # noqa: F811
    app, value = live_app(alarms, 8)
    with Running([DialogueService(app)], serial=[board.serial_port]), Device(app, "oled") as twin:
        for number in (8, 9, 10, 110):
            value.set(number)
            assert f"Now {number} C" in twin.text()
            board.comes_to_show(twin._driver.client)
