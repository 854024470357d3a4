"""What a test driver must know of how pages are laid out."""

from tinypane.render._blocks import Stop
from tinypane.render._editors import (
    DONE,
    ERASE,
    LOWER_KEYS,
    SYMBOL_KEYS,
    UPPER_KEYS,
    keypad_geometry,
    number_keys,
    track_inset,
    wheel,
)
from tinypane.render._linker import Linked
from tinypane.render._values import LINE_BREAK

__all__ = [
    "DONE",
    "ERASE",
    "LINE_BREAK",
    "LOWER_KEYS",
    "SYMBOL_KEYS",
    "UPPER_KEYS",
    "Linked",
    "Stop",
    "keypad_geometry",
    "number_keys",
    "track_inset",
    "wheel",
]
