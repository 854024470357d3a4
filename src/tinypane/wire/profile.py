"""What a device says about itself."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple


class Mode(IntEnum):
    BIT16 = 0
    BIT16_EMU = 1
    BIT32 = 2
    BIT32_EMU = 3

    @property
    def word(self) -> int:
        """Bytes in one of the machine's integers."""
        return 4 if self >= Mode.BIT32 else 2

    @property
    def is_emulated(self) -> bool:
        return bool(self & 1)


class Input(IntEnum):
    """How a device is operated, where a keyboard and a mouse do not describe it.

    An encoder and buttons send Tab, Shift+Tab and Enter; a touch screen sends the left mouse button.
    """

    TOUCH = 1
    ENCODER = 2
    BUTTONS = 3


class Library(IntEnum):
    CORE_MISC = 1
    VISUAL_MISC = 2
    VISUAL_IMAGE = 3
    TBOL = 128  # an extension: runs a TBOL program's statements


ALL_FONTS = frozenset(range(1, 24))
MAX_REGISTERS = 255  # what "unlimited" comes to, since regRSP is one byte


class Profile(NamedTuple):
    """A device's abilities. Each default is what the absence of that item means on the wire."""

    mode: Mode = Mode.BIT16
    width: int = 0
    height: int = 0
    memory: int | None = None  # bytes; None is unlimited
    registers: int = 10  # 0 is unlimited
    fonts: frozenset[int] = ALL_FONTS
    libraries: frozenset[int] = frozenset()
    key_code_set: int | None = None  # None is no keyboard
    mouse_buttons: int = 0
    has_heap: bool = False
    has_timer: bool = False
    has_dns: bool = False
    has_audio: bool = False
    measure: int = 0  # units to a point; 0 measures in pixels
    width_mm: int = 0  # tenths of a millimetre
    height_mm: int = 0
    character_blocks: tuple[str, ...] = ("Basic Latin", "Latin-1 Supplement")
    language: int = 0  # 0 is no preference

    # Extensions: items numbered from 128.
    depth: int | None = None  # bits in a pixel
    input: Input | None = None
    is_slow: bool = False  # a refresh takes a second or more, as on e-paper
    has_push: bool = False
    has_store: bool = False


class Phone(NamedTuple):
    """A device that shows only text, and answers with a typed reply."""

    characters: int = 160  # GSM-7 septets on one screen
    language: int = 0
    simplifies: bool = False  # replace curly quotes and the like, which would halve the screen
