"""Free text."""

from __future__ import annotations

from typing import Any

from tinypane.ui._input import DIGITS, Invalid, Typed, Validator

# What a 16-bit device can hold twice over: once to edit, and once to send.
MAX_TEXT_LENGTH = 8000


class TextInput(Typed):
    """A box for text. With `lines` above 1 it wraps, and Enter starts a new line.

    `digits` is for a PIN or a phone number, whose leading zeros count.
    """

    suits = ("str",)

    def __init__(
        self,
        label: object,
        field: str,
        *,
        max_length: int = 80,
        secret: bool = False,
        digits: bool = False,
        lines: int = 1,
        required: bool = False,
        validate: Validator | None = None,
        disabled: bool = False,
    ) -> None:
        super().__init__(label, field, validate, disabled)
        if not 1 <= max_length <= MAX_TEXT_LENGTH:
            raise ValueError(f"max_length must be from 1 to {MAX_TEXT_LENGTH}, not {max_length}")
        self.max_length = max_length
        self.secret = secret
        self.characters = DIGITS if digits else None
        self.lines = 1 if digits else max(1, lines)
        self.required = required

    def parse_typed(self, text: str) -> str:
        if self.characters and text.strip(self.characters):
            raise Invalid("Only digits")
        return text

    def format(self, value: Any) -> str:
        return "" if value is None else str(value)
