"""Python apps on a client that shares no code with ours, and knows only plain CVM."""

from pathlib import Path

import pytest

from tests.plain_client import ENTER, PDA, TAB, WATCH, PlainClient
from tests.server.parts import Running
from tinypane.languages import load_service

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("mode", range(4))
@pytest.mark.parametrize("device", [WATCH, PDA])
def test_it_completes_the_sign_up_form(device, mode):
    with Running([load_service(EXAMPLES / "sign_up/app.py")]) as server:
        client = PlainClient(device._replace(mode=mode), server.port).open()
        client.press(*[TAB] * 2 * (device is WATCH), "Zoë")
        client.press(*[TAB] * (4 if device is WATCH else 2), ENTER)
        client.press(*[TAB] * (device is WATCH))
        assert "Zoë!" in client.text()


@pytest.mark.parametrize("page", range(5))
def test_it_draws_every_screenful_of_the_gallery(page):
    with Running([load_service(EXAMPLES / "gallery/app.py")]) as server:
        client = PlainClient(PDA, server.port).open()
        client.press(*[TAB] * page, ENTER)
        seen = ""
        for _ in range(16):
            seen += client.text()
            client.press(TAB)
        assert "Back" in seen
