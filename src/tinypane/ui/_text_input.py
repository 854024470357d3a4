"""Free text."""

from __future__ import annotations

from typing import Any

from tinypane.ui._input import Typed, Validator

# What a 16-bit device can hold twice over: once to edit, and once to send.
MAX_TEXT_LENGTH = 8000


class TextInput(Typed):
    """A box for text. With `lines` above 1 it wraps, and Enter starts a new line."""

    def __init__(
        self,
        label: object,
        field: str,
        *,
        max_length: int = 80,
        secret: bool = False,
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
        self.lines = max(1, lines)
        self.required = required

    def format(self, value: Any) -> str:
        return "" if value is None else str(value)
