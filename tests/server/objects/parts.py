"""A device with a store that tests can look into, and apps for it."""

from dataclasses import dataclass

from tinypane import App, ui
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.server.local import LocalServer
from tinypane.server.objects._labels import Kind, Label, page_id
from tinypane.services.contract import Service
from tinypane.services.dialogue import DialogueService
from tinypane.wire import cptp
from tinypane.wire.devices import DESKTOP

FIRST_LABEL_KEY = 4


class Records(dict):
    """Storage that counts its writes."""

    writes = 0

    def __init__(self, records=(), capacity=2**20):
        super().__init__(records)
        self.capacity = capacity

    def __setitem__(self, key, record):
        self.writes += 1
        self.pop(key, None)
        if record:
            super().__setitem__(key, record)

    def holds(self, text):
        return any(text.encode() in record for record in self.values())

    def labels(self):
        return [
            Label.decode(record) for key, record in self.items() if key >= FIRST_LABEL_KEY and key % 2 == 0
        ]

    def pages(self, *names):
        """Those of these names that it has."""
        ids = [label.id for label in self.labels() if label and label.kind == Kind.PAGE]
        return [name for name in names if page_id(name) in ids]


class WatchedLink(InProcessLink):
    requests = 0

    def send(self, host, message):
        self.requests += message[0] == cptp.GET
        super().send(host, message)


def serve(app):
    return LocalServer([app if isinstance(app, Service) else DialogueService(app)])


def switch_on(app, storage, profile=DESKTOP, *, link=WatchedLink, host="127.0.0.1"):
    """With no app, the server cannot be reached."""
    server = app and serve(app)
    client = HeadlessClient(profile, server and link(server), storage=storage)
    client.sleep = lambda seconds: None
    client.open(host, server.first_service if server else 1)
    return client


@dataclass
class Guest:
    name: str = ""


def sign_up(heading="Sign up"):
    """`app.sent` lists the names for which the action ran."""
    app = App("Sign up", state=Guest)
    app.sent = []

    @app.page
    def form(guest):
        send = ui.Button("Send", do=lambda guest: app.sent.append(guest.name), go=thanks)
        return [ui.Heading(heading), ui.TextInput("Name", "name", max_length=20), send]

    @app.page
    def thanks(guest):
        return [ui.Text(f"Thanks, {guest.name}!"), ui.Button("Again", go=form)]

    return app


def library(edition="first", *, prefetches=False, **keeps):
    """A menu of pages, each with its `keep`. `read` opens one."""
    app = App("Library")
    app.names = list(keeps)

    @app.page
    def menu():
        # A link with arguments, even with none, is not prefetched.
        pages = {name: app.pages[name] for name in keeps}
        return [ui.Link(name, go=page if prefetches else page.at()) for name, page in pages.items()]

    for name, keep in keeps.items():

        def book(name=name):
            return [ui.Text(f"{edition} {name}"), ui.Text(f"{name} " * 300), ui.Button("Menu", go=menu.at())]

        book.__name__ = name
        app.page(keep=keep)(book)
    return app


def read(client, app, *names):
    """Go to each page and back; gives the bytes that each took."""
    costs = []
    for name in names:
        before = client.bytes_received
        client.play("<Tab>" * app.names.index(name) + "<Enter>")
        assert client.text().split("\n")[0].endswith(f" {name}")
        costs.append(client.bytes_received - before)
        client.press("Enter")
    return costs
