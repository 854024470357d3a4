"""Numbers, typed."""

from __future__ import annotations

import re
from typing import Any

from tinypane.ui._input import DIGITS, FRACTIONS, NUMBERS, Invalid, Typed, Validator

MAX_DIGITS = 15  # what a float holds exactly


class NumberInput(Typed):
    """An int, or with `decimals` a float. It offers a minus sign unless `min` rules one out.

    If it is not `required`, an empty box gives None.
    """

    def __init__(
        self,
        label: object,
        field: str,
        *,
        min: float | None = None,
        max: float | None = None,
        decimals: int = 0,
        secret: bool = False,
        required: bool = True,
        validate: Validator | None = None,
        disabled: bool = False,
    ) -> None:
        super().__init__(label, field, validate, disabled)
        if not (isinstance(decimals, int) and 0 <= decimals <= MAX_DIGITS):
            raise ValueError(f"decimals must be a whole number from 0 to {MAX_DIGITS}, not {decimals!r}")
        self.min = min
        self.max = max
        self.decimals = decimals
        self.suits = FRACTIONS if decimals else NUMBERS
        self.secret = secret
        self.required = required
        self.characters = DIGITS + "-" * (min is None or min < 0) + "." * (decimals > 0)
        self.max_length = MAX_DIGITS + 2

    def format(self, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return f"{value:.{self.decimals}f}" if self.decimals or value == int(value) else str(value)

    def parse_typed(self, text: str) -> float | None:
        text = text.strip()
        if not text:
            return None
        match = re.fullmatch(r"[-+]?(?=\.?[0-9])[0-9]*(?:\.([0-9]*))?", text)
        if not match:
            raise Invalid("Enter a number")
        if len((match[1] or "").rstrip("0")) > self.decimals:
            raise Invalid(f"At most {self.decimals} decimals" if self.decimals else "Enter a whole number")
        value = float(text) if self.decimals else int(float(text) if "." in text else text)
        if self.min is not None and value < self._comparable(self.min):
            raise Invalid(f"At least {self.min}")
        if self.max is not None and value > self._comparable(self.max):
            raise Invalid(f"At most {self.max}")
        return value

    def _comparable(self, bound: float) -> float:
        """The float 1.1 is more than Decimal("1.1")."""
        return float(bound) if self.decimals else bound
