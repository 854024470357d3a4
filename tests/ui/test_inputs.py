import re
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from enum import Enum

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.apps import PIXEL_DEVICES, client_of, edition_of, form, submitted
from tinypane import App, ui
from tinypane.source import SourceError
from tinypane.testing import Device

PRINTABLE = "".join(map(chr, range(32, 127)))


class Size(Enum):
    SMALL = 1
    EXTRA_LARGE = 2


@pytest.mark.parametrize("device", PIXEL_DEVICES)
def test_every_printable_character_can_be_typed(device):
    app = form(ui.TextInput("All", "all", max_length=95), all="")
    assert submitted(app, device, ("All", PRINTABLE)) == {"all": PRINTABLE}


def test_the_cursor_starts_at_the_end_and_edits_anywhere():
    app = form(ui.TextInput("Name", "name"), name="Aa")
    with Device(app, "pda") as device:
        device.keys("x<Left><Left>d<End><BackSpace>é<Home><Delete><Left>E<Right><Right><Right><Right>!")
        assert "Edaé!" in device.text()
        device.press("Send")
    assert app.sent == [{"name": "Edaé!"}]


def test_a_full_box_takes_no_more_and_loses_nothing():
    app = form(ui.TextInput("Code", "code", max_length=3), code="")
    with Device(app, "watch") as device:
        device.keys("<Tab>abcd<Left>e<Tab><Enter>")
    assert app.sent == [{"code": "abc"}]


def test_a_long_text_scrolls_with_the_cursor():
    with Device(form(ui.TextInput("", "text"), text="0123456789abc"), "watch") as device:
        assert device.text() == "56789abc"
        device.keys("<Home>")
        assert device.text() == "01234567"


def test_a_secret_is_never_drawn():
    app = form(ui.TextInput("PIN", "pin", secret=True), pin="")
    with Device(app, "tft") as device:
        device.fill("PIN", "7351")
        assert device.sees("****")
        assert not device.sees("7351")


def test_a_box_of_several_lines_breaks_and_scrolls():
    app = form(ui.TextInput("Note", "note", lines=2), note="")
    with Device(app, "desktop") as device:
        device.keys("one<Enter>two<Enter>three")
        assert device.text().splitlines()[1:3] == ["two", "three"]
        device.press("Send")
    assert app.sent == [{"note": "one\ntwo\nthree"}]


@pytest.mark.parametrize("text", ["Иван 世界", "a\tb\x00c\n", "שלום", "¶"])
def test_text_that_the_device_cannot_type_survives_untouched(text):
    assert submitted(form(ui.TextInput("Name", "name"), name=text), "oled") == {"name": text}


def test_text_in_another_script_is_shown_and_edited():
    app = form(ui.TextInput("Name", "name"), name="Иван 世界")
    with Device(app, "pda") as device:
        assert device.sees("Иван")
        device.keys("<BackSpace>!")
        device.press("Send")
    assert app.sent == [{"name": "Иван 世!"}]


def test_a_number_box_takes_only_what_a_number_has():
    app = form(ui.NumberInput("Age", "age", min=0), age=None)
    with Device(app, "pda") as device:
        device.keys("-4x.2")
        device.press("Send")
    assert app.sent == [{"age": 42}]


@pytest.mark.parametrize(
    ("widget", "text", "message"),
    [
        (ui.NumberInput("It", "it", max=9), "10", "At most 9"),
        (ui.NumberInput("It", "it", min=-1), "-2", "At least -1"),
        (ui.NumberInput("It", "it"), "1-2", "Enter a number"),
        (ui.NumberInput("It", "it", decimals=1), "1.25", "At most 1 decimals"),
        (ui.DateInput("It", "it"), "2025-02-29", "No such date"),
        (ui.TimeInput("It", "it"), "2460", "No such time"),
        (ui.TextInput("It", "it", required=True), " ", "Required"),
        (ui.TextInput("It", "it", validate=lambda text: "@" in text or "Needs an @"), "ada", "Needs an @"),
    ],
)
def test_an_invalid_value_gets_its_message_and_stays_in_the_box(widget, text, message):
    app = form(ui.Toggle("First", "first"), widget, first=False, it=None)
    with Device(app, "desktop") as device:
        device.fill("It", text)
        device.press("Send")
        assert device.sees(message)
        assert device._driver._hands().cells() == text
    assert app.sent == []


@pytest.mark.parametrize("device", PIXEL_DEVICES)
def test_values_arrive_with_their_types(device):
    app = form(
        ui.DateInput("Day", "day"),
        ui.TimeInput("Hour", "hour"),
        ui.NumberInput("Price", "price", decimals=2),
        ui.Choice("Size", "size", Size),
        ui.Choice("Tea", "tea", {False: "No tea", True: "Tea"}),
        ui.Slider("Level", "level", -100, 100, step=5),
        day=None, hour=None, price=Decimal(1), size=None, tea=False, level=0,
    )  # fmt: skip
    steps = (
        ("Day", date(2024, 2, 29)),
        ("Hour", time(7, 5)),
        ("Price", "0.10"),
        "Extra large",
        "Tea",
        ("Level", -85),
    )
    assert submitted(app, device, *steps) == {
        "day": date(2024, 2, 29),
        "hour": time(7, 5),
        "price": Decimal("0.1"),
        "size": Size.EXTRA_LARGE,
        "tea": True,
        "level": -85,
    }


def test_a_slider_shows_its_value_and_follows_the_pointer():
    app = form(ui.Slider("Level", "level", -1, 1, step=0.25, unit="V"), level=0.0)
    with Device(app, "desktop") as device:
        device.keys("<Left>")
        assert "-0.25V" in device.text()
        x, y, width, height = device._driver._stops()[0][2]
        client_of(device).click(x + width * 3 // 4, y + height // 2)
        assert "0.50V" in device.text()


@pytest.mark.parametrize("device_name", PIXEL_DEVICES)
def test_editing_takes_no_round_trip(device_name):
    widgets = (
        ui.TextInput("A", "a"),
        ui.Toggle("B", "b"),
        ui.Choice("C", "c", ["x", "y"]),
        ui.Slider("D", "d"),
    )
    with Device(form(*widgets, a="", b=False, c="x", d=0), device_name) as device:
        before = device.bytes_sent
        device.fill("A", "hi")
        device.press("B")
        device.press("y")
        device.fill("D", 3)
        assert device.bytes_sent == before


def test_the_focus_skips_what_is_disabled():
    off = ui.Card(ui.TextInput("A", "a"), ui.Toggle("B", "b"), ui.Menu({"C": ui.BACK}), disabled=True)
    app = form(off, ui.Button("D", disabled=True), a="kept", b=True)
    with Device(app, "desktop") as device:
        assert device.sees("kept")
        device.keys("x<Tab><Enter>")
    assert app.sent == [{"a": "kept", "b": True}]


@given(st.text(max_size=18))
def test_any_text_parses_or_is_refused(text):
    widgets = (
        ui.NumberInput("", "", decimals=2),
        ui.DateInput("", ""),
        ui.TimeInput("", ""),
        ui.Slider("", ""),
    )
    for widget in widgets:
        try:
            value = widget.parse(text)
        except ui.Invalid:
            continue
        assert widget.parse(widget.format(value)) == value


@pytest.mark.parametrize("device_name", ["pda", "ussd"])
def test_fill_tells_inputs_with_the_same_options_apart(device_name):
    choices = [ui.Choice(name.title(), name, ["True", "No", "Pets"]) for name in ("smoker", "driver")]
    app = form(*choices, ui.Toggle("Pets", "pets"), smoker=None, driver=None, pets=False)
    sent = submitted(app, device_name, ("Driver", "No"), ("Smoker", "Pets"), ("Pets", True))
    assert sent == {"smoker": "Pets", "driver": "No", "pets": True}


@pytest.mark.parametrize("device_name", ["watch", "tft", "ussd"])
def test_a_choice_may_have_run_out_of_options(device_name):
    with Device(form(ui.Choice("Slot", "slot", [], required=True), slot=None), device_name) as device:
        device.press("Send")
        assert device.sees("Choose one")


def test_a_validator_that_would_never_run_is_refused():
    async def is_free(name):
        return False

    with pytest.raises(TypeError, match="plain function"):
        ui.TextInput("Name", "name", validate=is_free)


def test_correcting_an_input_makes_the_focus_skip_nothing_in_the_next_packet():
    code = ui.TextInput("", "code", max_length=4, validate=lambda text: bool(text) or "one two six ten")
    words = [f"line {number}" for number in range(150)]
    with Device(form(code, *words, code=""), "watch") as device:
        device.press("Send")
        device.fill("", "7")
        assert len(edition_of(device).packets) > 1
        seen = []
        for _ in words:
            device.keys("<Tab>")
            seen.append(device.text())
    assert seen == words


@dataclass
class Payment:
    amount: Decimal | None = None
    tip: Decimal = Decimal(0)


@pytest.mark.parametrize("name", ["pda", "ussd"])
@pytest.mark.parametrize(
    ("typed", "stored"), [("1.1", "1.10"), ("0.30", "0.30"), ("90071992547409.93", "90071992547409.93")]
)
def test_money_is_exact_for_its_bounds_its_validator_and_its_field(name, typed, stored):
    app, only = App("Pay", state=Payment), Decimal(stored)
    widgets = [
        ui.NumberInput("Amount", "amount", min=only, max=only, decimals=2, validate=lambda sum: sum == only),
        ui.Slider("Tip", "tip", Decimal(0), Decimal(1), step=Decimal("0.1")),
        ui.Button("Pay", do=lambda payment: app.notify(f"{payment.amount!r} {payment.tip!r}")),
    ]
    app.page(lambda payment: widgets)
    with Device(app, name) as device:
        device.fill("Amount", typed)
        device.fill("Tip", 0.3)
        device.press("Pay")
        assert device.sees(f"Decimal('{stored}') Decimal('0.3')")


def test_a_message_under_one_box_leaves_its_row_in_line():
    row = ui.Row(ui.TextInput("A", "a", validate=lambda text: "Not this one"), ui.TextInput("B", "b"))
    with Device(form(row, a="left", b="right"), "tft") as device:
        device.press("Send")
        assert device.text().splitlines()[:3] == ["A B", "left right", "Not this one"]


@pytest.mark.parametrize("name", ["tft", "ussd"])
def test_none_is_no_title_caption_or_unit(name):
    widgets = ui.Icon("sun", None), ui.Gauge("Sun", 7, unit=None), ui.Slider("Level", "level", unit=None)
    with Device(form(ui.Card(*widgets, title=None), level=1), name) as device:
        assert device.sees("Level")
        assert not device.sees("None")


def test_a_validator_that_returns_a_match_is_a_mistake_and_any_false_value_refuses():
    matching = form(ui.TextInput("Code", "code", validate=re.compile("[A-Z]+").fullmatch), code="AB")
    with pytest.raises(SourceError, match=r"put bool\(\) round it"):
        submitted(matching, "pda")
    with Device(form(ui.NumberInput("Odd", "odd", validate=lambda number: number % 2), odd=4)) as device:
        device.press("Send")
        assert device.sees("Not valid")


@pytest.mark.parametrize("name", ["oled", "ussd"])
def test_a_slider_stores_what_it_shows_for_a_value_outside_its_range(name):
    sliders = [ui.Slider(field, field, 1, 10) for field in ("high", "none", "between")]
    app = form(*sliders, high=500, none=None, between=2.4)
    assert submitted(app, name) == {"high": 10, "none": 1, "between": 2.4}
