"""The built-in devices, and finding a device by its name or its file."""

from __future__ import annotations

import os

from tinypane.source import SourceError, suggestion
from tinypane.wire.profile import Input, Library, Mode, Phone, Profile

KB = 1024
STANDARD_LIBRARIES = frozenset({Library.CORE_MISC, Library.VISUAL_MISC, Library.VISUAL_IMAGE})
PANEL_FONTS = frozenset({1, 4, 11, 12})

WATCH = Profile(width=50, height=19, memory=2 * KB, fonts=frozenset({1}), key_code_set=0)
PDA = Profile(
    width=250,
    height=150,
    memory=64 * KB,
    libraries=STANDARD_LIBRARIES,
    key_code_set=0,
    mouse_buttons=3,
    has_timer=True,
    has_dns=True,
)
OLED = Profile(
    width=128,
    height=64,
    memory=4 * KB,
    fonts=frozenset({1}),
    has_timer=True,
    depth=1,
    input=Input.ENCODER,
    has_push=True,
    has_store=True,
)
TFT = OLED._replace(
    width=320,
    height=240,
    libraries=frozenset({Library.TBOL}),
    memory=16 * KB,
    fonts=PANEL_FONTS,
    mouse_buttons=1,
    depth=16,
    input=Input.TOUCH,
)
EPAPER = OLED._replace(
    width=800, height=480, memory=64 * KB, fonts=PANEL_FONTS, input=Input.BUTTONS, is_slow=True
)
DESKTOP = PDA._replace(
    mode=Mode.BIT32,
    width=640,
    height=480,
    memory=16 * KB * KB,
    libraries=frozenset(Library),
    has_heap=True,
    depth=24,
    has_push=True,
    has_store=True,
)

DEVICES: dict[str, Profile | Phone] = {
    "watch": WATCH,
    "pda": PDA,
    "oled": OLED,
    "tft": TFT,
    "epaper": EPAPER,
    "desktop": DESKTOP,
    "ussd": Phone(),
}

# A device may send one of these ids in place of its items. Firmware holds them, so they never change.
KNOWN_PROFILES = {1: WATCH, 2: PDA, 3: OLED, 4: TFT, 5: EPAPER, 6: DESKTOP}


def find_device(name: str | os.PathLike[str]) -> Profile | Phone:
    """A built-in device, or the one that a TOML file describes. Raises SourceError."""
    name = os.fspath(name)
    if name in DEVICES:
        return DEVICES[name]
    if name.lower().endswith(".toml") or os.path.isfile(name):
        from tinypane.wire._device_file import read_device

        return read_device(name, DEVICES)
    choices = f"Choose one of {', '.join(DEVICES)}, or give a TOML file."
    hint = f"{suggestion(name.lower(), DEVICES)} {choices}".strip()
    raise SourceError(f"there is no device named {name!r}", hint=hint)
