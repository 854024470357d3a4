import asyncio
import threading

from tests.server.objects.parts import Records, library, read, switch_on
from tests.server.parts import Running, until
from tinypane import App, ui
from tinypane.clients.client import Client
from tinypane.clients.links import TcpLink
from tinypane.services.dialogue import DialogueService
from tinypane.wire.devices import DESKTOP

FUEL = 10**6


def test_linked_pages_come_before_they_are_asked_for():
    app = library(prefetches=True, a=None, b="session", c="never")
    lasting, for_the_session, never = read(switch_on(app, Records()), app, *"abc")
    assert max(lasting, for_the_session) < 300 < never


def test_a_prefetch_pushes_nothing_out():
    records, app = Records(), library(a=None, b=None)
    read(switch_on(app, records), app, "b")
    records.capacity = sum(label.length for label in records.labels()) + 50
    switch_on(library(prefetches=True, a=None, b=None), records)
    assert records.pages(*"ab") == ["b"]


def test_it_runs_no_action_and_reports_no_fault():
    app, ran = App("Test"), []

    @app.page
    def start():
        return [ui.Button("Pay", do=lambda: ran.append(1), go=start), ui.Link("Broken", go=broken)]

    @app.page
    def broken():
        raise ValueError

    client = switch_on(app, Records())
    assert "Pay" in client.text() and not (ran or client.faults or client.link.server.faults)


def test_a_page_does_not_wait_for_a_prefetch():
    app, has_begun, may_end = App("Test"), threading.Event(), threading.Event()

    @app.page
    def start():
        return [ui.Link("Quick", go=quick.at()), ui.Link("Slow", go=slow)]

    @app.page
    def quick():
        return [ui.Text("Here at once")]

    @app.page
    async def slow():
        has_begun.set()
        await asyncio.to_thread(may_end.wait)
        return [ui.Text("At last")]

    with Running([DialogueService(app)]) as server:
        client = Client(DESKTOP, TcpLink(), storage=Records())
        try:
            client.open(f"127.0.0.1:{server.port}", 1)
            until(lambda: (client.step(FUEL), has_begun.is_set())[1] and "Quick" in client.screen.text())
            client.machine.key(0xFF0D, True)
            until(lambda: (client.step(FUEL), "Here at once" in client.screen.text())[1])
        finally:
            may_end.set()
            client.close()
