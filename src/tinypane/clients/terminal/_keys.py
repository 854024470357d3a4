"""What a terminal sends for its keys and its mouse."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from tinypane.clients.interactive import Button, Input, Move, stroke
from tinypane.clients.keys import builtin_event
from tinypane.wire.codes import MouseButton

MAX_SEQUENCE = 32  # a mouse report on the largest screen has 18 characters
TOKEN = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|\x1b[a-z]|.", re.DOTALL)
UNFINISHED = re.compile(r"\x1b(?:\[[0-?]*[ -/]*|O)?\Z")
MOUSE_REPORT = re.compile(r"\x1b\[<(\d{1,3});(\d{1,5});(\d{1,5})([Mm])")
IS_MOVE, IS_WHEEL, BUTTON_BITS = 32, 64, 3

CONTROL_KEYS = {
    "\t": "Tab",
    "\r": "Return",
    "\n": "Return",
    "\x7f": "BackSpace",
    "\b": "BackSpace",
    "\x1b": "Escape",
}
# By what follows ESC [ or ESC O.
SEQUENCE_KEYS = {
    **{"A": "Up", "B": "Down", "C": "Right", "D": "Left", "H": "Home", "F": "End", "Z": "Shift+Tab"},
    **{"1~": "Home", "3~": "Delete", "4~": "End", "5~": "Prior", "6~": "Next", "7~": "Home", "8~": "End"},
}


class KeyReader:
    """Mouse positions are cells, counted from 0."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        self._unfinished = ""

    def feed(self, data: bytes) -> list[Input]:
        """No bytes mean a pause, after which a lone ESC is the Escape key."""
        text, self._unfinished = self._unfinished + self._decoder.decode(data), ""
        if data and (tail := UNFINISHED.search(text, max(0, len(text) - MAX_SEQUENCE))):
            text, self._unfinished = text[: tail.start()], tail[0]
        return [action for token in TOKEN.findall(text) for action in _read(token)]


def _read(token: str) -> Iterator[Input]:
    if report := MOUSE_REPORT.fullmatch(token):
        yield from _read_mouse(int(report[1]), int(report[2]) - 1, int(report[3]) - 1, report[4] == "M")
    elif name := CONTROL_KEYS.get(token) or SEQUENCE_KEYS.get(token[2:]):
        yield from stroke(name)
    elif token.isprintable():
        yield from stroke(token)
    # Ctrl+H and Ctrl+I are Backspace and Tab here, so Alt does for Ctrl too.
    elif len(token) <= 2 and (builtin := builtin_event(f"Ctrl+{chr(ord(token[-1]) | 0x60)}")):
        yield builtin


def _read_mouse(code: int, x: int, y: int, is_pressed: bool) -> Iterator[Input]:
    button = ((code & BUTTON_BITS) + 1) & BUTTON_BITS  # 0 is none
    if code & IS_WHEEL:
        if button <= MouseButton.middleButton and button:
            wheel = MouseButton.wheelUp if button == 1 else MouseButton.wheelDown
            yield from (Button(x, y, wheel, True), Button(x, y, wheel, False))
    elif code & IS_MOVE:
        yield Move(x, y, button)
    else:
        yield Button(x, y, button, is_pressed)
