import pytest
from PIL import Image

from tests.apps import client_of, form
from tinypane import ui
from tinypane.source import SourceError
from tinypane.testing import Device

RED = (255, 0, 0)


def colors(device):
    return {color for _, color in device.screenshot().convert("RGB").getcolors(1 << 24)}


@pytest.mark.parametrize(
    ("widget", "text"),
    [
        (ui.Chart("Power", [1, 2.5], unit=" kW"), "Power: 2.5 kW"),
        (ui.Gauge("Speed", 7, unit=" kn"), "Speed: 7 kn"),
        (ui.Progress("Done", 1, 4), "Done: 25%"),
        (ui.Image(Image.new("RGB", (90, 90)), "A cat"), "A cat"),
        (ui.QRCode("wifi:home"), "wifi:home"),
        (ui.Canvas(99, 99, "A plan"), "A plan"),
    ],
)
def test_a_watch_shows_words_for_what_it_cannot_draw(widget, text):
    with Device(form(widget), "watch") as device:
        assert device.sees(text)


@pytest.mark.parametrize("device_name", ["oled", "tft", "epaper", "desktop"])
def test_a_large_noisy_image_is_cut_to_the_devices_memory(device_name):
    with Device(form(ui.Image(Image.effect_noise((1200, 900), 80), "Noise")), device_name) as device:
        width, height = device.screenshot().size
        middle = device.screenshot().crop((width // 2 - 15, height // 4, width // 2 + 15, height // 4 + 9))
        assert len(middle.getcolors()) > 1


def test_a_missing_image_is_reported_at_its_line():
    with pytest.raises(SourceError, match=r"test_graphics.py:\d+: error: the image .*gone.png"):
        Device(form(ui.Image("gone.png")), "tft")


def test_a_qr_code_has_the_encoders_modules():
    import segno

    modules = segno.make_qr(b"hello", error="l").matrix
    with Device(form(ui.QRCode("hello")), "epaper") as device:
        picture = device.screenshot().convert("L").crop((0, 0, 800, 160)).point(lambda level: 255 - level)
    drawn = picture.crop(picture.getbbox()).resize((len(modules),) * 2, Image.Resampling.NEAREST)
    assert drawn.tobytes() == bytes(255 * module for row in modules for module in row)


def test_a_canvas_draws_only_inside_itself():
    canvas = (
        ui.Canvas(50, 40).line(-500, -400, 900, 720, "#f00").rectangle(30, 30, 999, 999, "#f00", fill=True)
    )
    with Device(form(canvas), "desktop") as device:
        picture = device.screenshot().convert("RGB")
    red = [(x, y) for x in range(640) for y in range(200) if picture.getpixel((x, y)) == RED]
    assert (
        max(x for x, _ in red) - min(x for x, _ in red),
        max(y for _, y in red) - min(y for _, y in red),
    ) == (49, 39)


@pytest.mark.parametrize("values", [[], [5], [0, 0], [1e308, -1e308], [float("nan"), None, 2], range(50_000)])
@pytest.mark.parametrize("kind", ["line", "bar"])
def test_a_chart_takes_any_series(values, kind):
    with Device(form(ui.Chart("Series", values, kind=kind)), "tft") as device:
        assert device.sees("Series")


def test_the_theme_sets_the_accent_and_the_darkness():
    with Device(form(theme=ui.Theme(accent="#f00", dark=True)), "desktop") as device:
        assert RED in colors(device)
        assert max(device.screenshot().convert("RGB").getpixel((600, 400))) < 60


@pytest.mark.parametrize("device_name", ["pda", "oled", "tft", "epaper"])
def test_moving_the_focus_shows_and_moving_it_back_restores_every_pixel(device_name):
    with Device(form(ui.Toggle("A", "a"), ui.TextInput("B", "b"), a=False, b="x"), device_name) as device:
        pictures = []
        for _ in range(4):
            pictures.append(client_of(device).screen.pixels)
            device.keys("<Tab>")
    assert len(set(pictures)) == 3
    assert pictures[0] == pictures[3]


def test_a_cards_title_is_not_left_alone_on_a_low_screen(tmp_path):
    (tmp_path / "badge.toml").write_text('based_on = "epaper"\nsize = "296x128"')
    app = form(ui.Heading("Depot"), ui.Card(ui.Gauge("Load", 72), title="Van"))
    with Device(app, str(tmp_path / "badge.toml")) as device:
        assert {"Van", "Load", "72"} <= set(device.text().split())


def test_a_row_that_is_stacked_keeps_its_words_with_its_control():
    with Device(form("1", "2", "3", ui.Row("Cover", ui.Toggle("", "on")), on=False), "oled") as device:
        assert device.text().split() == ["1", "2", "3"]


@pytest.mark.parametrize(
    "title", ["Riverside Community Health Clinic", "Riverside Community Health Clinic, east wing"]
)
def test_a_long_title_keeps_its_bar(title):
    with Device(form(ui.Heading(title), *map(str, range(20))), "tft") as device:
        device.press("Send")
        assert device.screenshot().convert("RGB").getpixel((1, 1)) == (0x25, 0x63, 0xEB)
        assert device.sees("19") and title in " ".join(device.text().split())


def test_a_dialog_on_a_compact_screen_looks_like_a_page_with_its_title():
    def picture(*widgets):
        with Device(form(*widgets), "oled") as device:
            return device.screenshot().tobytes()

    assert picture(ui.Dialog("How now", "Cow", ui.Button("Send"))) == picture(ui.Heading("How now"), "Cow")


@pytest.mark.parametrize(
    ("name", "widgets"),
    [
        ("tft", [ui.Tabs({"Card": ui.QRCode("https://clinic.example/p/4", "Shown"), "Other": "x"})]),
        ("tft", [ui.Tabs({"Photo": ui.Image(Image.new("RGB", (300, 300), "red"), "Shown"), "Other": "x"})]),
        ("pda", [ui.Notice("Alarm"), ui.Row(ui.Gauge("Shown", 3), ui.Chart("Trend", [1, 2]))]),
    ],
)
def test_a_drawing_shrinks_rather_than_leave_the_first_screenful_empty(name, widgets):
    with Device(form(ui.Heading("Title"), *widgets, *map(str, range(9))), name) as device:
        assert "Shown" in device.text()
        assert "https" not in device.text()


def test_a_qr_code_does_not_shrink_to_half(tmp_path):
    (tmp_path / "badge.toml").write_text('based_on = "epaper"\nsize = "296x128"\ninput = "touch"')
    tabs = ui.Tabs({"Card": ui.QRCode("https://clinic.example/p/4", "Scan"), "Other": "x"})
    with Device(form(ui.Heading("Title"), tabs), tmp_path / "badge.toml") as device:
        assert "Scan" not in device.text()
        assert device.sees("Scan")


def test_a_label_longer_than_a_screenful_fills_its_screenfuls():
    lines = [f"question-line-{number}" for number in range(7)]
    with Device(form(ui.TextInput(" ".join(lines), "answer"), answer="yes"), "oled") as device:
        assert device.text().split() == lines[:4]
        device.keys("<Tab>")
        assert device.text().split() == [*lines[4:], "yes"]


@pytest.mark.parametrize(
    ("options", "is_on_the_right"), [(["כן", "לא"], True), (["English", "עברית"], False)]
)
def test_an_option_in_hebrew_stands_beside_its_mark(options, is_on_the_right):
    with Device(form(ui.Choice("", "pick", options, disabled=True), pick=None), "desktop") as device:
        picture = device.screenshot().convert("RGB")
    halves = (picture.crop((left, 0, left + 320, 60)) for left in (0, 320))
    assert [len(half.getcolors()) > 1 for half in halves] == [not is_on_the_right, is_on_the_right]


@pytest.mark.parametrize(
    ("name", "lines"), [("pda", ["Milk - +", "Send"]), ("oled", ["Milk", "- +", "Send"])]
)
def test_a_crowded_row_takes_no_line_for_each_button(name, lines):
    with Device(form(ui.Row(ui.Icon("box"), "Milk", ui.Button("-"), ui.Button("+"))), name) as device:
        assert device.text().splitlines() == lines


def test_a_chart_is_not_given_up_to_fill_the_first_screenful():
    with Device(
        form(ui.Heading("Shop"), ui.Row(ui.Gauge("Load", 72), ui.Chart("Orders", [1, 7]))), "oled"
    ) as device:
        assert device.sees("Orders 7")
        assert not device.sees("Orders: 7")
