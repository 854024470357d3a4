"""Words that are only read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from tinypane.ui._theme import parse_color
from tinypane.ui._widget import Align, Native, Widget, one_of

ALIGNMENTS = ("left", "center", "right")


class Heading(Native):
    """A title. The first on a page becomes its title bar."""

    def __init__(self, text: object, *, disabled: bool = False) -> None:
        self.text = str(text)
        self.disabled = disabled


class Text(Native):
    """A paragraph. It wraps, and keeps its line breaks. `color` is for screens that have colour."""

    def __init__(
        self,
        text: object,
        *,
        style: Literal["body", "strong", "muted", "large"] = "body",
        align: Align = "left",
        color: str | None = None,
        disabled: bool = False,
    ) -> None:
        one_of("style", style, ("body", "strong", "muted", "large"))
        one_of("align", align, ALIGNMENTS)
        self.text = str(text)
        self.style = style
        self.align = align
        self.color = None if color is None else parse_color(color)
        self.disabled = disabled


class Notice(Native):
    """A message that stands out. `App.notify` shows one until the next action."""

    def __init__(self, text: object, *, is_error: bool = False, disabled: bool = False) -> None:
        self.text = str(text)
        self.is_error = is_error
        self.disabled = disabled

    def fallback(self) -> Sequence[Widget]:
        return [Text(self.text)]


class Divider(Native):
    """A rule across the page."""

    def __init__(self, *, disabled: bool = False) -> None:
        self.disabled = disabled
