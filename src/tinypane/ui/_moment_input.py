"""Dates and times of day, typed."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from tinypane.ui._input import DIGITS, Invalid, Typed, Validator

if TYPE_CHECKING:
    import datetime


class MomentInput(Typed):
    """The separators may be left out, since a phone's keypad hides them."""

    def __init__(
        self,
        label: object,
        field: str,
        *,
        required: bool = False,
        validate: Validator | None = None,
        disabled: bool = False,
    ) -> None:
        super().__init__(label, field, validate, disabled)
        self.required = required
        self.max_length = len(self.hint)

    def _numbers(self, text: str, *forms: str) -> list[int]:
        for form in forms:
            if match := re.fullmatch(form, text.strip(), re.ASCII):
                return [int(part) for part in match.groups()]
        raise Invalid(f"Enter it as {self.hint}")


class DateInput(MomentInput):
    """A `datetime.date`; an empty box gives None."""

    hint = "YYYY-MM-DD"
    suits = ("date",)
    characters = DIGITS + "-"

    def format(self, value: Any) -> str:
        return "" if value is None else str(value)[: len(self.hint)]

    def parse_typed(self, text: str) -> datetime.date | None:
        import datetime

        if not text.strip():
            return None
        year, month, day = self._numbers(text, r"(\d{4})(\d\d)(\d\d)", r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
        try:
            return datetime.date(year, month, day)
        except ValueError:
            raise Invalid("No such date") from None


class TimeInput(MomentInput):
    """A `datetime.time`, on the 24-hour clock; an empty box gives None."""

    hint = "HH:MM"
    suits = ("time",)
    characters = DIGITS + ":"

    def format(self, value: Any) -> str:
        return "" if value is None else str(value)[: len(self.hint)]

    def parse_typed(self, text: str) -> datetime.time | None:
        import datetime

        if not text.strip():
            return None
        hour, minute = self._numbers(text, r"(\d\d?)[:.]?(\d\d)")
        if hour > 23 or minute > 59:
            raise Invalid("No such time")
        return datetime.time(hour, minute)
