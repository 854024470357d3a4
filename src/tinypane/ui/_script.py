"""Logic that runs while a page is being filled in."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping

from tinypane.source import Source
from tinypane.ui._text_input import TextInput
from tinypane.ui._widget import Native
from tinypane.wire.profile import Profile


class Output(TextInput):
    """A field that a Script writes, and the visitor only reads."""

    def __init__(self, label: object, field: str, *, max_length: int = 24) -> None:
        super().__init__(label, field, max_length=max_length)


class Script(Native):
    """Runs when the focus leaves a typed input: on the device if it can, or else on the server.

    The server also runs it before every action, since a device's word counts for nothing.
    """

    @abstractmethod
    def run(self, texts: dict[str, str], errors: dict[str, str]) -> None:
        """Change the texts of fields, or give them error messages."""

    def compile(self, profile: Profile, buffers: Mapping[str, str]) -> Source | None:
        """Assembler with the subroutine `script`, or None if this device cannot run it.

        `buffers` names the constant that holds the address of each field's String. Such a String
        has the long form, a byte for each character, and room for the input's `max_length`.
        """
        return None
