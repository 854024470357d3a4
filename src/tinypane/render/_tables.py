"""A packet's data: the records of its stops, their values, and what its code draws from."""

from __future__ import annotations

from collections.abc import Iterable

from tinypane import ui
from tinypane.render._blocks import Stop
from tinypane.render._editors import character_table
from tinypane.render._runtime import (
    FIRST_ACTION,
    FIRST_OPTION,
    LINK,
    PASSIVE,
    SLIDER,
    TOGGLE,
    header_words,
    record_fields,
    record_size,
)
from tinypane.render._style import Style
from tinypane.render._values import Value
from tinypane.ui.parts import Typed
from tinypane.wire.packet import Declaration, align, declare_bytes, declare_zeros, encode_string

MAX_PRODUCT = 32767
Entry = tuple[int, Stop, tuple[int, int, int, int]]  # a screenful's number, a stop, its box


class Handled(ui.Button):
    """A button whose work is done by hand-written code, at these labels."""

    def __init__(self, label: str, on_press: str, on_release: str = "") -> None:
        super().__init__(label, do=(on_press, on_release), primary=False)
        self.on_press = on_press
        self.on_release = on_release


def ratio(result: int, most: int) -> tuple[int, int]:
    """A factor and a divisor that take `most` to about `result`, without overflowing 16 bits."""
    if result * most <= MAX_PRODUCT // 2:
        return result, most
    from fractions import Fraction

    inverse = Fraction(most, result).limit_denominator(max(1, MAX_PRODUCT // 2 // most))
    return inverse.denominator, max(1, inverse.numerator)


class Tables:
    """Lays the data out from `start`. The header's words are left zero, to be filled in for each reply."""

    def __init__(
        self, style: Style, features: frozenset[str], start: int, entries: list[Entry], host: str
    ) -> None:
        self.word = style.profile.mode.word
        self.records: dict[Stop, int] = {}
        self.values: dict[Value, int] = {}  # the address of each one's leading zero
        self.actions: list[ui.Button] = []
        self.handlers: list[Handled] = []
        self._style, self._features, self._host = style, features, host
        self._fields = record_fields(features)
        self.record_size = record_size(features, self.word)
        self.first_record = start + header_words(features) * self.word
        self._runs: list[tuple[bytearray, int]] = []  # bytes, and how many zeros follow them
        self._constants: dict[bytes, int] = {}
        self._start = start  # of the bytes that are not declared yet
        self._bytes = bytearray(self.first_record - start + len(entries) * self.record_size)

        table = self._bytes
        has_screens, has_values = "SCREEN" in self._fields, "VALUE" in self._fields
        for index, (screen, stop, box) in enumerate(entries):
            self.records[stop] = record = self.first_record + index * self.record_size
            kind, address = self._describe(stop)
            words = self.words([screen] * has_screens + [kind] + [address] * has_values)
            table[record - start : record - start + self.record_size] = words + self._box(*box)

    def _box(self, x: int, y: int, width: int, height: int) -> bytes:
        if "BOXES" not in self._features:
            return b""
        if "SMALL_BOXES" not in self._features:
            return self.words((x, y, width, height))
        left, top = max(x, 0), max(y, 0)
        return bytes(min(max(number, 0), 255) for number in (left, top, x + width - left, y + height - top))

    @property
    def end(self) -> int:
        return self._start + len(self._bytes) + -len(self._bytes) % self.word

    def declarations(self) -> list[Declaration]:
        declared: list[Declaration] = []
        for data, zeros in self._runs:
            declared += declare_bytes(bytes(data)), declare_zeros(zeros)
        return [*declared, declare_bytes(bytes(self._bytes))] if self._bytes else declared

    def words(self, numbers: Iterable[int]) -> bytes:
        word, mask = self.word, (1 << 8 * self.word) - 1
        return b"".join([(number & mask).to_bytes(word) for number in numbers])

    def constant(self, data: bytes) -> int:
        """The address of these bytes, which a packet holds only once."""
        if data not in self._constants:
            self._bytes += bytes(-len(self._bytes) % self.word)
            self._constants[data] = self._start + len(self._bytes)
            self._bytes += data
        return self._constants[data]

    def constants(self) -> list[tuple[int, int]]:
        """The address and length of each, in order."""
        return [(address, len(data)) for data, address in self._constants.items()]

    def bitmap(self, width: int, height: int, bits: bytes) -> int:
        return self.constant(self.words((width, height)) + bits)

    def _describe(self, stop: Stop) -> tuple[int, int]:
        """A stop's kind, and the address of its value."""
        value, button = stop.value, stop.button
        if value:
            address = self.values.get(value) or self._add_value(value)
            if isinstance(value.widget, Typed):
                return value.capacity, address
            if isinstance(value.widget, ui.Choice):
                return FIRST_OPTION - stop.option, address
            return SLIDER if isinstance(value.widget, ui.Slider) else TOGGLE, address
        if isinstance(button, ui.ServiceLink):
            return LINK, self.constant(
                self.words([button.service]) + encode_string(button.host or self._host)
            )
        if isinstance(button, Handled):
            if button not in self.handlers:
                self.handlers.append(button)
            return FIRST_OPTION - self.handlers.index(button), 0
        if button is None:
            return PASSIVE, 0
        if not self.actions or self.actions[-1] is not button:
            self.actions.append(button)
        return FIRST_ACTION + 1 - len(self.actions), 0

    def _add_value(self, value: Value) -> int:
        widget, features = value.widget, self._features
        before: tuple[int, ...] = ()
        if isinstance(widget, ui.Slider):
            before = (*reversed(ratio(widget.steps, value.track)), widget.steps)
        elif isinstance(widget, Typed) and not features.isdisjoint(("FILTERS", "LINES", "PICKER", "KEYPAD")):
            only = widget.characters
            before = (widget.lines > 1, self.constant(character_table(only, self._style)) if only else 0)
        index = getattr(widget, "variable", 0) or len(self.values) + 1
        if before or index > 255 or "WIDE_INDEXES" in features:
            self._bytes += b"".join(number.to_bytes(2) for number in (*before, index))
        else:
            self._bytes.append(index)
        self.values[value] = address = self._start + len(self._bytes)
        self._bytes += b"\0" + value.cells.encode("latin-1")
        self._add_zeros(value.capacity - len(value.cells) + 2)
        return address

    def _add_zeros(self, count: int) -> None:
        padding = -len(self._bytes) % self.word
        if count <= padding + 4:  # what two more declarations would cost
            self._bytes += bytes(count)
            return
        self._bytes += bytes(padding)  # a loader need not clear what lies between declarations
        self._runs.append((self._bytes, count - padding))
        self._start = align(self.end + count - padding, self.word)
        self._bytes = bytearray()
