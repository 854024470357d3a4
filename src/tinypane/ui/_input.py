"""What all inputs share: a field of the state, written as text while it is being edited."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from inspect import iscoroutinefunction
from re import Match
from typing import Any, TypeAlias

from tinypane.source import origin
from tinypane.ui._widget import Native

Validator: TypeAlias = Callable[[Any], str | bool | None]

DIGITS = "0123456789"
FRACTIONS = ("float", "Decimal")
NUMBERS = ("int", *FRACTIONS)


class Invalid(Exception):
    """A message for the visitor. Raise it in a validator, or in an action to refuse it."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class Input(Native):
    """Edits one field of the state. `validate` gets the value, and returns a message to refuse it."""

    suits: tuple[str, ...] = ()  # the names of the types that can hold its value, if that is known

    def __init__(self, label: object, field: str, validate: Validator | None, disabled: bool) -> None:
        if not isinstance(field, str):
            raise TypeError(f"the second argument is the name of a field of the state, not {field!r}")
        if validate is not None and (not callable(validate) or iscoroutinefunction(validate)):
            raise TypeError(
                "validate= takes a plain function; to await something, raise ui.Invalid in the action"
            )
        self.label = str(label)
        self.field = field
        self.validate = validate
        self.disabled = disabled
        self.origin = origin()

    @abstractmethod
    def format(self, value: Any) -> str:
        """The text that stands for a value."""

    @abstractmethod
    def parse(self, text: str) -> Any:
        """The value for which a text stands; raises Invalid."""

    @property
    def name(self) -> str:
        """What a test calls it."""
        return self.label

    @property
    def identity(self) -> str:
        """Equal for two inputs only if their texts mean the same."""
        return f"{type(self).__name__} {self.field}"

    def misstates(self, value: Any) -> bool:
        """Whether the text for this value stands for quite another, which a button must then store."""
        return False

    def check(self, value: Any) -> None:
        verdict = self.validate(value) if self.validate else None
        if isinstance(verdict, Match):  # a failed match is None, which would pass as well
            raise TypeError("validate= returns a match, and so would refuse nothing; put bool() round it")
        if isinstance(verdict, str):
            if verdict:
                raise Invalid(verdict)
        elif verdict is not None and not verdict:
            raise Invalid("Not valid")


class Typed(Input):
    """An input whose text the visitor types."""

    max_length: int
    characters: str | None = None  # the only ones that it takes, if not all
    hint = ""  # the form that the text must have
    secret = False
    lines = 1
    required = False

    def parse_typed(self, text: str) -> Any:
        return text

    def parse(self, text: str) -> Any:
        if len(text) > self.max_length:
            raise Invalid(f"At most {self.max_length} characters")
        if self.required and not text.strip():
            raise Invalid("Required")
        return self.parse_typed(text)
