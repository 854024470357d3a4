from contextlib import ExitStack, closing

import pygame
import pytest

from tests.hosts import twin, write_form
from tests.server.parts import Running
from tinypane.clients.client import Client
from tinypane.clients.interactive import interact
from tinypane.clients.links import TcpLink
from tinypane.clients.window import Window
from tinypane.languages import load_service
from tinypane.wire.devices import OLED, PDA


@pytest.fixture(autouse=True)
def unseen(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")


def key(code, modifiers=0):
    return [pygame.Event(kind, key=code, mod=modifiers) for kind in (pygame.KEYDOWN, pygame.KEYUP)]


def work(client, window, events):
    for event in [*events, *key(pygame.K_c, pygame.KMOD_CTRL)]:
        pygame.event.post(event)
    interact(client, window)
    window.show(client.screen)


def test_keys_and_clicks_reach_the_page_and_each_pixel_is_a_whole_square(tmp_path):
    client = twin(write_form(tmp_path), PDA)
    send = next(run for run in client.screen.runs if run.text == "Send")
    place = {"pos": (3 * send.x + 6, 3 * send.y + 6), "button": 1}
    clicks = [pygame.Event(kind, place) for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP)]
    with closing(Window("form", PDA.width, PDA.height, 3)) as window:
        work(client, window, [pygame.Event(pygame.TEXTINPUT, text="Zoës"), *key(pygame.K_BACKSPACE), *clicks])
        assert client.text() == "Thanks, Zoë!"
        enlarged = client.screen.image().resize((3 * PDA.width, 3 * PDA.height), 0)
        assert pygame.image.tobytes(pygame.display.get_surface(), "RGB") == enlarged.tobytes()


def test_the_arrow_keys_turn_a_knob(tmp_path):
    client = twin(write_form(tmp_path), OLED)
    with closing(Window("form", OLED.width, OLED.height)) as window:
        assert pygame.display.get_surface().get_size() == (6 * OLED.width, 6 * OLED.height)
        work(client, window, [*key(pygame.K_DOWN), *key(pygame.K_RETURN)])
    assert client.text().startswith("Thanks")


def test_run_opens_a_window_and_ends_when_it_is_closed(tinypane, tmp_path):
    pygame.display.init()
    pygame.event.post(pygame.Event(pygame.QUIT))
    assert tinypane("run", write_form(tmp_path), "--keys", "Ada", "--screenshot", tmp_path / "s.png") == (
        0,
        "",
        "",
    )
    assert (tmp_path / "s.png").exists()


def test_with_no_server_it_says_so_and_tries_again_by_itself(tmp_path):
    with Running() as gone:
        client = Client(PDA, TcpLink())
    client.open(f"127.0.0.1:{gone.port}", 1)
    server = Running([load_service(write_form(tmp_path))], port=gone.port)
    with closing(Window("form", PDA.width, PDA.height)) as window, closing(client), ExitStack() as running:

        def watch():
            if "NetworkError" in client.screen.text() and not hasattr(server, "port"):
                running.enter_context(server)
            if "Name" in client.screen.text():
                pygame.event.post(pygame.Event(pygame.QUIT))
            return []

        interact(client, window, watch)
    assert [fault.error.name for fault in client.faults] == ["NetworkError"]
