"""Requests as a faulty or dishonest device might send them."""

import json
from dataclasses import dataclass, field

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane import App, ui
from tinypane.server.local import LocalServer
from tinypane.services.contract import MalformedData, PageRequest
from tinypane.services.dialogue import DialogueService
from tinypane.wire.devices import DEVICES


@dataclass
class Notes:
    text: str = ""
    is_admin: bool = False
    done: list = field(default_factory=list)


def notes(rows):
    app = App("Notes", state=Notes)

    @app.page
    def start(state):
        buttons = [ui.Button("Do", do=lambda state, row=row: state.done.append(row)) for row in rows]
        return [
            ui.TextInput("Text", "text", max_length=5),
            ui.Toggle("Admin", "is_admin", disabled=True),
            buttons,
        ]

    return app


class Visit:
    def __init__(self, app):
        self.app, self.session = app, {}
        self.ask(0, b"")

    def ask(self, number, data):
        session = json.loads(json.dumps(self.session))
        request = PageRequest(DEVICES["pda"], ui.Visitor(), "host", number, 0, data)
        reply = LocalServer.run(DialogueService(self.app).page(session, request))
        self.session = session
        return reply

    @property
    def state(self):
        return self.session["memory"]["state"]


def press(button, text=b""):
    return (b"\1" + bytes([len(text)]) + text if text else b"") + b"\0\0" + bytes([button])


def test_a_request_that_comes_again_or_late_runs_nothing():
    visit = Visit(notes("ab"))
    first = visit.ask(1, press(0))
    assert visit.ask(1, press(0)).packet == first.packet == visit.ask(1, b"").packet
    visit.ask(2, press(1))
    visit.ask(1, press(0))
    visit.ask(3, press(0))
    assert visit.state["done"] == ["a", "b", "a"]


def test_a_button_is_found_by_what_it_does_and_not_by_its_place():
    rows = ["a", "b"]
    visit = Visit(notes(rows))
    rows.insert(0, "new")
    visit.ask(1, press(1))
    assert visit.state["done"] == ["b"]


def test_a_button_that_is_gone_runs_no_other_and_keeps_the_text():
    visit = Visit(notes("a"))
    visit.app = notes("b")
    reply = visit.ask(1, press(0, b"kept"))
    assert visit.state["done"] == []
    assert b"This page has changed" in reply.packet and b"kept" in reply.packet


def test_a_page_that_a_new_version_lacks_leads_to_the_first():
    visit = Visit(notes("a"))
    visit.app = App("New")
    visit.app.page(lambda: [ui.Button("Fresh", do=pytest.fail)])
    assert b"Fresh" in visit.ask(1, press(0)).packet


@pytest.mark.parametrize(
    "data", [press(1), b"\2\1\2\0\0\0", press(0, b"x" * 99), press(0, b"\x1b"), press(0, b"\xff"), b"\1"]
)
def test_only_the_fields_values_and_actions_of_the_page_are_accepted(data):
    with pytest.raises(MalformedData):
        Visit(notes("a")).ask(1, data)


@given(st.binary(min_size=1, max_size=12))
def test_any_data_is_refused_or_answered(data):
    visit = Visit(notes("a"))
    try:
        assert visit.ask(1, data).fault is None
    except MalformedData:
        assert visit.state["done"] == []
    assert visit.state["is_admin"] is False
