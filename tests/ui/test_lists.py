from dataclasses import make_dataclass
from itertools import count

import pytest

from tests.apps import PIXEL_DEVICES, edition_of, form
from tinypane import App, ui
from tinypane.source import SourceError
from tinypane.testing import Device


def catalogue(rows):
    app = App("Rows")

    @app.page
    def index():
        return [
            ui.Heading("Rows"),
            ui.Menu(rows(), label=lambda row: f"Row {row}", go=detail),
            ui.Text("The end"),
        ]

    @app.page
    def detail(row):
        return [ui.Text(f"Chose {row}."), ui.Button("Back", go=ui.BACK)]

    return app


class Counted:
    def __init__(self):
        self.reads = 0

    def __len__(self):
        return 100_000

    def __getitem__(self, index):
        self.reads += 1
        return index


def test_only_the_first_rows_of_a_long_list_are_read():
    rows = Counted()
    with Device(catalogue(lambda: rows), "tft") as device:
        assert "Row 0" in device.text()
    assert rows.reads < 60


@pytest.mark.parametrize("device_name", PIXEL_DEVICES)
def test_a_row_far_down_an_endless_iterator_leads_to_its_page(device_name):
    with Device(catalogue(count), device_name) as device:
        device.press("Row 130")
        assert device.sees("Chose 130.")
        device.press("Back")
        assert device.sees("Row 0")


@pytest.mark.parametrize("rows", [lambda: range(100_000), lambda: iter(range(100_000))])
def test_the_focus_wraps_round_a_long_list_both_ways(rows):
    with Device(catalogue(rows), "oled") as device:
        device.keys("<Shift+Tab>")
        assert "The end" in device.text()
        assert device.sees("Row 99999")
    with Device(catalogue(rows), "oled") as device:
        device.keys("<Shift+Tab><Tab>")
        assert device.text().startswith("Rows\nRow 0")


def test_tab_visits_every_row_in_order_across_packets():
    with Device(catalogue(lambda: range(110)), "watch") as device:
        seen = []
        for _ in range(113):
            seen.append(device.text())
            device.keys("<Tab>")
    assert seen == ["Rows", *(f"Row {row}" for row in range(110)), "The end", "Rows"]


def test_what_was_typed_survives_paging_through_other_packets():
    app = form(ui.TextInput("A", "a"), ui.Text("filler " * 200), ui.TextInput("B", "b"), a="", b="")
    with Device(app, "watch") as device:
        assert len(edition_of(device).packets) > 2
        device.fill("A", "first")
        device.fill("B", "second")
        assert device.sees("first")
        device.press("Send")
    assert app.sent == [{"a": "first", "b": "second"}]


def test_a_table_repeats_its_header_and_falls_back_to_lines():
    app = form(ui.Table(["Item", "Count"], ({"Item": f"Nut {n}", "Count": n} for n in range(20))))
    with Device(app, "pda") as device:
        device.keys("<Tab>")
        assert device.text().startswith("Item Count\nNut ")
    with Device(form(ui.Table(["Item", "Count"], [("Nut", 3)])), "watch") as device:
        assert device.sees("Item: Nut Count: 3")


def test_what_was_typed_in_a_closed_tab_is_kept_and_checked():
    tabs = ui.Tabs({"One": ui.TextInput("A", "a"), "Two": ui.TextInput("B", "b", required=True)})
    app = form(tabs, a="", b="")
    with Device(app, "tft") as device:
        device.fill("A", "x")
        device.press("Send")
        assert device.sees("Required")
        device.fill("B", "y")
        device.press("Send")
    assert app.sent == [{"a": "x", "b": "y"}]


@pytest.mark.parametrize(
    "make",
    [
        lambda: ui.Table(["a", "b"], ["xy"]),
        lambda: ui.Table(["a"], [[ui.Button("x")]]),
        lambda: ui.Menu([ui.Text("x")]),
    ],
)
def test_a_faulty_row_is_reported_at_its_lists_line(make):
    app = App("Rows")
    app.page(make)
    with pytest.raises(SourceError) as caught:
        Device(app)
    assert caught.value.problems[0].location.line == make.__code__.co_firstlineno


def test_data_is_taken_in_the_forms_that_it_comes_in():
    item = make_dataclass("Item", ["name", "count"])
    app = App("Rows")
    app.page(
        lambda: [
            ui.Table(["Item", "Count"], [item("Nail", 7)]),
            ui.Table(["Town"], ["Ayr"]),
            ui.Chart("Rain", {"May": 3, "June": -0.001}),
            ui.Gauge("Wind", None),
        ]
    )
    with Device(app, "ussd") as device:
        assert device.text() == "Item, Count\nNail, 7\nTown\nAyr\nRain: 0\nWind: -"
