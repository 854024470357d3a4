"""Renders the first page of each example on every device, as one picture for the docs."""

import textwrap
from pathlib import Path

from PIL import Image, ImageDraw

from tinypane import fonts
from tinypane.testing import Device

ROOT = Path(__file__).parent.parent
PICTURES = ROOT / "docs" / "images"
# Each picture's source, and the steps to the page that it shows: a label to press, or one to fill in.
SHOTS = {
    "sign_up": ("sign_up/app.py", [("Name", "Ada")]),
    "thermostat": ("thermostat/app.py", []),
    "home": ("home/app.py", ["Turn on"]),
    "stock": ("stock/app.py", [("PIN", "2468"), "Sign in", "Find"]),
    "departures": ("departures/app.py", []),
    "gallery": ("gallery/app.py", ["Inputs"]),
    "gallery_readings": ("gallery/app.py", ["Readings"]),
    "gallery_pictures": ("gallery/app.py", ["Pictures"]),
    "gallery_languages": ("gallery/app.py", ["Languages"]),
    "meeting_room": ("meeting_room/meeting_room.aui", []),
    "savings_group": ("savings_group", []),
    "orchard": ("orchard", []),
    "ferry": ("ferry/ferry.gdd", []),
}
# Where each device's screen lies, and by how much it is enlarged.
PLACES = {
    "tft": (24, 44, 1),
    "pda": (368, 44, 1),
    "oled": (642, 44, 2),
    "watch": (922, 44, 3),
    "ussd": (1232, 44, 1),
    "desktop": (24, 332, 1),
    "epaper": (688, 332, 1),
}
SIZE, BACKDROP, FRAME = (1512, 836), "#dde1e7", "#2b3038"


def write(picture: Image.Image, x: int, baseline: int, text: str, face: fonts.Face, color: str) -> None:
    for char in text:
        glyph = fonts.fallback_glyph(char, face)
        for row, bits in enumerate(glyph.rows()):
            points = [
                (x + glyph.left + n, baseline - glyph.top + row) for n in range(glyph.width) if bits >> n & 1
            ]
            ImageDraw.Draw(picture).point(points, color)
        x += glyph.advance


def phone_screen(text: str) -> Image.Image:
    screen = Image.new("RGB", (256, 240), "#c7d3b0")
    lines = [part for line in text.splitlines() for part in textwrap.wrap(line, 26)]
    for number, line in enumerate(lines):
        write(screen, 10, 22 + 17 * number, line, fonts.face(4, 15), "#1d2417")
    return screen


def screen_of(source: str, steps: list[str | tuple[str, str]], name: str) -> Image.Image:
    with Device(ROOT / "examples" / source, name) as device:
        for step in steps:
            device.press(step) if isinstance(step, str) else device.fill(*step)
        return phone_screen(device.text()) if name == "ussd" else device.screenshot()


def picture_of(source: str, steps: list[str | tuple[str, str]]) -> Image.Image:
    picture = Image.new("RGB", SIZE, BACKDROP)
    for name, (x, y, scale) in PLACES.items():
        screen = screen_of(source, steps, name)
        width, height = screen.width * scale, screen.height * scale
        ImageDraw.Draw(picture).rounded_rectangle((x - 5, y - 5, x + width + 4, y + height + 4), 6, FRAME)
        picture.paste(screen.resize((width, height), Image.Resampling.NEAREST), (x, y))
        write(picture, x - 3, y - 13, name, fonts.face(12, 14), FRAME)
    return picture


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    for name, (source, steps) in SHOTS.items():
        picture = picture_of(source, steps).quantize(256, dither=Image.Dither.NONE)
        picture.save(PICTURES / f"{name}.png", optimize=True)
        print(f"wrote docs/images/{name}.png")


if __name__ == "__main__":
    main()
