"""The app that the tests of every host fill in, and a real browser."""

import base64
import io
import shutil
from contextlib import contextmanager

import pytest
from PIL import Image

from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.languages import load_service
from tinypane.server.local import LocalServer

FORM = """\
from dataclasses import dataclass
from tinypane import App, ui

@dataclass
class Guest:
    name: str = ""

app = App("Sign up", state=Guest)

@app.page
def form(guest):
    return [ui.TextInput("Name", "name", max_length=20), ui.Button("Send", go=thanks)]

@app.page
def thanks(guest):
    return [ui.Text(f"Thanks, {guest.name}!")]
"""


def write_form(folder, text=FORM):
    file = folder / "app.py"
    file.write_text(text, encoding="utf-8")
    return file


def twin(app, profile):
    """The headless client on the same app, whose pixels any other host must show."""
    client = HeadlessClient(profile, InProcessLink(LocalServer([load_service(app)])))
    client.open("127.0.0.1", 1)
    return client


def tap(client, label, below=0):
    """Clicks on a text, or this many of its heights below it, and says where that was."""
    run = next(run for run in client.screen.runs if run.text == label)
    place = run.x + run.width // 2, run.y + run.height // 2 + below * run.height
    client.click(*place)
    return place


@contextmanager
def chromium():
    program = shutil.which("chromium") or pytest.skip("needs chromium: apt-get install chromium")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking"]
        )
        yield browser
        browser.close()


@contextmanager
def visit(browser, address, **options):
    """Fails if a script does, or if the page asks anything of another site."""
    with browser.new_context(**options) as context:
        page, errors, asked = context.new_page(), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: asked.append(request.url))
        page.goto(address)
        yield page
        assert not errors
        assert all(url.startswith("/".join(address.split("/")[:3])) for url in asked)


def picture(canvas):
    data = canvas.evaluate("canvas => canvas.toDataURL()").partition(",")[2]
    return Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
