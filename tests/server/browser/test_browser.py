"""The browser as a device."""

from contextlib import ExitStack

import httpx
import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.hosts import chromium, picture, tap, twin, visit, write_form
from tests.server.parts import Running, get, mirrored, parse
from tinypane import App, ui
from tinypane.languages import load_service
from tinypane.server.browser._routes import PROFILES
from tinypane.services.dialogue import DialogueService


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def test_a_desktop_types_resizes_and_loses_nothing(browser, tmp_path):
    app = write_form(tmp_path)
    with (
        Running([load_service(app)]) as server,
        visit(
            browser, f"http://127.0.0.1:{server.http_port}/", viewport={"width": 700, "height": 400}
        ) as page,
    ):
        screen = page.locator("canvas")
        expect(screen).to_contain_text("Name")
        assert page.title() == "Sign up"
        assert (
            picture(screen) == twin(app, PROFILES["pointer"]._replace(width=700, height=400)).screen.image()
        )
        page.keyboard.type("Ada")
        page.set_viewport_size({"width": 500, "height": 300})
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        expect(screen).to_have_attribute("width", "500")
        expect(screen).to_contain_text("Thanks, Ada!")


def test_a_phone_gets_its_own_size_and_a_keypad(browser, tmp_path):
    app = write_form(tmp_path)
    phone = {
        "viewport": {"width": 390, "height": 700},
        "device_scale_factor": 3,
        "has_touch": True,
        "is_mobile": True,
    }
    with (
        Running([load_service(app)]) as server,
        visit(browser, f"http://127.0.0.1:{server.http_port}/", **phone) as page,
    ):
        screen, client = page.locator("canvas"), twin(app, PROFILES["touch"]._replace(width=390, height=700))
        expect(screen).to_contain_text("Name")
        page.touchscreen.tap(*tap(client, "Name", below=2))
        expect(screen).to_contain_text("OK")
        assert picture(screen) == client.screen.image()


def test_a_value_is_pushed_and_a_lost_server_is_found_again(browser):
    app = App("Sensor")
    reading = app.value("reading", 20)
    app.page(lambda: [ui.Text(f"It is {reading.get()}")])
    with ExitStack() as first_life:
        server = first_life.enter_context(Running([DialogueService(app)]))
        with visit(browser, f"http://127.0.0.1:{server.http_port}/") as page:
            screen = page.locator("canvas")
            expect(screen).to_contain_text("It is 20")
            reading.set(21)
            expect(screen).to_contain_text("It is 21")
            first_life.close()
            expect(screen).to_contain_text("offline")
            with Running([DialogueService(app)], http_port=server.http_port):
                expect(screen).not_to_contain_text("offline")


def test_the_socket_carries_cptp_for_its_own_pages_and_for_those_that_are_allowed():
    with Running(allow_origin=["https://shop.test"]) as server:
        host = f"127.0.0.1:{server.http_port}"
        for origin in [None, f"http://{host}", "https://shop.test"]:
            with connect(f"ws://{host}/cptp", origin=origin, proxy=None) as socket:
                for piece in (get()[:3], b"", get()[3:]):
                    socket.send(piece)
                assert mirrored(parse(socket.recv()))["count"] == 1
                socket.send("text")
                with pytest.raises(ConnectionClosed):
                    socket.recv()
        for origin in [
            "http://elsewhere.test",
            "http://127.0.0.1:1",
            f"http://{host}.elsewhere.test",
            "null",
            "",
        ]:
            with pytest.raises(InvalidStatus, match="403"):
                connect(f"ws://{host}/cptp", origin=origin, proxy=None)


def test_only_the_clients_own_files_are_served_and_they_are_not_sent_twice():
    with (
        Running() as server,
        httpx.Client(base_url=f"http://127.0.0.1:{server.http_port}", trust_env=False) as web,
    ):
        wasm = web.get("/static/client.wasm")
        assert wasm.content.startswith(b"\0asm")
        assert (
            web.get("/static/client.wasm", headers={"if-none-match": wasm.headers["etag"]}).status_code == 304
        )
        for path in ["/static/%2e%2e/_files.py", "/static/..%2f_files.py", "/static/", "/static/studio.js"]:
            assert web.get(path).status_code == 404


def test_a_second_visit_takes_its_page_from_the_browsers_storage(browser, tmp_path):
    with (
        Running([load_service(write_form(tmp_path))]) as server,
        visit(browser, f"http://127.0.0.1:{server.http_port}/") as page,
    ):
        expect(page.locator("canvas")).to_contain_text("Name")
        received = []
        page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(frame)))
        with page.expect_websocket() as opening:
            page.reload()
        if not received:
            opening.value.wait_for_event("framereceived")
        expect(page.locator("canvas")).to_contain_text("Name")
        assert len(received[0]) < 100
