"""A list of things to pick from, each leading somewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from tinypane.source import SourceError, origin, quoted
from tinypane.ui._button import Button
from tinypane.ui._containers import Container
from tinypane.ui._rows import Rows
from tinypane.ui._widget import Widget


class Menu(Rows):
    """Rows that are pressed.

    A row is a Button or Link, or a pair of a label and a page; a dict gives such pairs. Any other
    row is shown as `label(row)`, leads to `go(row)`, and calls `do` with the row as last argument.
    """

    def __init__(
        self,
        rows: Iterable[Any],
        *,
        label: Callable[[Any], object] | None = None,
        go: Callable[[Any], object] | None = None,
        do: Callable[..., object] | None = None,
        disabled: bool = False,
    ) -> None:
        super().__init__(rows.items() if isinstance(rows, Mapping) else rows)
        if not all(each is None or callable(each) for each in (label, go, do)):
            raise TypeError("a Menu's label=, go= and do= each take a function of the row")
        self.label = label
        self.go = go
        self.do = do
        self.disabled = disabled
        self.origin = origin()

    def showing(self, rows: list[Any]) -> Entries:
        return Entries(*map(self._entry, rows), disabled=self.disabled)

    def _entry(self, row: Any) -> Button:
        if isinstance(row, Button):
            return row
        if isinstance(row, Widget):
            message = f"a Menu's rows are buttons, links or data, not a {type(row).__name__}"
            raise SourceError(message, quoted(self.origin))
        if isinstance(row, tuple) and len(row) == 2 and not (self.label or self.go or self.do):
            label, go = row
        else:
            # A page given as `go` takes the row as its argument.
            lead_to = getattr(self.go, "at", self.go)
            label, go = (self.label or str)(row), lead_to(row) if lead_to else None
        entry = Button(label, go=go, do=self.do and WithRow(self.do, row), validate=self.do is not None)
        entry.origin = self.origin
        return entry


class WithRow(partial[object]):
    """A menu's action, whose row comes after the state."""

    def __call__(self, /, *leading: Any, **keywords: Any) -> object:
        return self.func(*leading, *self.args, **keywords)


class Entries(Container):
    """The rows of a Menu that are shown now, each a Button."""
