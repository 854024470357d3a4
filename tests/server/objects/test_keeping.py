"""What is kept, for how long, and what that saves."""

import secrets
from dataclasses import field, make_dataclass
from pathlib import Path
from random import Random

import pytest
from PIL import Image

from tests.languages.tbol.services import write_service
from tests.server.objects.parts import Guest, Records, library, read, sign_up, switch_on
from tinypane import App, ui
from tinypane.languages import load_service
from tinypane.source import SourceError
from tinypane.testing import Device
from tinypane.ui.parts import CANDIDACIES, Catalogue
from tinypane.wire.devices import DEVICES, PDA, TFT

EXAMPLES = Path(__file__).parents[3] / "examples"
STORING_DEVICES = ["oled", "tft", "epaper", "desktop"]
A_FEW_ORDERS = 300  # bytes; a page of the library has more than twice as many


def test_the_second_run_of_the_sign_up_form_receives_at_most_330_bytes(tmp_path):
    received = []
    for _ in range(2):
        with Device(EXAMPLES / "sign_up" / "app.py", "tft", cache=tmp_path) as device:
            device.fill("Name", "Ada")
            device.press("Send")
            assert device.sees("Thanks, Ada!")
            received.append(device.bytes_received)
    assert received[1] <= 330 < received[0]


@pytest.mark.parametrize("name", STORING_DEVICES)
@pytest.mark.parametrize("example", ["gallery/app.py", "stock/app.py", "meeting_room/meeting_room.aui"])
def test_a_store_changes_no_pixel(name, example):
    service, records = load_service(EXAMPLES / example), Records()
    clients = [switch_on(service, storage, DEVICES[name]) for storage in (None, records, records)]
    for key in ["Tab", "Enter", "Tab", "Tab", "Enter", "Ctrl+B", "Shift+Tab", "Enter", "Ctrl+R"]:
        assert len({client.screen.image().tobytes() for client in clients}) == 1
        for client in clients:
            client.press(key)
    assert not any(client.faults for client in clients)


def test_a_device_that_announces_no_store_gets_plain_packets():
    records = Records()
    assert switch_on(sign_up(), records, PDA).bytes_received == switch_on(sign_up(), None, PDA).bytes_received
    assert not records


def test_a_changed_page_replaces_the_old_one_and_keeps_its_routines():
    records = Records()
    cold = switch_on(sign_up("Old words"), records)
    client = switch_on(sign_up("New words"), records)
    assert client.text().startswith("New words") and client.bytes_received < cold.bytes_received / 2
    assert records.holds("New words") and not records.holds("Old words")


def test_a_session_like_the_last_writes_nothing():
    records, app = Records(), library(a=None, b="required")
    read(switch_on(app, records), app, "a", "b")
    records.writes = 0
    read(switch_on(app, records), app, "a", "b")
    assert records.writes == 0


@pytest.mark.parametrize("keep", CANDIDACIES)
@pytest.mark.parametrize("capacity", [2**16, 2**20])
def test_each_candidacy(keep, capacity):
    records, app = Records(capacity=capacity), library(a=keep)
    first, again = read(switch_on(app, records), app, "a", "a")
    [next_session] = read(switch_on(app, records), app, "a")
    lasts = keep not in ("never", "session") and (capacity == 2**20 or not keep.startswith("large"))
    assert first > 2 * A_FEW_ORDERS
    assert (again < A_FEW_ORDERS) == (keep != "never")
    assert (next_session < A_FEW_ORDERS) == records.holds("first a") == lasts

    client = switch_on(library("second", a=keep), records)
    client.press("Enter")
    assert client.text().startswith("second a") and not records.holds("first a")


def test_an_unknown_candidacy_is_refused():
    with pytest.raises(SourceError, match="keep= cannot be 'sesion'"):
        App("Test").page(keep="sesion")


def test_the_least_recently_used_page_goes_but_no_required_one():
    records, app = Records(), library(r="required", a=None, b=None, c=None)
    for name in "raba":
        read(switch_on(app, records), app, name)
    records.capacity = sum(label.length for label in records.labels()) + 50
    read(switch_on(app, records), app, "c")
    assert records.pages("menu", *"rabc") == ["menu", *"rac"]


def test_ram_too_gives_up_what_was_used_least_recently():
    names = "abcdefgh"
    app = library(**dict.fromkeys(names, "session"))
    client = switch_on(app, Records(), DEVICES["desktop"]._replace(memory=6000))
    for name in names[1:]:
        read(client, app, "a", name)
    often, last, first = read(client, app, "a", "h", "b")
    assert max(often, last) < A_FEW_ORDERS < first


def without_pages(records, version, *, sweeps=True):
    """Visits an app that has lost its pages, and says which the device still has."""
    app = library(other=None)
    app.catalogue = lambda: Catalogue(app.pages, version, sweeps)
    switch_on(app, records)
    return "".join(records.pages(*"curs"))


@pytest.fixture
def stocked():
    records = Records()
    app = library(c="checked", u="unchecked", r="required-unchecked", s="required-unchecked")
    app.catalogue = lambda: Catalogue(app.pages, 1, sweeps=False)
    for name in "cusr":
        read(switch_on(app, records), app, name)
    return records


def test_a_checked_page_that_is_not_found_is_deleted(stocked):
    assert without_pages(stocked, 1, sweeps=False) == "urs"


def test_a_new_control_object_has_every_page_checked(stocked):
    assert without_pages(stocked, 2, sweeps=False) == ""


def test_each_session_sweeps_the_required_page_that_was_used_least_recently(stocked):
    assert [without_pages(stocked, 1) for _ in range(3)] == ["ur", "u", "u"]


def test_what_was_typed_never_reaches_storage():
    records = Records()
    client = switch_on(sign_up(), records)
    client.play("Ada<Tab><Enter><Enter>")
    assert "Ada" in client.text() and "Sign up" in client.text()
    client.play("m<Tab><Enter>")
    assert records.holds("Sign up") and not records.holds("Ada")


def test_nor_does_a_page_that_knows_its_visitor_even_if_it_asks_to():
    app, records = App("Test"), Records()
    app.page(keep="required")(lambda: [ui.Text(f"Session {app.visitor.session}")])
    assert "Session" in switch_on(app, records).text() and not records.holds("Session")


def test_nor_does_a_state_that_starts_differently_for_each_session():
    state = make_dataclass("State", [("code", str, field(default_factory=secrets.token_hex))])
    app, records = App("Test", state=state), Records()
    app.page(lambda state: [ui.Text(f"Code {state.code[:9]}")])
    assert "Code" in switch_on(app, records).text() and not records.holds("Code")


def test_nor_do_the_glyphs_and_pictures_of_a_personal_page():
    app, records = App("Test", state=Guest), Records()

    @app.page
    def start(guest):
        def log_in(guest):
            guest.name = "Αθηνά Παπαδοπούλου"

        return [ui.Text(guest.name or "Nobody"), ui.Button("Log in", do=log_in)]

    client = switch_on(app, records)
    before, cold = dict(records), client.bytes_received
    client.press("Enter")
    assert "Αθηνά" in client.text() and client.bytes_received - cold > A_FEW_ORDERS and records == before


def test_an_image_outlives_a_change_of_its_page():
    def pictured(words):
        app = App("Test")
        app.page(lambda: [ui.Text(words), ui.Image(EXAMPLES / "gallery" / "sunset.png")])
        return app

    records = Records()
    cold, warm = (switch_on(pictured(words), records, TFT).bytes_received for words in ("One", "Another"))
    assert warm < cold / 2


def test_another_server_finds_the_store_empty_but_another_port_does_not():
    records = Records()
    cold, moved = (switch_on(sign_up(), records, host=f"10.0.0.1:{port}").bytes_received for port in (1, 2))
    assert moved < A_FEW_ORDERS
    assert "Sign up" not in switch_on(None, records, host="10.0.0.12").text() and not records.labels()
    assert switch_on(sign_up(), records, host="10.0.0.1").bytes_received == cold


def test_the_reception_system_keeps_what_no_program_has_touched(tmp_path):
    objects = """
[page.A]
content = ["Welcome", { field = 1, label = "On", navigate = "B" }]
initializer = "ASK"
[page.B]
content = [{ field = 1, label = "Balance" }]
initializer = "FILL"
[page.C]
content = "Terms of trade"
candidacy = "required"
"""
    folder = write_service(tmp_path, objects, ASK="FETCH 'C';", FILL="MOVE '1234', &1;")
    records = Records()
    client = switch_on(load_service(folder), records)
    client.press("Enter")
    assert "Balance: 1234" in client.text()
    assert records.pages(*"abc") == ["a", "c"] and not records.holds("1234")


def test_the_pictures_of_the_next_advertisements_are_prefetched(tmp_path):
    objects = """
    page.A.elements = ["E", "ADSLOT"]
    page.B.elements = ["ADSLOT"]
    element.E.content = [{{ field = 1, label = "On", navigate = "B" }}]
    advertisement.FIRST.content = "Words"
    advertisement.SECOND = {{ content = [{{ image = "noise.png" }}], candidacy = "{}" }}
    """
    Image.frombytes("1", (128, 48), Random(1).randbytes(768)).save(tmp_path / "noise.png")
    costs, screens = [], []
    for candidacy in ("session", "never"):
        client = switch_on(load_service(write_service(tmp_path, objects.format(candidacy))), Records())
        before = client.bytes_received
        client.press("Enter")
        costs.append(client.bytes_received - before)
        screens.append(client.screen.image().tobytes())
    assert costs[0] < costs[1] - 700 and screens[0] == screens[1]
