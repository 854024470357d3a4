"""Logic that runs while a page is being filled in."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from tinypane.ui._button import Button
from tinypane.ui._input import Input
from tinypane.ui._text_input import TextInput
from tinypane.ui._widget import Native
from tinypane.wire.profile import Profile

if TYPE_CHECKING:
    from tinypane.ui._sheet import Sheet


class Output(TextInput):
    """A field that a Script writes, and the visitor only reads."""

    def __init__(self, label: object, field: str, *, max_length: int = 24) -> None:
        super().__init__(label, field, max_length=max_length)
        self.likely_length = max_length  # what a device that writes it must leave room for


class DeviceCode(NamedTuple):
    """Assembler with the subroutine `script`, which render/routines/script.cvm describes."""

    source: str
    data: bytes  # this session's own, which lies at `script_data`
    # Constants for the source. A button's tells it from others. A field's is the address of its
    # cells, a byte of Latin-1 for each character and then zeros; NAME_size says how many fit, and
    # NAME_columns after how many an Output wraps, or 0.
    names: Mapping[str, str | Button]
    journal_size: int = 0


class Deed(NamedTuple):
    """One entry of a journal: texts that were entered, and then a press."""

    texts: Mapping[str, str]
    button: Button


class Script(Native):
    """Runs when the focus leaves a text that has changed: on the device if it can, or else on the server.

    A device's word counts for nothing. So a script either works from the texts alone, and the
    server calls `run` again before every action; or it has a button `settle`, and keeps a journal
    of the presses that it has stood in for, which the server then makes.
    """

    settle: Button | None = None  # is not shown
    watches_texts = True

    def run(self, inputs: Mapping[str, Input], texts: dict[str, str], errors: dict[str, str]) -> None:
        """Change the texts of fields, or give them error messages."""

    def compile(self, sheet: Sheet, profile: Profile) -> DeviceCode | None:
        """For all the sheet's scripts, of which this is the first; None if the device cannot run them."""
        return None

    def read_journal(self, sheet: Sheet, journal: str) -> list[Deed]:
        """Raises ValueError if the device's code would not have written it."""
        raise ValueError("this page keeps no journal")
