"""An input's text as cells on the device, one byte for each character, and back."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple
from zlib import crc32

from tinypane import fonts, ui
from tinypane.ui.parts import Input, Typed
from tinypane.wire.packet import decode_string

LINE_BREAK = "¶"  # a pilcrow, so that it can be seen on a key and in a box of one line
FILLER = "\x1f"  # the second cell of a wide character
# The cells that stand for characters outside Latin-1, in the order of the device's glyph table.
FOREIGN_CELLS = "".join(map(chr, [*range(128, 160), *range(1, 31)]))
_PLAIN = re.compile("[ -~\xa0-\xff]*")


class Value:
    """`foreign` holds the characters for which FOREIGN_CELLS stand."""

    __slots__ = ("capacity", "cells", "columns", "foreign", "track", "widget")

    def __init__(self, widget: Input, text: str, cell_face: fonts.Face) -> None:
        self.widget = widget
        self.foreign = ""
        self.columns = 0  # of an Output of several lines
        self.track = 1  # a slider's, in pixels
        if isinstance(widget, Typed):
            self.cells = self._typed(widget, text, cell_face)
            self.capacity = max(widget.max_length + self.cells.count(FILLER), len(self.cells))
            return
        if isinstance(widget, ui.Slider):
            self.cells = "".join(chr(digit + 1) for digit in divmod(widget.position(text), 64))
        elif isinstance(widget, ui.Choice):
            self.cells = chr(int(text) + 1) if text.isdecimal() and int(text) < len(widget.labels) else ""
        else:
            self.cells = "\2" if text == "1" else "\1"
        self.capacity = max(1, len(self.cells))

    @property
    def is_editable(self) -> bool:
        return len(self.foreign) <= len(FOREIGN_CELLS)

    def _typed(self, widget: Typed, text: str, face: fonts.Face) -> str:
        breaks = "\n" if widget.lines > 1 else ""
        if _PLAIN.fullmatch(text) and not (breaks and LINE_BREAK in text):
            return text
        if fonts.is_right_to_left(text):
            text = "\n".join(fonts.shape(line, True) for line in text.split("\n"))
        cells = {breaks: LINE_BREAK}
        for char in dict.fromkeys(text):
            if char != breaks and (not _PLAIN.fullmatch(char) or (breaks and char == LINE_BREAK)):
                is_wide = fonts.fallback_glyph(char, face).advance > face.width("0") * 3 // 2
                cells[char] = FOREIGN_CELLS[len(self.foreign) % len(FOREIGN_CELLS)] + FILLER * is_wide
                self.foreign += char
        return "".join(cells.get(char, char) for char in text)


class Offered(NamedTuple):
    """What a session must remember of an input that it sent, to read the answer."""

    field: str
    identity: int
    sent: int  # a checksum of the cells
    foreign: str

    @classmethod
    def of(cls, value: Value) -> Offered:
        widget = value.widget
        return cls(widget.field, checksum(widget.identity), checksum(value.cells), value.foreign)


def checksum(text: str) -> int:
    return crc32(text.encode(errors="replace"))


def read_cells(widget: Input, cells: str, foreign: str) -> str:
    """The text for which a device's cells stand. ValueError if no page of ours would send them."""
    if isinstance(widget, Typed):
        return read_text(cells, foreign, widget.lines > 1)
    numbers = [ord(cell) - 1 for cell in cells]
    if isinstance(widget, ui.Slider):
        high, low = numbers
        if 0 <= high * 64 + low <= widget.steps:
            return widget.text_at(high * 64 + low)
    elif len(numbers) == 1 and 0 <= numbers[0] < (len(widget.labels) if isinstance(widget, ui.Choice) else 2):
        return str(numbers[0])
    raise ValueError(f"{widget.field!r} has no such value")


def read_text(cells: str, foreign: str, is_multiline: bool = False) -> str:
    meanings = dict(zip(FOREIGN_CELLS, foreign, strict=False)) | {FILLER: ""}
    if is_multiline:
        meanings[LINE_BREAK] = "\n"
    if any(unicodedata.category(cell) == "Cc" and cell not in meanings for cell in cells):
        raise ValueError("a text holds a control character")
    text = "".join(meanings.get(cell, cell) for cell in cells)
    if any(map(fonts.is_right_to_left, foreign)):
        return "\n".join(map(fonts.unshape, text.split("\n")))
    return text


def read_request(data: bytes) -> tuple[dict[int, str], int]:
    """The cells of each input by its number, and the command. ValueError if the data is malformed."""
    values = {}
    offset = 0
    while offset < len(data) and data[offset]:
        number = data[offset]
        cells, offset = decode_string(data, offset + 1)
        values[number] = cells.decode()
    if len(data) - offset != 3:
        raise ValueError("the data does not end with one command")
    return values, int.from_bytes(data[offset + 1 :])
