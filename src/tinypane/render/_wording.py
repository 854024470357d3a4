"""Putting new words into a finished page, where that gives the same bytes as rendering it again.

A heading or a left-aligned text that stands alone on one line moves nothing else. So a page that
differs only in such lines, each by other characters of the same number, differs only in their bytes.
"""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING

from tinypane import ui
from tinypane.ui.parts import Sheet

if TYPE_CHECKING:
    from tinypane.render._edition import Edition


class Wording(str):
    """A line's text, which the painter knows again if layout has left it whole."""

    __slots__ = ("number",)

    number: int  # of its widget


def loose_lines(sheet: Sheet) -> dict[int, str]:
    """The texts that may be replaceable, by the number of their widget."""
    return {
        number: widget.text
        for number, widget in enumerate(sheet.widgets)
        if (type(widget) is ui.Heading or (type(widget) is ui.Text and widget.align == "left"))
        and widget.text.isascii()
    }


def with_wordings(sheet: Sheet, lines: dict[int, str]) -> Sheet:
    marked = copy(sheet)
    marked.widgets = list(sheet.widgets)
    for number, text in lines.items():
        wording = Wording(text)
        wording.number = number
        marked.widgets[number] = sheet.widgets[number].changed(text=wording)  # type: ignore[attr-defined]
    return marked


def reworded(edition: Edition, old: dict[int, str], new: dict[int, str]) -> Edition | None:
    """None if the new words need another layout."""
    packets, room = list(edition.packets), edition.layout.style.body_width - 1  # bold may take a pixel
    for number, text in new.items():
        if text == old[number]:
            continue
        is_placed = False
        for index, linked in enumerate(packets):
            for owner, face, from_end in linked.wordings:
                if owner == number:
                    if not face.has(text) or face.width(text) > room:
                        return None
                    template = linked.template
                    start = len(template) - from_end
                    template = template[:start] + text.encode() + template[start + len(text) :]
                    packets[index] = linked = linked._replace(template=template)
                    is_placed = True
        if not is_placed:
            return None
    return edition.with_packets(packets)
