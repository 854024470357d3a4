"""The X11 names of keys and mouse cursors.

`KEY_CODES` and `CURSOR_CODES` map every name, without its XK_ or XC_, to its code. They are read
from a file on first use; `key_code` knows the common keys without it.
"""

from __future__ import annotations

import os
from functools import cache

NAMES_FILE = os.path.join(os.path.dirname(__file__), "x11_names.txt")
NAMES_HEADING = "# X11 names and their hexadecimal codes, version 1. Notice: ../fonts/licences/x11-names.txt"

KEY_CODES: dict[str, int]
CURSOR_CODES: dict[str, int]

# X11 gives a character beyond Latin-1 this code plus its code point.
UNICODE_KEYS = 0x1000000

_COMMON_KEYS = {
    "space": 0x20,
    "ISO_Left_Tab": 0xFE20,
    "BackSpace": 0xFF08,
    "Tab": 0xFF09,
    "Return": 0xFF0D,
    "Escape": 0xFF1B,
    "Home": 0xFF50,
    "Left": 0xFF51,
    "Up": 0xFF52,
    "Right": 0xFF53,
    "Down": 0xFF54,
    "Prior": 0xFF55,
    "Next": 0xFF56,
    "End": 0xFF57,
    "Delete": 0xFFFF,
}
_EVERYDAY_NAMES = {
    "Enter": "Return",
    "Shift+Tab": "ISO_Left_Tab",
    "Backspace": "BackSpace",
    "Esc": "Escape",
    "Space": "space",
    "PageUp": "Prior",
    "PageDown": "Next",
    "\n": "Return",
    "\r": "Return",
    "\t": "Tab",
    "\b": "BackSpace",
}


def key_code(name: str) -> int:
    """The code for an X11 name ("Return"), an everyday name ("Enter") or one character; else KeyError."""
    name = _EVERYDAY_NAMES.get(name, name)
    if len(name) == 1:
        return ord(name) if name <= "\xff" else UNICODE_KEYS + ord(name)
    return _COMMON_KEYS.get(name) or _codes("XK_")[name]


@cache
def _codes(prefix: str) -> dict[str, int]:
    with open(NAMES_FILE, encoding="ascii") as file:
        pairs = (line.removeprefix(prefix).split() for line in file if line.startswith(prefix))
        return {name: int(code, 16) for name, code in pairs}


def __getattr__(name: str) -> dict[str, int]:
    if name not in ("KEY_CODES", "CURSOR_CODES"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _codes("XK_" if name == "KEY_CODES" else "XC_")
