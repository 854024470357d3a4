"""Putting new words into a finished page, where that gives the same bytes as rendering it again.

A text of one line moves nothing else on its page if it keeps its width, as it does when only its
digits change. One that starts at the page's left margin is *free*: it need not even keep its width.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING, TypeGuard

from tinypane import ui
from tinypane.ui.parts import Container

if TYPE_CHECKING:
    from tinypane.render._edition import Edition

_DIGITS_ALIKE = str.maketrans("123456789", "000000000")


class Wording(str):
    """A widget's text, which the painter knows again if layout has left it whole."""

    number: int  # among the page's wordings
    is_free: bool

    @classmethod
    def of(cls, text: str, number: int, is_free: bool) -> Wording:
        wording = cls(text)
        wording.number, wording.is_free = number, is_free
        return wording


def has_wording(widget: ui.Widget) -> TypeGuard[ui.Heading | ui.Text]:
    return (type(widget) is ui.Heading or type(widget) is ui.Text) and widget.text.isprintable()


def _is_free(widget: ui.Heading | ui.Text, is_nested: bool) -> bool:
    return not is_nested and getattr(widget, "align", "left") == "left"


def outline_of(widget: ui.Heading | ui.Text, is_nested: bool) -> int | str:
    """What another text must have in common with this one to take its place."""
    return len(widget.text.encode()) if _is_free(widget, is_nested) else widget.text.translate(_DIGITS_ALIKE)


def centered(text: str) -> str:
    """For a layout that centres a text which was free."""
    return Wording.of(text, text.number, is_free=False) if isinstance(text, Wording) else text


def with_wordings(widgets: list[ui.Widget], numbers: Iterator[int] | None = None) -> list[ui.Widget]:
    """Numbered depth first."""
    is_nested, numbers = numbers is not None, numbers or count()
    marked: list[ui.Widget] = []
    for widget in widgets:
        if isinstance(widget, Container):
            widget = widget.changed(children=with_wordings(widget.children, numbers))
        elif has_wording(widget):
            widget = widget.changed(text=Wording.of(widget.text, next(numbers), _is_free(widget, is_nested)))
        marked.append(widget)
    return marked


def reworded(edition: Edition, old: list[str], new: list[str]) -> Edition | None:
    """None if the new words need another layout."""
    room = edition.layout.style.body_width - 1  # bold may take a pixel
    placed, packets = list(old), []
    for linked in edition.packets:
        template = linked.template
        for wording, face, from_end in linked.wordings:
            text = placed[wording.number] = new[wording.number]
            if text != wording:
                width = face.width(text)
                if not face.has(text) or (width > room if wording.is_free else width != face.width(wording)):
                    return None
                encoded, end = text.encode(), len(template) - from_end
                template = template[: end - len(encoded)] + encoded + template[end:]
        packets.append(type(linked)(template, *linked[1:]))
    return edition.with_packets(packets) if placed == new else None
