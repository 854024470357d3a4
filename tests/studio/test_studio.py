"""The real command, in a real browser."""

import http.client
import json
import re
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from PIL import Image
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.hosts import FORM, chromium, picture, tap, twin, visit, write_form
from tinypane.wire.devices import PDA, TFT


@contextmanager
def studio(app, *devices):
    command = [sys.executable, "-m", "tinypane", "studio", app, "--port", "0", "--no-browser"]
    with subprocess.Popen(
        [*command, *(f"--device={name}" for name in devices)], stdout=subprocess.PIPE
    ) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline().decode())[0]
        finally:
            process.terminate()
        assert process.wait() == 0


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


class Card:
    def __init__(self, page, name):
        self.element = page.get_by_role("region", name=name, exact=True)
        self.screen = self.element.locator("canvas, .screen")

    def click(self, *labels):
        for label in labels:
            self.element.get_by_role("button", name=label, exact=True).dispatch_event("click")

    def shows(self, text):
        expect(self.screen).to_contain_text(text, ignore_case=True)

    def reply(self, text):
        self.element.get_by_label("Reply").fill(text)
        self.element.get_by_label("Reply").press("Enter")


def test_a_form_is_filled_in_on_four_devices_and_follows_its_file(browser, tmp_path):
    (tmp_path / "words.py").write_text("THANKS = 'Thanks'")
    text = "from words import THANKS\n" + FORM.replace("Thanks,", "{THANKS},")
    app = write_form(tmp_path, text)
    with studio(app, "pda", "oled", "tft", "ussd") as address, visit(browser, address) as page:
        cards = pda, oled, tft, phone = [Card(page, name) for name in ["pda", "oled", "tft", "ussd"]]
        for card in cards:
            card.shows("Name")
        assert picture(pda.screen) == twin(app, PDA).screen.image()

        # What was typed and not yet sent outlives a save.
        pda.screen.press_sequentially("Ada")
        write_form(tmp_path, text.replace('"Send"', '"Join"'))
        for card in pda, oled, tft:
            card.shows("Join")
        pda.shows("Ada")

        pda.screen.press("Tab")
        pda.screen.press("Enter")
        oled.click("Select", "Next", "Next", "Select", "Previous", "Previous", "Select", "Next", "Select")
        guide = twin(app, TFT)
        for label, below in [("Name", 2), ("q", 0), ("OK", 0), ("Join", 0)]:
            x, y = tap(guide, label, below)
            tft.screen.click(position={"x": x, "y": y})
        phone.reply("<b>Bo</b>")
        phone.shows("Join")
        phone.reply("1")
        names = ["Ada", "a", "q", "<b>Bo</b>"]
        for card, name in zip(cards, names, strict=True):
            card.shows(f"Thanks, {name}!")
        expect(phone.element).to_contain_text("18/160")

        (tmp_path / "words.py").write_text("THANKS = 'Cheers'")
        for card, name in zip(cards, names, strict=True):
            card.shows(f"Cheers, {name}!")

        # An error shows with its line, as text, while the last good version runs on.
        write_form(tmp_path, text + "raise ValueError('<img src=x>')\n")
        problems = page.get_by_role("alert")
        expect(problems).to_contain_text("app.py:18 ValueError: <img src=x>")
        expect(problems).to_contain_text("18 │ raise ValueError")
        assert problems.locator("img").count() == 0
        pda.shows("Cheers, Ada!")
        write_form(tmp_path, text.replace("{guest.name}", "{1 / 0}"))
        expect(problems).to_contain_text("app.py:17 ZeroDivisionError")
        write_form(tmp_path, text)
        expect(problems).to_be_hidden()
        pda.shows("Cheers, Ada!")


def test_the_tools_work_by_keyboard_and_the_studio_answers_only_its_own_page(browser, tmp_path):
    app = write_form(tmp_path, "this does not load")
    with studio(app, "pda") as address, visit(browser, address, color_scheme="dark") as page:
        pda = Card(page, "pda")
        expect(page.get_by_role("alert")).to_contain_text("app.py:1")
        pda.shows("Fix the error")
        write_form(tmp_path)
        pda.shows("Name")
        expect(pda.element.locator(".memory")).to_have_text(re.compile(r"[\d,]+ B / 64 KB"))

        def use(label):
            for _ in range(12):
                if page.evaluate("document.activeElement.ariaLabel") == label:
                    return page.keyboard.press("Enter")
                page.keyboard.press("Tab")
            raise AssertionError(f"Tab does not reach {label}")

        def background():
            return page.evaluate("getComputedStyle(document.body).backgroundColor")

        dark = background()
        use("Dark theme")
        assert background() != dark
        page.keyboard.press("Tab")
        page.keyboard.type("Eve")
        pda.shows("Eve")
        page.keyboard.press("Escape")
        use("Slow link")
        use("Disassembly")
        expect(page.get_by_role("dialog")).to_contain_text("halt")
        page.keyboard.press("Escape")
        with page.expect_download() as download:
            use("Screenshot")
        assert Image.open(download.value.path()).convert("RGB") == picture(pda.screen)

        started = time.monotonic()
        use("Restart")
        expect(pda.screen).not_to_contain_text("Eve")
        pda.shows("Name")
        size = int(pda.element.locator(".packet").inner_text().strip(" B").replace(",", ""))
        assert time.monotonic() - started > 0.9 * size / 960

        host = address.split("/")[2]
        for path in ["events", "devices/0"]:
            with pytest.raises(InvalidStatus, match="403"):
                connect(f"ws://{host}/{path}", origin="http://elsewhere.test", proxy=None)
        for path, name, status in [
            ("/", "elsewhere.test", 400),
            ("/app.py", host, 404),
            ("/static/../_site.py", host, 404),
            ("/static/%2e%2e/_site.py", host, 404),
        ]:
            connection = http.client.HTTPConnection(host)
            connection.request("GET", path, headers={"Host": name})
            assert connection.getresponse().status == status
            connection.close()


def test_the_knob_turns_and_a_reload_presses_no_button(browser, tmp_path):
    app = write_form(
        tmp_path,
        FORM.replace("ui.TextInput(", "ui.TextInput('Town', 'town'), ui.TextInput(").replace(
            'name: str = ""', 'name: str = ""; town: str = ""'
        ),
    )
    with studio(app, "oled") as address, visit(browser, address) as page:
        oled = Card(page, "oled")
        oled.shows("Town")
        knob = oled.element.get_by_role("button", name="Select")
        knob.hover(position={"x": 31, "y": 6})
        page.mouse.down()
        knob.hover(position={"x": 52, "y": 16})
        page.mouse.up()
        oled.click("Select", "Next", "Next", "Select")
        oled.shows("Name a")

        # Without the first box, that turn and press would land on the button.
        write_form(tmp_path, "import time; time.sleep(600)")
        time.sleep(0.5)
        write_form(tmp_path, FORM.replace('"Send"', '"Join"'))
        oled.shows("Join")
        oled.click("Select", "Next", "Next", "Select", "Previous", "Previous", "Select", "Next", "Select")
        oled.shows("Thanks, a!")


def test_a_page_that_exits_is_an_error_on_the_phone_too(tmp_path):
    app = write_form(tmp_path, FORM.replace("return [ui.TextInput", "raise SystemExit  # "))
    with studio(app, "ussd") as address:
        sockets = address.replace("http", "ws")
        with connect(f"{sockets}devices/0", proxy=None) as phone:
            phone.send("dial")
            phone.recv(20)
        with connect(f"{sockets}events", proxy=None) as events:
            [problem] = json.loads(events.recv(20))["problems"]
    assert (problem["message"], problem["line"]) == ("SystemExit", 12)


def test_a_missing_app_is_an_error(tinypane, tmp_path):
    status, _, errors = tinypane("studio", tmp_path / "app.py")
    assert status == 1 and "no such file" in errors


def test_a_device_that_the_client_cannot_be_is_an_error(tmp_path):
    (tmp_path / "few.toml").write_text('based_on = "oled"\nregisters = 4\n')
    command = [sys.executable, "-m", "tinypane", "studio", write_form(tmp_path), "--device", "few.toml"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False)
    assert done.returncode == 1 and "6 registers" in done.stderr and "Traceback" not in done.stderr
