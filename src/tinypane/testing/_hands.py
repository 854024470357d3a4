"""The keys, turns and taps by which each kind of device is worked."""

from __future__ import annotations

from tinypane.clients.headless import HeadlessClient
from tinypane.render import Opened
from tinypane.render.parts import (
    DONE,
    ERASE,
    LINE_BREAK,
    LOWER_KEYS,
    SYMBOL_KEYS,
    UPPER_KEYS,
    keypad_geometry,
    number_keys,
    track_inset,
    wheel,
)
from tinypane.ui.parts import Typed

Box = tuple[int, int, int, int]
SHIFT, SYMBOLS, SPACE, BACKSPACE, OK = range(5)


class Hands:
    """For the packet that the device holds now."""

    def __init__(self, client: HeadlessClient, opened: Opened) -> None:
        self._client = client
        self._linked = opened.linked
        self._layout = opened.edition.layout
        self._style = self._layout.style
        self.aims = self._style.uses_keypad  # it points at controls, and never moves the focus to them

    def focus(self) -> int:
        """The number, in this packet, of the stop that has it."""
        tables = self._linked.tables
        return (self._word(self._linked.runtime.symbols["focus"]) - tables.first_record) // tables.record_size

    def cells(self, box: Box | None = None) -> str:
        """What the focused input holds, or the one in this box of the focused screenful."""
        stops = self._linked.stops
        screen, stop, _ = stops[self.focus()]
        stop = next((other for on, other, place in stops if (on, place) == (screen, box)), stop)
        assert stop.value
        start = self._linked.tables.values[stop.value] + 1
        held = bytes(self._client.machine.memory[start : start + stop.value.capacity])
        return held.rstrip(b"\0").decode("latin-1")

    def turn(self, is_forward: bool) -> None:
        """To the next stop, or by a pager to the next screenful."""
        style = self._style
        if self.aims and self._layout.has_pager:
            self._client.click(style.width * (4 if is_forward else 1) // 5, style.height - 3)
        elif style.uses_taps and style.is_touched:
            self._client.click(style.width - 2 if is_forward else 1, style.height // 2)
        else:
            self._client.press("Tab" if is_forward else "ISO_Left_Tab")

    def activate(self, box: Box) -> None:
        style = self._style
        if self.aims:
            self._client.click(box[0] + box[2] // 2, box[1] + box[3] // 2)
        elif style.uses_taps and style.is_touched:
            self._client.click(style.width // 2, style.height // 2)
        else:
            self._client.press("Enter")

    def retype(self, widget: Typed, text: str, box: Box) -> None:
        __tracebackhide__ = True
        style = self._style
        offered = wheel(widget.characters)[1:-1]
        for char in text.replace("\n", " " * (widget.lines > 1) or "\n"):
            is_on_keyboard = (
                not (style.uses_keypad or style.uses_picker or widget.characters) and "\xa0" <= char <= "\xff"
            )
            if char not in offered and not is_on_keyboard:
                raise AssertionError(f"this device cannot type {char!r} into {widget.name!r}")
        cells = text.replace("\n", LINE_BREAK)
        if style.uses_keypad:
            self._tap_in(widget, cells, box)
        elif style.uses_picker:
            self._pick(widget, cells, box)
        else:
            while self.cells():
                self._erase_with("BackSpace", "Delete")
            for char in text:
                self._client.press("Enter" if char == "\n" else char)

    def slide(self, position: int, box: Box) -> None:
        def distance() -> int:
            high, low = (ord(cell) - 1 for cell in self.cells(box))
            return position - (high * 64 + low)

        if self.aims:
            inset, middle = track_inset(self._style), box[1] + box[3] // 2
            self._client.click(box[0] + inset, middle)
            for _ in range(distance()):
                self._client.click(box[0] + box[2] - 2, middle)
            return
        self.activate(box)
        is_forward = distance() > 0
        for _ in range(abs(distance())):
            self.turn(is_forward)
        self.activate(box)

    def _erase_with(self, *keys: str) -> None:
        before = self.cells()
        for key in keys:
            self._client.press(key)
            if self.cells() != before:
                return
        raise AssertionError(f"the box does not let {before!r} be erased")

    def _pick(self, widget: Typed, cells: str, box: Box) -> None:
        order, at = wheel(widget.characters), 0
        self.activate(box)
        for cell in ERASE * len(self.cells()) + cells + DONE:
            ahead = (order.index(cell) - at) % len(order)
            is_forward = ahead <= len(order) // 2
            for _ in range(ahead if is_forward else len(order) - ahead):
                self.turn(is_forward)
            at = order.index(cell)
            self.activate(box)

    def _tap_in(self, widget: Typed, cells: str, box: Box) -> None:
        layers = (
            [number_keys(widget.characters)]
            if widget.characters
            else [LOWER_KEYS, UPPER_KEYS, SYMBOL_KEYS + LINE_BREAK]
        )
        shown = 0
        self.activate(box)
        for _ in self.cells():
            self._tap(4, BACKSPACE, 5)
        for cell in cells:
            if cell == " ":
                self._tap(4, SPACE, 5)
                continue
            if cell not in layers[shown]:
                wanted = next(number for number, keys in enumerate(layers) if cell in keys)
                self._tap(4, SHIFT if (wanted or shown) == 1 else SYMBOLS, 5)
                shown = wanted
            columns = len(layers[shown]) // 4
            self._tap(*divmod(layers[shown].index(cell), columns), columns)
        self._tap(4, OK, 5)

    def _tap(self, row: int, column: int, columns: int) -> None:
        top, height = keypad_geometry(self._style)
        self._client.click(
            self._style.width * (2 * column + 1) // (2 * columns), top + row * height + height // 2
        )

    def _word(self, address: int) -> int:
        return int.from_bytes(self._client.machine.memory[address : address + self._linked.tables.word])
