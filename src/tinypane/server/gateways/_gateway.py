"""What a provider's adapter must do: read a request, and write an answer."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

Fields = Mapping[str, Any]


class MalformedRequest(Exception):
    """Its message goes to the gateway with status 400, so it names fields and never quotes them."""


class Hop(NamedTuple):
    """One request of a call."""

    call: str  # the provider's id for the call
    phone: str
    text: str = ""  # the caller's reply; on the first request, what was dialled
    is_first: bool = False
    number: str | None = None  # the same only in a repeat of this request, if the provider has such a thing
    code: str = ""  # the service's own code, if the provider names it
    is_history: bool = False  # `text` is every reply so far, joined by *; `is_first` is then unused
    is_hang_up: bool = False  # the call is over, and nobody will read the answer


class Answer(NamedTuple):
    text: str
    ends: bool


class Gateway(ABC):
    name: str  # it is served at /ussd/NAME
    characters = 160  # GSM-7 septets on one screen
    shared_codes: tuple[str, ...] = ()  # under these, the next number still belongs to the service's code

    def parse(self, body: bytes) -> Fields:
        """The request's fields. This reads a JSON object."""
        try:
            fields = json.loads(body)
        except (ValueError, RecursionError):
            raise MalformedRequest("the body is not JSON") from None
        if not isinstance(fields, dict):
            raise MalformedRequest("the body is not a JSON object")
        return fields

    @abstractmethod
    def read(self, fields: Fields) -> Hop:
        """A missing field may raise KeyError; any other fault raises MalformedRequest."""

    @abstractmethod
    def write(self, fields: Fields, answer: Answer) -> str | Fields:
        """The response to the request with these fields: plain text, or an object to send as JSON."""


def form_fields(body: bytes) -> Fields:
    try:
        return dict(parse_qsl(body.decode(), keep_blank_values=True, errors="strict"))
    except ValueError:
        raise MalformedRequest("the body is not a form in UTF-8") from None


def text_field(fields: Fields, name: str, default: str | None = None) -> str:
    """Providers send some numbers as JSON numbers, and empty text as null."""
    value = fields[name] if default is None else fields.get(name)
    if value is None and default is not None:
        return default
    if type(value) not in (str, int):
        raise MalformedRequest(f"{name} must be text")
    return str(value)


def flag_field(fields: Fields, name: str) -> bool:
    spelling = str(fields[name]).lower()
    if spelling not in ("true", "1", "false", "0"):
        raise MalformedRequest(f"{name} must be true or false")
    return spelling in ("true", "1")
