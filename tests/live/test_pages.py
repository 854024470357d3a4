"""Live pages on the real client."""

from dataclasses import dataclass

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.languages.tbol.programs import program, write
from tinypane import App, ui
from tinypane.machine import Status
from tinypane.services.dialogue import DialogueService
from tinypane.source import SourceError
from tinypane.tbol import Program
from tinypane.testing import Device
from tinypane.wire.devices import DEVICES

PUSHED = ["oled", "tft", "epaper", "desktop"]
KEPT_CURRENT = [*PUSHED, "pda"]


@dataclass
class Form:
    name: str = ""
    is_on: bool = False
    level: int = 3


def live_app(content, default=20):
    """An app whose first page is `content(value)`, and the value."""
    app = App("Live", state=Form)
    value = app.value("value", default)

    @app.page
    def start(form):
        return [*content(value.get()), ui.Button("Send", go=done)]

    @app.page
    def done(form):
        return [ui.Text(f"Sent {form.name}."), ui.Button("Back", go=start)]

    return app, value


def reading(number):
    return [ui.Heading("Hall"), ui.Text(f"Now {number} C"), ui.TextInput("Name", "name", max_length=12)]


def dashboard(number):
    return [
        ui.Heading("Hall"),
        ui.Card(ui.Text(f"Now {number} C", align="center")),
        *[ui.Button(f"Room {room}") for room in range(14)],
        ui.TextInput("Name", "name", max_length=12),
        ui.Slider("Level", "level", min=0, max=9),
    ]


def growing(number):
    return [*[ui.Button(f"Alarm {alarm}") for alarm in range(number)], *reading(number)[1:]]


def traffic(device):
    return device.bytes_received + device.bytes_sent


def client_of(device):
    return device._driver.client


@pytest.mark.parametrize("content", [reading, dashboard])
@pytest.mark.parametrize("name", PUSHED)
def test_one_changed_number_costs_at_most_64_bytes_both_ways(name, content):
    app, value = live_app(content, 8)
    with Device(app, name) as device:
        for number in (9, 10, 21.5, 100, -7, 1234):
            before = traffic(device)
            value.set(number)
            assert f"Now {number} C" in device.text()
            assert 0 < traffic(device) - before <= 64


@pytest.mark.parametrize("name", KEPT_CURRENT)
def test_focus_and_half_typed_text_stay(name):
    app, value = live_app(reading)
    with Device(app, name) as device:
        device.fill("Name", "Ad")
        value.set(21)
        assert device.sees("Now 21 C")
        device.press("Send")
        assert device.sees("Sent Ad.")


@pytest.mark.parametrize("content", [reading, growing])
@pytest.mark.parametrize("name", KEPT_CURRENT)
def test_the_caret_stays_in_its_box_when_controls_come_and_go(name, content):
    app, value = live_app(content, 0)
    with Device(app, name) as device:
        device.keys("Aa<Left>")
        for number, letter in zip((2, 1), "dh", strict=True):
            value.set(number)
            device.wait(10)
            device.keys(letter)
        assert device.sees("Now 1 C")
        device.press("Send")
        assert device.sees("Sent Adha.")


@pytest.mark.parametrize(("name", "opening"), [("oled", "<Enter><Tab><Tab>"), ("tft", "<Enter>")])
def test_an_open_picker_or_keypad_outlives_a_refresh(name, opening):
    (app, value), (twin_app, _) = live_app(growing, 1), live_app(growing, 0)
    with Device(app, name) as device, Device(twin_app, name) as twin:
        device.keys(f"<Tab>{opening}")
        twin.keys(opening)
        value.set(0)
        assert device.screenshot().tobytes() == twin.screenshot().tobytes()


@pytest.mark.parametrize("name", ["oled", "pda"])
def test_half_typed_text_outlives_a_dialog_that_comes_and_goes(name):
    app, value = live_app(lambda number: [*reading(0), *[ui.Dialog("Alarm", ui.Button("OK"))] * number], 0)
    with Device(app, name) as device:
        device.fill("Name", "Ad")
        value.set(1)
        assert device.sees("Alarm")
        value.set(0)
        device.press("Send")
        assert device.sees("Sent Ad.")


@pytest.mark.parametrize("name", ["tft", "oled", "pda"])
def test_a_page_with_logic_of_its_own_is_kept_current(name, tmp_path):
    write(tmp_path, {"name.src": program("UPPERCASE &1;")})
    app, value = live_app(lambda number: [*growing(number), Program(tmp_path / "name.src", "name")], 0)
    with Device(app, name) as device:
        device.fill("Name", "ad")
        value.set(1)
        assert device.sees("Now 1 C")
        device.press("Send")
        assert device.sees("Sent AD.")


def test_a_page_from_the_device_s_store_is_kept_current(tmp_path):
    app, value = live_app(reading)
    for number in (21, 100):
        with Device(app, "tft", cache=tmp_path) as device:
            before = traffic(device)
            value.set(number)
            assert device.sees(f"Now {number} C") and traffic(device) - before <= 64
            device.press("Send")
            device.press("Back")
            value.set(5)
            assert device.sees("Now 5 C")


def test_a_later_section_of_a_long_list_stays_on_show():
    app, value = live_app(
        lambda number: [ui.Table(["Row", "Reads"], [[f"r{row}", number] for row in range(200)])]
    )
    with Device(app, "tft") as device:
        assert device.sees("r120")
        value.set(21)
        assert "r120 21" in device.text()
        value.set(12345)
        assert "r120 12345" in device.text()


def test_keys_that_are_pressed_during_a_refresh_are_not_lost():
    app, value = live_app(growing, 0)
    with Device(app, "desktop") as device:
        device.keys("A")
        machine = client_of(device).machine
        value.set(1)
        assert client_of(device).listen(0) and machine.run() is Status.FETCHING
        for letter in "da":
            machine.key(ord(letter), True)
            machine.key(ord(letter), False)
            machine.run()
        assert device.sees("Alarm 0")
        device.press("Send")
        assert device.sees("Sent Ada.")


def everything(numbers):
    first, second, third = numbers
    return [
        ui.Heading(f"Hall {first % 3}"),
        ui.Text(f"Now {first} °C" + " and rising" * (second % 7), align=("left", "center")[first % 2]),
        ui.Row(ui.Gauge("Load", second % 101), ui.Progress("Tank", third % 101)),
        ui.Toggle("Lamp", "is_on"),
        ui.Chart("Day", [first % 9, second % 9, third % 9]),
        ui.Table(["Name", "Count"], [["a", second], ["Ж" * (third % 3), third]]),
        ui.Button(f"Take {third}", do=print),
        ui.TextInput("Name", "name", max_length=12),
    ]


@settings(max_examples=6, deadline=None)
@pytest.mark.parametrize("name", PUSHED)
@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(-5, 1100)), min_size=3, max_size=6), st.integers(0, 3)
)
def test_a_patched_page_looks_like_a_fresh_one_on_every_screenful(name, changes, tabs):
    app, value = live_app(everything, [50, 50, 50])
    with Device(app, name) as device:
        device.keys("<Tab>" * tabs)
        for index, number in changes:
            value.set([number if at == index else old for at, old in enumerate(value.get())])
            with Device(app, name) as fresh:
                device.text()
                for _ in range(device._driver._position()):
                    fresh.keys("<Tab>")
                for _ in device._driver._stops():
                    assert device.screenshot().tobytes() == fresh.screenshot().tobytes()
                    assert device.text() == fresh.text()
                    device.keys("<Tab>")
                    fresh.keys("<Tab>")


def test_only_what_changed_is_redrawn():
    app, value = live_app(reading)
    with Device(app, "tft") as device:
        screen = client_of(device).screen
        [line] = [run for run in screen.runs if run.text == "Now 20 C"]
        screen._screen.pixels[0 : 320 * 240] = [0] * (320 * 240)
        value.set(21)
        left, top, right, bottom = device.screenshot().getbbox()
        assert right - left <= line.width + 4 and bottom - top <= line.height + 4


@pytest.mark.parametrize("name", KEPT_CURRENT)
def test_a_press_runs_the_action_that_the_screen_shows(name):
    taken = []
    app, value = live_app(lambda number: [ui.Button(f"Take {number}", do=lambda: taken.append(number))])
    with Device(app, name) as device:
        for number in (21, 22):
            before = traffic(device)
            value.set(number)
            assert device.sees(f"Take {number}")
            assert name == "pda" or traffic(device) - before <= 64
        device.press("Take 22")
    assert taken == [22]


def test_a_press_that_crosses_a_push_counts_for_the_page_that_was_seen():
    app, value = live_app(lambda number: [ui.Button(f"Take {number}", do=print), *reading(number)])
    with Device(app, "desktop") as device:
        device.keys("<Tab>Ada<Tab>")
        client = client_of(device)
        value.set(21)
        push = client.link.listen(0)
        client.machine.receive(push[:9])
        client.link._reply = push[9:]
        device.keys("<Enter>")
        assert device.sees("Sent Ada.")


def test_a_burst_is_one_push():
    app, value = live_app(reading)
    with Device(app, "tft") as device:
        before = traffic(device)
        for number in range(1000):
            value.set(number)
        assert device.sees("Now 999 C")
        assert traffic(device) - before <= 64


def test_e_paper_is_refreshed_seldom():
    app, value = live_app(reading)
    with Device(app, "epaper") as device:
        screens = set()
        for number in range(25):
            value.set(number)
            device.wait(1)
            screens.add(client_of(device).screen.changes)
        assert len(screens) == 3
        device.wait(10)
        assert "Now 24 C" in client_of(device).text()


def test_e_paper_is_left_alone_while_its_screen_is_the_same():
    lines = [ui.Text("Filler")] * 40
    app, value = live_app(
        lambda number: [ui.Text(f"Now {number // 10}"), *lines, ui.Text(f"End {number % 2}")]
    )
    with Device(app, "epaper") as device:
        screen = client_of(device).screen
        drawn, before = screen.changes, traffic(device)
        value.set(22)
        device.wait(60)
        assert traffic(device) == before
        value.set(23)
        device.wait(3600)
        assert screen.changes == drawn
        assert device.sees("End 1")


def test_a_device_without_push_polls_by_its_timer_but_not_between_keys():
    app, value = live_app(reading)
    with Device(app, "pda") as device:
        client = client_of(device)
        value.set(21)
        for letter in "Ada":
            device.wait(1.5)
            device.keys(letter)
        assert "Now 20 C" in client.text()
        device.wait(20)
        assert "Now 21 C" in client.text() and "Ada" in client.text()
        assert len(client.machine.history()) == 1


@pytest.mark.parametrize("name", ["watch", "ussd"])
def test_a_device_with_neither_sees_the_change_on_its_next_page(name):
    app, value = live_app(lambda number: [ui.Text(f"Now {number}")])
    with Device(app, name) as device:
        value.set(21)
        assert device.sees("Now 20")
        device.press("Send")
        device.press("Back")
        assert device.sees("Now 21")


def test_push_needs_no_timer():
    app, value = live_app(lambda number: [ui.Text(f"Now {number}")])
    with Device(app, DEVICES["watch"]._replace(has_push=True)) as device:
        value.set(1000)
        assert device.sees("Now 1000")


@pytest.mark.parametrize("name", KEPT_CURRENT)
def test_timers_and_subscriptions_end_with_the_page(name):
    app, value = live_app(reading)
    with Device(app, name) as device:
        device.press("Send")
        before = traffic(device)
        value.set(21)
        device.wait(1000)
        assert traffic(device) == before
        assert not client_of(device).machine.timer_due
        assert not (value.cell.links and value.cell.links.triggers)
        device.press("Back")
    assert not (value.cell.links and value.cell.links.triggers)


def test_a_page_follows_the_values_that_it_read_last():
    app = App("Live")
    shows_first, first, second = app.value("which", True), app.value("first", 1), app.value("second", 2)
    app.page(lambda: [ui.Text(f"It is {first if shows_first.get() else second}")])
    with Device(app, "oled") as device:
        shows_first.set(False)
        assert device.sees("It is 2")
        second.set(3)
        assert device.sees("It is 3")


def test_a_page_that_fails_for_one_value_stays_and_recovers():
    app, value = live_app(lambda number: [ui.Text(f"Share {100 // number}")])
    with Device(app, "tft") as device:
        value.set(0)
        with pytest.raises(SourceError, match="ZeroDivisionError"):
            device.sees("Share 5")
        assert "Share 5" in device.text()
        value.set(4)
        assert device.sees("Share 25")


def test_a_page_of_several_packets_is_kept_current_in_each():
    def rows(number):
        return [ui.Text(f"Row {row} of this long list reads {number}.") for row in range(120)]

    app, value = live_app(rows)
    with Device(app, "oled") as device:
        assert len(device._driver.shown.edition.packets) > 1
        assert device.sees("Row 100 of")
        value.set(21)
        assert "Row 100" in device.text() and "reads 21" in device.text()


def test_a_reloaded_app_keeps_its_values_and_is_followed():
    (old_app, old), (new_app, new) = live_app(reading), live_app(reading)
    with Device(old_app, "tft") as device:
        old.set(21)
        assert device.sees("Now 21 C")
        device._driver.server.replace_services([DialogueService(new_app)])
        device.keys("<Ctrl+R>")
        assert new.get() == 21
        new.set(22)
        assert device.sees("Now 22 C")
