"""One number, shown against its range."""

from __future__ import annotations

from collections.abc import Sequence
from math import isfinite

from tinypane.ui._text import Text
from tinypane.ui._widget import Native, Widget, words

MAX_SPELT_OUT = 1e15  # a float has no more digits than this
NO_READING = "-"


def number_text(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return f"{value:z.2f}".rstrip("0").rstrip(".") if abs(value) < MAX_SPELT_OUT else f"{value:.3g}"


def labelled(label: str, reading: str) -> Text:
    return Text(f"{label}: {reading}" if label else reading)


class Meter(Native):
    def __init__(self, label: object, value: float | None, low: float, high: float, disabled: bool) -> None:
        if value is not None and not hasattr(value, "__float__"):
            raise TypeError(f"{type(self).__name__} takes a label and then a number, not {value!r}")
        self.label = str(label)
        self.has_reading = value is not None and isfinite(value)  # a sensor may have said nothing yet
        share = (
            (float(value or 0) - float(low)) / float(high - low) if self.has_reading and high != low else 0.0
        )
        self.share = min(1.0, max(0.0, share)) if isfinite(share) else 0.0
        self.reading = f"{round(self.share * 100)}%" if self.has_reading else NO_READING
        self.disabled = disabled

    def fallback(self) -> Sequence[Widget]:
        return [labelled(self.label, self.reading)]


class Progress(Meter):
    """A bar that is full when `value` reaches `max`."""

    def __init__(
        self, label: object, value: float | None, max: float = 100, *, disabled: bool = False
    ) -> None:
        super().__init__(label, value, 0, max, disabled)


class Gauge(Meter):
    """A dial around a reading."""

    def __init__(
        self,
        label: object,
        value: float | None,
        min: float = 0,
        max: float = 100,
        *,
        unit: str = "",
        disabled: bool = False,
    ) -> None:
        super().__init__(label, value, min, max, disabled)
        self.reading = number_text(value or 0) + words(unit) if self.has_reading else NO_READING
