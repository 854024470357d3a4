"""Links that are cut, down or silent."""

import io
from contextlib import redirect_stdout
from pathlib import Path
from random import Random

import pytest

from tests.clients.cutting import DOWN, UP, CuttingLink, CuttingProxy
from tests.hosts import write_form
from tests.server.objects.parts import Guest, Records, serve, sign_up, switch_on
from tests.server.parts import Process, Running, reserve_port
from tinypane import App, ui
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import TcpLink
from tinypane.languages import load_service
from tinypane.machine import Machine, Status
from tinypane.services.dialogue import DialogueService
from tinypane.wire.codes import Error
from tinypane.wire.devices import OLED, PDA, TFT, WATCH

DEVICE = TFT._replace(key_code_set=0, width=160, height=160, mouse_buttons=0, input=None)
MEETING_ROOM = Path(__file__).parents[2] / "examples" / "meeting_room" / "meeting_room.aui"
both_ways = pytest.mark.parametrize("direction", [UP, DOWN], ids=["up", "down"])


def hurried(profile, link, storage=None):
    client = HeadlessClient(profile, link, storage=storage, fast=False)
    client.sleep = lambda seconds: None
    return client


def at_every_offset(scissors, direction, prepare, exchange):
    """Does the exchange once whole, and then once for each place at which it can be cut."""
    prepare()
    before = scissors.passed[direction]
    exchange()
    length = scissors.passed[direction] - before
    assert length
    for offset in range(length + 1):
        prepare()
        scissors.cut(direction, offset)
        exchange()
        assert scissors.has_cut


@both_ways
@pytest.mark.parametrize("has_store", [False, True], ids=["plain", "stored"])
def test_a_proxy_that_cuts_at_any_offset_loses_nothing_and_repeats_nothing(direction, has_store):
    app = sign_up()
    with (
        Running([DialogueService(app)], new_sessions_per_minute=0) as server,
        CuttingProxy(server.port) as proxy,
    ):
        client = hurried(DEVICE, TcpLink(), Records() if has_store else None)

        def prepare():
            app.sent.clear()
            client.open(proxy.host, 1)
            client.play("Ada<Tab>")

        def send():
            client.press("Enter")
            assert client.text() == "Thanks, Ada!\nAgain" and app.sent == ["Ada"] and not client.faults

        if has_store:  # so that the exchange is the same each time
            prepare(), send()
        at_every_offset(proxy, direction, prepare, send)
        client.close()


@both_ways
def test_a_first_visit_survives_a_cut_at_any_offset(direction):
    app = sign_up()
    link, records = CuttingLink(serve(app)), Records()
    client = hurried(DEVICE, link, records)

    def visit():
        client.open("127.0.0.1", 1)
        assert client.text() == "Sign up\nName\nSend" and not client.faults

    at_every_offset(link, direction, records.clear, visit)


@both_ways
def test_an_aui_service_gets_the_same_promise_on_a_plain_device(direction, tmp_path):
    source = tmp_path / "counted.aui"
    counted = MEETING_ROOM.read_text().replace("    if not who:\n", '    print("action")\n    if not who:\n')
    source.write_text(counted.replace("*, booked: {\n", '*, booked: {\n  print("action")\n'))
    link = CuttingLink(serve(load_service(source)))
    client = hurried(PDA, link)

    def prepare():
        client.open("127.0.0.1", 1)
        client.play("Ada<Tab><Tab>")

    def book():
        with redirect_stdout(io.StringIO()) as printed:
            client.play("<Enter><Wait:250>")
        assert "Ada has the Orchard Room" in client.text() and printed.getvalue() == "action\n" * 2

    at_every_offset(link, direction, prepare, book)


def test_the_page_stays_under_a_sign_and_what_was_pending_goes_once():
    app = sign_up()
    client = switch_on(app, None, DEVICE, link=CuttingLink)
    client.play("Ada<Tab>")
    before = client.screen.image()
    client.link.is_down = True
    client.play("<Enter>x<Wait:100000>")
    below = (0, 14, DEVICE.width, DEVICE.height)
    assert "offline" in client.text() and client.screen.image().crop(below) == before.crop(below)
    client.link.is_down = False
    client.advance(32_000)
    assert client.text() == "Thanks, Ada!\nAgain" and app.sent == ["Ada"]


def test_a_plain_device_shows_the_error_and_tries_again_too():
    app = sign_up()
    client = switch_on(app, None, WATCH, link=CuttingLink)
    client.link.is_down = True
    client.press("Ctrl+R")
    assert client.error is Error.NetworkError and client.text().startswith("Network")
    client.link.is_down = False
    client.advance(250)
    assert client.error is None


def waits(key, count=12):
    machine = Machine(OLED, key=key)
    machine.open("127.0.0.1", 1)
    for _ in range(count):
        machine.outbox.clear()
        machine.link_lost()
        yield (due := machine.timer_due)
        machine.advance(due - 1)
        assert machine.run() is Status.FAILED and not machine.outbox
        machine.advance(1)
        assert machine.run() is Status.FETCHING and len(machine.outbox) == 1


def test_waits_double_up_to_a_limit_and_differ_between_devices():
    fleet = [list(waits(Random(number).randbytes(16))) for number in range(20)]
    for attempt, spread in enumerate(zip(*fleet, strict=True)):
        longest = min(250 << attempt, 32_000)
        assert longest / 2 <= min(spread) and max(spread) <= longest and len(set(spread)) >= 10


def test_a_silent_link_counts_as_lost_but_a_slow_one_does_not():
    machine = Machine(OLED)
    machine.open("127.0.0.1", 1)
    for byte in b"\1\0\0":
        machine.advance(44_000)
        assert machine.run() is Status.FETCHING
        machine.receive(bytes([byte]))
    machine.advance(45_000)
    assert machine.run() is Status.FAILED and machine.has_abandoned


def test_the_start_page_is_shown_before_the_server_answers():
    records = Records()
    served = switch_on(sign_up(), records, TFT)
    machine = Machine(TFT, storage=records)
    machine.open("127.0.0.1", 1)
    assert machine.run() is Status.FETCHING and machine.screen.image() == served.screen.image()


@pytest.mark.parametrize(("profile", "service"), [(OLED, 1), (TFT, 2)])
def test_but_not_on_another_screen_or_for_another_service(profile, service):
    switch_on(sign_up(), records := Records(), TFT)
    machine = Machine(profile, storage=records)
    machine.open("127.0.0.1", service)
    assert machine.run() is Status.FETCHING and not machine.screen.text()


def test_a_run_with_no_server_ends_at_once(tinypane):
    status, out, _ = tinypane(
        "run", f"cptp://127.0.0.1:{reserve_port(owner := Running())}/1", "--device", "tft", "--headless"
    )
    assert owner and status == 1 and "NetworkError" in out


def test_a_cache_serves_a_restarted_server_and_stands_in_for_a_stopped_one(tinypane, tmp_path):
    server = Process(tmp_path, write_form(tmp_path))
    host = f"127.0.0.1:{server.port}"
    words = "run", f"cptp://{host}/1", "--device", "tft", "--headless", "--cache", tmp_path / "cache"
    with server:
        assert tinypane(*words)[0] == 0
    status, out, _ = tinypane(*words)
    assert status == 1 and "Send" in out and "offline" in out
    with server, CuttingProxy(server.port) as proxy:
        status, out, _ = tinypane(words[0], f"cptp://{proxy.host}/1", *words[2:])
    assert status == 0 and "Send" in out and proxy.passed[DOWN] <= 330


@both_ways
def test_a_live_page_that_loses_its_link_twice_keeps_half_typed_text(direction):
    app = App("Test", state=Guest)
    level = app.value("level", 0)
    app.page(lambda guest: [ui.Text(f"Level {level.get()}"), ui.TextInput("Name", "name"), ui.Button("Send")])
    link = CuttingLink(serve(app))
    client = hurried(DEVICE, link, Records())

    def prepare():
        level.set(1)
        client.open("127.0.0.1", 1)
        client.type("Ad")
        client.close()
        client.machine.link_lost()
        level.set(2)

    def recover():
        client.settle()
        client.play("<Wait:2000>a")
        assert client.text() == "Level 2\nName Ada\nSend"

    prepare(), recover()  # so that the store is the same each time
    at_every_offset(link, direction, prepare, recover)
    link.server.close()
