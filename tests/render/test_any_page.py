"""Generated pages on generated devices, through the real client."""

import random
import string
from itertools import combinations

import pytest

from tests.apps import client_of, edition_of, form
from tinypane import ui
from tinypane.asm import prove
from tinypane.testing import Device
from tinypane.wire.devices import DEVICES
from tinypane.wire.packet import decode_packet
from tinypane.wire.profile import Input, Mode, Profile

TYPEABLE = string.ascii_letters + string.digits + string.punctuation + " "
WORDS = [
    "a",
    "of",
    "Pump",
    "Größe",
    "i.e.",
    "WWWWWWWWWWWWWWWWWWWWWWWW",
    "“so”",
    "Привет",
    "世界",
    "temperature",
    '\\"',
]


def any_device(chance):
    if chance.random() < 0.3:
        return chance.choice([device for device in DEVICES.values() if isinstance(device, Profile)])
    keys, buttons, kind = chance.choice(
        [(0, 0, None), (0, 3, None), (None, 1, Input.TOUCH), (None, 1, None), (None, 0, Input.ENCODER)]
    )
    width, height = chance.choice(
        [
            (64, 20),
            (64, 48),
            (84, 48),
            (128, 32),
            (128, 128),
            (135, 240),
            (160, 80),
            (200, 120),
            (296, 128),
            (480, 320),
        ]
        + [(chance.randrange(60, 700), chance.randrange(19, 500))] * 6
    )
    mode = chance.choice(list(Mode))
    return Profile(
        mode,
        width,
        height,
        memory=chance.choice([4096, 6000, 16384, 65536]),
        fonts=frozenset(chance.choice([{1}, {1, 2, 4}, {1, 11}, range(1, 24)])),
        key_code_set=keys,
        mouse_buttons=buttons,
        depth=chance.choice([None, 1, 16]),
        input=kind,
    )


class Author:
    """Writes a page, and notes what it should show and how to fill it in."""

    def __init__(self, chance):
        self.chance = chance
        self.defaults, self.expected, self.steps, self.texts, self.buttons = {}, {}, [], [], []

    def words(self, most=4):
        return " ".join(self.chance.choices(WORDS, k=self.chance.randint(1, most)))

    def label(self):
        self.texts.append(f"{self.words(self.chance.choice([1, 1, 2, 9]))} #{len(self.texts)}")
        return self.texts[-1]

    def field(self, default, expected, *step):
        name = f"field{len(self.defaults)}"
        self.defaults[name], self.expected[name] = default, expected
        self.steps.append(step[0] if len(step) == 1 else step)
        return name

    def widget(self, depth=0):
        kinds = [
            self.text,
            self.text_input,
            self.number,
            self.toggle,
            self.choice,
            self.slider,
            self.button,
            self.graphic,
        ]
        return self.chance.choice(kinds + [lambda: self.group(depth)] * 2 * (depth < 2))()

    def text(self):
        return self.chance.choice([ui.Text, ui.Heading, ui.Notice])(self.label())

    def text_input(self):
        label, lines = self.label(), self.chance.choice([1, 1, 3])
        typed = "".join(self.chance.choices(TYPEABLE + "\n" * 9 * (lines > 1), k=self.chance.randint(0, 5)))
        name = self.field(self.chance.choice(["", "old", "é世Ж"]), typed, label, typed)
        return ui.TextInput(label, name, max_length=20, lines=lines, secret=self.chance.random() < 0.2)

    def number(self):
        label, value = self.label(), self.chance.randint(-99, 99) / 4
        return ui.NumberInput(label, self.field(1.0, value, label, value), decimals=2)

    def toggle(self):
        label, is_on = self.label(), self.chance.random() < 0.5
        return ui.Toggle(label, self.field(is_on, not is_on, label))

    def choice(self):
        label, options = self.label(), [self.label() for _ in range(self.chance.randint(1, 3))]
        picked = self.chance.choice(options)
        return ui.Choice(label, self.field(options[0], picked, picked), options)

    def slider(self):
        label, value = self.label(), self.chance.randint(-4, 4) / 2
        return ui.Slider(label, self.field(0.0, value, label, value), -2, 2, step=0.5, unit="°C")

    def button(self):
        self.buttons.append(label := self.label())
        entry = self.chance.choice([ui.Button, ui.Link])(label, do=print)
        return self.chance.choice([entry, ui.Menu([entry])])

    def graphic(self):
        label = self.label()
        return self.chance.choice(
            [
                ui.Progress(label, 30),
                ui.Gauge(label, 12.5, unit="V"),
                ui.Chart(label, [1, 5, -2], kind=self.chance.choice(["line", "bar"])),
                ui.Icon("bell", label),
                ui.Table([label, "n"], [(self.words(), 7)]),
                ui.Canvas(40, 30, label).line(0, 0, 90, 29).circle(20, 15, 9),
            ]
        )

    def group(self, depth):
        children = [self.widget(depth + 1) for _ in range(self.chance.randint(1, 3))]
        return self.chance.choice([ui.Row, ui.Column, ui.Card])(*children)


@pytest.mark.parametrize(("name", "measure"), [("pda", 4), ("tft", 10), ("oled", 7), ("desktop", 1000)])
def test_a_device_that_measures_in_points_shows_the_same_pixels(name, measure):
    author = Author(random.Random(7))
    widgets = [author.text_input(), author.toggle(), author.slider(), author.graphic(), author.number()]
    pixels = DEVICES[name]._replace(memory=16384)
    points = pixels._replace(
        measure=measure, width_mm=pixels.width * 5 // 2, height_mm=pixels.height * 5 // 2
    )
    app = form(*widgets, **author.defaults)
    with Device(app, pixels) as plain, Device(app, points) as scaled:
        for step in (*author.steps, "Send"):
            for device in (plain, scaled):
                device.press(step) if isinstance(step, str) else device.fill(*step)
            assert client_of(scaled).screen.pixels == client_of(plain).screen.pixels
    assert app.sent == [author.expected] * 2


def overlap(one, other):
    wide = min(one.x + one.width, other.x + other.width) - max(one.x, other.x)
    high = min(one.y + one.height, other.y + other.height) - max(one.y, other.y)
    return wide > 1 and high > 3  # the cells of accents and tall glyphs may touch


@pytest.mark.parametrize("seed", range(60))
def test_a_page_fits_shows_all_its_text_and_returns_what_was_typed(seed):
    chance = random.Random(seed)
    profile, author = any_device(chance), Author(chance)
    widgets = [author.widget() for _ in range(chance.randint(1, 5))]
    app = form(*widgets, theme=ui.Theme(dark=chance.random() < 0.5), **author.defaults)

    with Device(app, profile) as device:
        edition, client = edition_of(device), client_of(device)
        for packet in edition.all_packets():
            assert prove(decode_packet(packet, profile.mode, profile.memory), profile).problems == []

        drawn, reached = [], []
        for _ in range(edition.stop_count):
            assert device._driver._position() == len(reached)
            reached.append(device._driver._stops()[len(reached)][1])
            runs = client.screen.runs
            assert [run for run in runs if run.is_clipped] == []
            assert [pair for pair in combinations(runs, 2) if overlap(*pair)] == []
            drawn += [run.text for run in runs]
            client.press("Tab")
        assert device._driver._position() == 0
        assert {stop.button.label for stop in reached if stop.button} == {*author.buttons, "Send"}
        assert set("".join(author.texts)) - {" "} <= set("".join(drawn))

        for step in author.steps:
            device.press(step) if isinstance(step, str) else device.fill(*step)
        device.press("Send")
    assert app.sent == [author.expected]
