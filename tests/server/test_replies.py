"""A reply that is kept is always the one that would have been made."""

from dataclasses import dataclass, field

import pytest
from PIL import Image

from tests.server.parts import get, parse
from tinypane import App, render, ui
from tinypane.server import Settings, _replies, _sessions
from tinypane.server._keys import issue_key
from tinypane.server.local import LocalServer
from tinypane.server.stores import _memory
from tinypane.testing import Device
from tinypane.wire import cptp


@dataclass
class Form:
    name: str = ""
    seen: list = field(default_factory=list)


def app_of(page):
    app = App("Kept", state=Form)
    app.page(page)
    return app


class Reloader:
    def __init__(self, app, key=None, server=None, **settings):
        self.server = server or LocalServer([app], settings=Settings(**settings))
        self.link = self.server.connect()
        self.session = parse(self.link.exchange(get(key=key))).session
        self.request = get(self.session, key=key)
        self.reload(3)

    def reload(self, times=1):
        return [parse(self.link.exchange(self.request)) for _ in range(times)][-1]


@pytest.fixture
def renderings(monkeypatch):
    made, real = [], render.render
    monkeypatch.setattr(render, "render", lambda *arguments: made.append(1) or real(*arguments))
    return made


def act(form):
    pass


def other_act(form):
    pass


def rich_page(form):
    form.seen.append(1)
    return [
        "Words",
        ui.Card(ui.Gauge("Level", 3), ui.Chart("Days", [1, 2]), title="Tank"),
        ui.Tabs({"One": ui.Table(["Count"], [[1.5]]), "Two": ui.Canvas(9, 9).line(0, 0, 5, 5)}),
        ui.TextInput("Name", "name", validate=lambda text: len(form.seen) == 1),
        ui.Button("Send", do=lambda: None),
    ]


async def async_page(form):
    return [ui.Button("Send", do=act)]


@pytest.mark.parametrize("page", [rich_page, async_page])
def test_an_unchanged_page_is_not_made_again(page, renderings):
    device = Reloader(app_of(page))
    first, before = device.reload(), len(renderings)
    assert device.reload(5) == first and len(renderings) == before


class Composed(ui.Widget):
    def __init__(self, world):
        self.read = lambda: world["step"]

    def compose(self):
        return f"Step {self.read()}"


def holding(step):
    return lambda form: step


def set_name(form, world):
    form.name = f"Ada {world['step']}"
    return ui.TextInput("Name", "name")


def relabel(form, world):
    widget = world.setdefault("widget", ui.Text(""))
    widget.text = f"Step {world['step']}"
    return ui.Column(widget)


def grow(form, world):
    rows = world.setdefault("rows", [["first"]])
    rows[0][0] = "changed" if world["step"] else "first"
    return ui.Table(["Row"], rows)


def repaint(form, world):
    Image.new("RGB", (30, 30), "black" if world["step"] else "red").save(world["file"])
    return ui.Image(world["file"])


CHANGES = {
    "text": lambda form, world: f"Step {world['step']}",
    "kind": lambda form, world: (ui.Row if world["step"] else ui.Column)("One", "Two"),
    "number's type": lambda form, world: ui.Table(["Count"], [[1.0 if world["step"] else 1]]),
    "order of tabs": lambda form, world: ui.Tabs(
        dict(sorted({"A": "a", "B": "b"}.items())[:: 1 - 2 * world["step"]])
    ),
    "label function": lambda form, world: ui.Menu(
        ["row"], label=world.setdefault("label", lambda row: world["step"])
    ),
    "iterator": lambda form, world: ui.Menu(iter([f"Step {world['step']}"]), do=act),
    "action": lambda form, world: ui.Button("Go", do=other_act if world["step"] else act),
    "closure": lambda form, world: ui.Button("Go", do=holding(world["step"])),
    "composed": lambda form, world: world.setdefault("widget", Composed(world)),
    "field": set_name,
    "shared widget": relabel,
    "shared rows": grow,
    "picture": repaint,
    "fault": lambda form, world: f"{1 / (1 - world['step'])}",
}


@pytest.mark.parametrize("change", CHANGES)
def test_any_change_is_seen_at_once(change, tmp_path):
    packets = {}
    for capacity in (0, 10):
        world = {"step": 0, "file": str(tmp_path / "picture.png")}

        def page(form, world=world):
            return [CHANGES[change](form, world), ui.Button("Send", do=act)]

        device = Reloader(app_of(page), cached_replies=capacity)
        before = device.reload().packet
        world["step"] = 1
        packets[capacity] = before, device.reload().packet, len(device.server.faults)
    assert packets[10] == packets[0] and packets[0][0] != packets[0][1]


def test_a_change_to_the_session_on_another_connection_is_seen():
    def rename(form):
        form.name = "Grace"

    def page(form):
        return [ui.Text(f"Hello {form.name}"), ui.Button("Rename", do=rename)]

    with Device(app_of(page)) as real:
        sent = []
        link = real._driver.client.link
        send, link.send = link.send, lambda host, message: (sent.append(message), send(host, message))
        real.press("Rename")
    reader = cptp.RequestReader()
    reader.feed(sent[-1])
    press = reader.next_message()
    device = Reloader(app_of(page))
    device.server.connect().exchange(get(device.session, press.data, page=press.page))
    assert b"Grace" in device.reload().packet


def test_a_revoked_key_gets_no_kept_reply():
    server = LocalServer([app_of(async_page)])
    device = Reloader(None, server.run(issue_key(server.store, "hall")), server)
    server.run(server.store.revoke_key("hall"))
    assert isinstance(device.reload(), cptp.Refusal)


def test_a_new_version_of_the_app_is_shown():
    def page(form):
        return ["Second version"]

    device = Reloader(app_of(async_page))
    device.server.replace_services([app_of(page)])
    assert b"Second" in device.reload().packet


def test_kept_replies_keep_their_session_alive(monkeypatch):
    clock = [1e9]
    for module in (_replies, _sessions, _memory):
        monkeypatch.setattr(module, "time", lambda: clock[0])
    device = Reloader(app_of(async_page), session_timeout=100)
    for _ in range(100):
        clock[0] += 3
        assert device.reload().session == device.session


def test_only_so_many_are_kept(renderings):
    first = Reloader(app_of(async_page), cached_replies=1)
    Reloader(None, server=first.server)
    before = len(renderings)
    first.reload()
    assert len(renderings) == before + 1


def test_a_device_that_polls_gets_them_until_a_value_changes(renderings):
    app = App("Polled")
    count = app.value("count", 1)

    @app.page
    def board():
        return [ui.Text(f"Serving {count}")]

    with Device(app, "pda") as device:
        device.wait(60)
        before, received = len(renderings), device.bytes_received
        device.wait(20)
        assert device.bytes_received > received and len(renderings) <= before + 2
        count.set(2)
        device.wait(10)
        assert device.sees("Serving 2")
