"""A series of numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import isfinite
from typing import Literal

from tinypane.ui._meters import NO_READING, labelled, number_text
from tinypane.ui._widget import Native, Widget, one_of, words


class Chart(Native):
    """A line or bars, oldest value first. Gaps (None, NaN) are left out."""

    def __init__(
        self,
        label: object,
        values: Iterable[float | None],
        *,
        kind: Literal["line", "bar"] = "line",
        unit: str = "",
        disabled: bool = False,
    ) -> None:
        one_of("kind", kind, ("line", "bar"))
        self.label = str(label)
        series = values.values() if isinstance(values, Mapping) else values
        self.values = [float(value) for value in series if value is not None and isfinite(value)]
        self.kind = kind
        self.reading = number_text(self.values[-1]) + words(unit) if self.values else NO_READING
        self.disabled = disabled

    def fallback(self) -> Sequence[Widget]:
        return [labelled(self.label, self.reading)]
