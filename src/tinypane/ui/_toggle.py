"""On or off."""

from __future__ import annotations

from typing import Any

from tinypane.ui._input import Input, Invalid, Validator


class Toggle(Input):
    """A bool. Its text is "1" or "0"."""

    suits = ("bool", "int")

    def __init__(
        self, label: object, field: str, *, validate: Validator | None = None, disabled: bool = False
    ) -> None:
        super().__init__(label, field, validate, disabled)

    def format(self, value: Any) -> str:
        return "1" if value else "0"

    def parse(self, text: str) -> bool:
        if text not in ("0", "1"):
            raise Invalid("Choose on or off")
        return text == "1"
