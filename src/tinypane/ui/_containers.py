"""Widgets that arrange others."""

from __future__ import annotations

from collections.abc import Sequence

from tinypane.ui._text import Heading
from tinypane.ui._widget import Content, Native, Widget, flatten, words


class Container(Native):
    def __init__(self, *children: Content, disabled: bool = False) -> None:
        self.children = list(flatten(children))
        self.disabled = disabled

    def fallback(self) -> Sequence[Widget]:
        return self.children


class Row(Container):
    """Side by side where the screen is wide enough, and otherwise one below the other."""


class Column(Container):
    """One below the other."""


class Card(Container):
    """A framed group."""

    def __init__(self, *children: Content, title: object = "", disabled: bool = False) -> None:
        super().__init__(*children, disabled=disabled)
        self.title = words(title)

    def fallback(self) -> Sequence[Widget]:
        return [Heading(self.title), *self.children] if self.title else self.children


class Dialog(Card):
    """While a page holds a dialog, nothing else on it is shown or can be used."""

    def __init__(self, title: object, *children: Content, disabled: bool = False) -> None:
        super().__init__(*children, title=title, disabled=disabled)
