"""The home menu, assembled for one device."""

from __future__ import annotations

import os

from tinypane.source import read_source
from tinypane.wire.profile import Profile

SOURCE = os.path.join(os.path.dirname(__file__), "home.cvm")


def home_menu(profile: Profile, host: str = "127.0.0.1") -> bytes:
    """Its packet. `host` is the server whose services it offers."""
    from tinypane import asm

    # The assembler measures in pixels, and a device may not.
    units = (profile.width_mm * 72 * profile.measure, profile.width * 254) if profile.measure else (1, 1)
    constants: dict[str, int | str] = {
        **asm.device_constants(profile),
        "host": host,
        "hasKeyboard": int(profile.key_code_set is not None),
        "pixel": max(1, round(units[0] / max(1, units[1]))),
    }
    return asm.assemble([read_source(SOURCE)], mode=profile.mode, constants=constants).encode()
