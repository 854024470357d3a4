from dataclasses import dataclass, replace
from functools import partial

import pytest

from tinypane import App, ui
from tinypane.source import SourceError
from tinypane.testing import Device


@dataclass
class State:
    name: str = ""


def app_of(page):
    app = App("Actions", state=State)
    app.page(page)
    return app


def test_the_state_does_not_displace_a_loops_value():
    got = []

    def page(state):
        return [
            [ui.Button(f"a{n}", do=lambda n=n: got.append(n)) for n in range(2)],
            [ui.Button(f"b{n}", do=lambda state, n=n: got.append((state, n))) for n in range(2)],
            ui.Menu(["c"], do=lambda row, n=7: got.append((row, n))),
            ui.Menu(["d"], do=got.append),
            ui.Button("e", do=lambda state=None: got.append(state)),
        ]

    with Device(app_of(page)) as device:
        for label in ("a1", "b1", "c", "d", "e"):
            device.press(label)
    assert got == [1, (State(), 1), ("c", 7), "d", State()]


def undecorated(state):
    return [ui.Text("Next")]


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda state: setattr(state, "nmae", "Ada"), "sets 'nmae', which is no field"),
        (lambda state, missing: None, "wrong parameters: it gets the state"),
        (lambda: undecorated, "returns 'undecorated', which is no page"),
        (lambda state: undecorated(state), "returns widgets, not a page"),
        (App("Other").page(undecorated), "takes an action, not a page"),
    ],
)
def test_a_mistake_that_would_do_nothing_is_reported_at_its_line(action, message):
    app = app_of(lambda state: ui.Button("Go", do=action))
    with pytest.raises(SourceError, match=message) as caught, Device(app) as device:
        device.press("Go")
    assert caught.value.problems[0].location.file == __file__


def test_a_partial_can_be_a_page():
    def room(state, name):
        return f"In the {name}"

    app = app_of(lambda state: ui.Menu({"Hall": hall, "Attic": attic}))
    hall, attic = (app.page(partial(room, name=name)) for name in ("hall", "attic"))
    with Device(app) as device:
        device.press("Attic")
        assert device.sees("In the attic")


def test_an_action_may_return_the_next_state():
    app = app_of(
        lambda state: [f"Hi {state.name}", ui.Button("Go", do=lambda state: replace(state, name="Ada"))]
    )
    with Device(app) as device:
        device.press("Go")
        assert device.sees("Hi Ada")


def test_a_secret_is_kept_out_of_an_actions_fault():
    def fail(state):
        raise ValueError(state)

    app = app_of(lambda state: [ui.TextInput("PIN", "name", secret=True), ui.Button("Go", do=fail)])
    with Device(app, raise_faults=False) as device:
        device.fill("PIN", "4711")
        device.press("Go")
    assert device.faults[0].problems[0].message == "ValueError: State(name='****')"


def test_a_faulty_widget_of_ones_own_is_reported_at_its_page():
    class Unfinished(ui.Widget):
        pass

    with pytest.raises(SourceError, match=r"test_action.py:\d+: error: .*needs a compose"):
        Device(app_of(lambda state: Unfinished()))
