import os
from dataclasses import dataclass

import pytest

from tests.languages.tbol.programs import program, write
from tests.languages.tbol.services import WITH_LIBRARY, WITHOUT_LIBRARY, traffic
from tinypane import App, ui
from tinypane.source import SourceError
from tinypane.tbol import Banner, Jump, Program
from tinypane.testing import Device


@dataclass
class Order:
    count: int = 2
    code: str = ""
    total: str = ""
    keyword: str = ""
    is_wrapped: bool = False
    size: str = "small"


@pytest.fixture
def app(tmp_path):
    total = "MOVE &1, D1; MULTIPLY P1, D1; EDIT &2, '$%.2f', D1;"
    check = "UPPERCASE &1; LENGTH &1, I1; IF I1 <> 3 THEN EXIT 'Three letters';"
    write(tmp_path, {"total.src": program(total), "code.src": program(check)})
    app = App("Shop", state=Order)

    @app.page
    def form(order):
        return [
            ui.Row(ui.NumberInput("Count", "count"), ui.Output("Total", "total")),
            ui.TextInput("Code", "code"),
            Program(tmp_path / "total.src", "count", "total", parameters=["1.10"]),
            Program(tmp_path / "code.src", "code"),
            ui.Button("Buy", go=bought),
        ]

    @app.page
    def bought(order):
        return [
            f"{order.code} pays {order.total}.",
            Banner(app, "First offer", ui.Link("Second offer", form)),
            Jump("keyword", {"form": form, "bought": bought, "bother": form}),
        ]

    return app


@pytest.mark.parametrize("profile", ["tft", "desktop", "pda", "oled", "watch"])
def test_programs_check_and_add_up_as_fields_are_left(app, profile):
    with Device(app, profile) as device:
        assert device.sees("$2.20")
        before = traffic(device)
        device.fill("Count", 3)
        device.fill("Code", "ab")
        device.keys("<Tab>" * (profile != "tft"))
        assert device.sees("Three letters")
        assert device.sees("$3.30")
        assert (traffic(device) == before) == (profile in ("tft", "desktop"))
        device.fill("Code", "abc")
        device.keys("<Tab>" * (profile != "tft"))
        device.press("Buy")
        assert device.sees("ABC pays $3.30.")


@pytest.mark.parametrize("profile", [WITH_LIBRARY, WITHOUT_LIBRARY])
def test_the_server_checks_again(app, profile):
    with Device(app, profile) as device:
        device.press("Buy")
        assert device.sees("Three letters")
        device.fill("Code", "abc")
        memory = device._driver.client.machine.memory
        place = bytes(memory).index(b"$2.20")
        memory[place : place + 5] = b"$0.01"
        device.press("Buy")
        assert device.sees("ABC pays $2.20.")


@pytest.mark.parametrize("profile", ["tft", "oled"])
def test_toggles_and_choices_count_at_once(tmp_path, profile):
    write(tmp_path, {"p.src": program("MOVE 10, &3; ADD &1, &3; MULTIPLY 5, &2; ADD &2, &3; DIVIDE 5, &2;")})
    app = App("Shop", state=Order)
    app.page(
        lambda order: [
            ui.Toggle("Wrap", "is_wrapped"),
            ui.Choice("Size", "size", ["small", "large"]),
            ui.Output("Total", "total"),
            Program(tmp_path / "p.src", "is_wrapped", "size", "total"),
        ]
    )
    with Device(app, profile) as device:
        device.press("Wrap")
        assert device.sees("11")
        device.press("large")
        assert device.sees("16")


def test_a_program_is_read_again_when_it_changes(tmp_path, app):
    for price in ("1", "22"):
        write(tmp_path, {"total.src": program(f"MOVE 'now {price}', &2;")})
        os.utime(tmp_path / "total.src", (int(price),) * 2)
        with Device(app, "tft") as device:
            assert device.sees(f"now {price}")


def test_keywords_jump_and_the_banner_rotates(app):
    with Device(app, "desktop") as device:
        device.fill("Code", "abc")
        device.press("Buy")
        assert device.sees("Second offer")
        device.fill("Jump to", "bo")
        device.press("Go")
        assert device.sees("Try BOTHER, BOUGHT, FORM")
        device.fill("Jump to", "f")
        device.press("Go")
        device.press("Buy")
        assert device.sees("First offer")


@pytest.mark.parametrize(
    ("body", "field", "message"),
    [
        ("SEND 'x';", "code", "p.src:3:1: error: .* cannot have this SEND"),
        ("MOVE 1;", "code", "p.src:3:1: error: MOVE does not take"),
        ("MOVE list(I1), a;", "code", "p.src:3:1: error: in program TRIAL: a subscript"),
        ("EXIT;", "coed", "no input or Output for 'coed'"),
    ],
)
def test_mistakes_are_told(tmp_path, body, field, message):
    write(tmp_path, {"p.src": program(body)})
    app = App("Shop", state=Order)
    app.page(lambda order: [ui.TextInput("Code", "code"), Program(tmp_path / "p.src", field)])
    with pytest.raises(SourceError, match=message):
        Device(app, "tft")
