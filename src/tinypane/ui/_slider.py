"""A number from a range."""

from __future__ import annotations

from typing import Any

from tinypane.ui._input import FRACTIONS, NUMBERS, Input, Invalid, Validator
from tinypane.ui._widget import words

# A 16-bit device holds the value times 10**decimals, and multiplies steps by pixels.
MAX_SCALED_VALUE = 30_000
MAX_STEPS = 1000
MAX_DECIMALS = 3


class Slider(Input):
    """A number from `min` to `max` in steps: an int, unless one of the three is a float."""

    def __init__(
        self,
        label: object,
        field: str,
        min: float = 0,
        max: float = 100,
        *,
        step: float = 1,
        unit: str = "",
        validate: Validator | None = None,
        disabled: bool = False,
    ) -> None:
        super().__init__(label, field, validate, disabled)
        if not all(isinstance(number, int | float) for number in (min, max, step)):
            min, max, step = float(min), float(max), float(step)  # such as Decimals
        if not (step > 0 and 1 <= (max - min) / step <= MAX_STEPS):
            raise ValueError(f"a Slider needs from 1 to {MAX_STEPS} steps between min and max")
        self.min = min
        self._range = min, max
        self.step = step
        self.unit = words(unit)
        self.steps = int((max - min) / step + 1e-9)
        self.max = min + self.steps * step
        self.is_whole = all(isinstance(number, int) for number in (min, max, step))
        self.suits = NUMBERS if self.is_whole else FRACTIONS
        self.decimals = next(
            (
                places
                for places in range(MAX_DECIMALS)
                if (round(min, places), round(step, places)) == (min, step)
            ),
            MAX_DECIMALS,
        )
        if any(abs(end) * 10**self.decimals > MAX_SCALED_VALUE for end in (min, max)):
            raise ValueError(
                f"a Slider shows at most {MAX_SCALED_VALUE} without its point; use a NumberInput"
            )

    @property
    def identity(self) -> str:
        return f"{super().identity} {self.min} {self.step}"

    def position(self, text: str) -> int:
        """The nearest step, from 0."""
        try:
            return max(0, min(self.steps, round((float(text) - self.min) / self.step)))
        except (ValueError, OverflowError):
            return 0

    def text_at(self, position: int) -> str:
        return f"{self.min + position * self.step:.{self.decimals}f}"

    def format(self, value: Any) -> str:
        return self.text_at(self.position(str(value)))

    def misstates(self, value: Any) -> bool:
        try:
            return not self._range[0] <= float(value) <= self._range[1]
        except (TypeError, ValueError):
            return True

    def parse(self, text: str) -> float:
        nearest = self.text_at(self.position(text))
        try:
            if float(text) == float(nearest):
                return int(nearest) if self.is_whole else float(nearest)
        except ValueError:
            pass
        steps = f" in steps of {self.step}" if self.step != 1 else ""
        raise Invalid(f"Enter {self.text_at(0)} to {self.text_at(self.steps)}{steps}")
