"""One of a few options."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum
from itertools import islice
from typing import Any

from tinypane.ui._input import Input, Invalid, Validator

# A device holds the chosen option in one byte. Longer lists belong in a Menu.
MAX_OPTIONS = 250


class Choice(Input):
    """One of `options`: values, a dict of labels by value, or an Enum.

    Its text is the number of the chosen option from 0, or "" for none.
    """

    def __init__(
        self,
        label: object,
        field: str,
        options: Iterable[Any],
        *,
        required: bool = False,
        validate: Validator | None = None,
        disabled: bool = False,
    ) -> None:
        super().__init__(label, field, validate, disabled)
        self.values = list(islice(options, MAX_OPTIONS + 1))
        if isinstance(options, str) or len(self.values) > MAX_OPTIONS:
            raise ValueError(f"a Choice takes a list of at most {MAX_OPTIONS} options")
        self.labels = [
            str(options[value]) if isinstance(options, Mapping) else _label(value) for value in self.values
        ]
        self.required = required

    @property
    def identity(self) -> str:
        return f"{super().identity} {self.labels}"

    def format(self, value: Any) -> str:
        return str(self.values.index(value)) if value in self.values else ""

    def parse(self, text: str) -> Any:
        if not text and not self.required:
            return None
        if text not in map(str, range(len(self.values))):
            raise Invalid("Choose one")
        return self.values[int(text)]


def _label(value: object) -> str:
    if not isinstance(value, Enum):
        return str(value)
    return value.value if isinstance(value.value, str) else value.name.replace("_", " ").capitalize()
