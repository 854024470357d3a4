"""Bookmarks, host entry and the home menu."""

import pytest

from tests.machine.hosting import SMALL, page_reply, push, says, served
from tinypane.clients.storage import FolderStorage
from tinypane.wire.devices import KNOWN_PROFILES

TALL = SMALL._replace(width=250, height=150)
PAGE = page_reply(f"""
    .data Bytes host "10.0.0.1" EventTable table [key_pressed, onward]
    .code {says("a page")} {push(255, 0, 0)} setcolor loadc table seteventtableadr enableevents halt
    onward: loadc host loadep1 loadc 0 rcv""")
ADD = "<Ctrl+O><Enter><Escape>"


def bookmarks(client):
    client.press("Ctrl+O")
    rows = client.text().split("\n")[2:-1]
    client.press("Escape")
    return rows


def test_bookmarks_outlive_a_restart(tmp_path):
    client = served(PAGE, profile=TALL, host="10.0.0.1:5000", storage=FolderStorage(tmp_path))
    client.play(ADD + ADD + "a" + ADD)

    client = served(PAGE, profile=TALL, host="10.0.0.2", storage=FolderStorage(tmp_path))
    assert bookmarks(client) == ["10.0.0.1:5000/1", "10.0.0.1:5000/1/97"]
    client.play("<Ctrl+O><Up><Enter>")
    host, request = client.link.requests[-1]
    assert (host, request[:4], client.text()) == ("10.0.0.1:5000", (0, 1, 97, 0), "a page")


def test_a_bookmark_can_be_removed_and_clicked():
    client = served(PAGE, profile=TALL, storage={})
    client.play("a" + ADD + "b" + ADD + "c" + ADD + "<Ctrl+O><Tab><Tab><Delete><Escape>")
    assert bookmarks(client) == ["10.0.0.1/1/97", "10.0.0.1/1/99"]
    client.press("Ctrl+O")
    row = next(run for run in client.screen.runs if run.text.endswith("97"))
    client.click(row.x, row.y + 5)
    assert client.link.last.page == 97


def test_a_full_list_says_so_and_scrolls():
    client = served(PAGE, profile=TALL)
    client.play("".join(letter + ADD for letter in "abcdefghijklmnopq") + "<Ctrl+O>")
    assert "(the list is full)" in client.text() and "/112" not in client.text()
    client.press("Up")
    assert "/112" in client.text()


@pytest.mark.parametrize("damage", [lambda record: record[:-1], lambda record: b"\2" + record[1:]])
def test_a_damaged_or_later_record_is_no_bookmarks(damage):
    client = served(PAGE, profile=TALL, storage=(storage := {}))
    client.play(ADD)
    storage.update({key: damage(record) for key, record in storage.items()})
    assert bookmarks(client) == []


@pytest.mark.parametrize("key", ["Ctrl+O", "Ctrl+I"])
@pytest.mark.parametrize("reply", [PAGE, page_reply("pop")])
def test_closing_a_dialog_puts_everything_back(key, reply):
    client = served(reply, profile=TALL)
    before = client.screen.pixels, client.text(), client.machine.view()._replace(fuel=0)
    client.press(key)
    assert client.text() != before[1]
    client.press("Escape")
    assert (client.screen.pixels, client.text(), client.machine.view()._replace(fuel=0)) == before


@pytest.mark.parametrize(
    ("typed", "host", "service"),
    [
        ("10.0.0.7", "10.0.0.7", 0),
        ("example.org:99/x<BackSpace>12", "example.org:99", 12),
        ("cptp://[::1]:99/3", "[::1]:99", 3),
    ],
)
def test_a_typed_address_starts_a_session(typed, host, service):
    client = served(PAGE, profile=TALL)
    client.play(f"<Ctrl+I>{typed}<Enter>")
    assert (client.link.requests[-1][0], client.link.last[:4]) == (host, (0, service, 0, 0))


@pytest.mark.parametrize("typed", ["", "/1", "10.0.0.1/x", "10.0.0.1/65536", "example.org/1"])
def test_what_is_no_address_stays_to_be_corrected(typed):
    client = served(PAGE, profile=TALL._replace(has_dns=False))
    client.play(f"<Ctrl+I>{typed}<Enter>")
    assert (len(client.link.requests), client.text().split("\n")[1]) == (1, f"{typed}_")


POINTS = TALL._replace(width_mm=600, height_mm=360, measure=10)


@pytest.mark.parametrize("profile", [*KNOWN_PROFILES.values(), POINTS])
def test_the_home_menu_can_be_read_on_every_device_and_lists_the_services(profile):
    client = served(page_reply("halt", profile=profile), profile=profile, host="10.0.0.1")
    client.press("Ctrl+H")
    seen = ""
    for _ in range(40):
        assert not any(run.is_clipped for run in client.screen.runs)
        seen += client.text() + "\n"
        client.press("Tab")
    assert "tinypane" in seen and "services" in seen
    client.press("Enter")
    assert (client.link.requests[-1][0], client.link.last[:4]) == ("10.0.0.1", (0, 0, 0, 0))
    assert client.faults == []
