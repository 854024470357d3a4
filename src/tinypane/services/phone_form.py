"""Every widget as lines of text: some to read, some to answer, and some to choose by number."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple
from zlib import crc32

from tinypane import ui
from tinypane.ui.parts import Cells, Input, Native, Sheet, Tab, Typed

CHOSEN = " (x)"
HIDDEN = "****"


class Question(NamedTuple):
    """An input that is typed."""

    widget: Typed | ui.Slider
    value: str  # as it may be shown

    @property
    def is_secret(self) -> bool:
        return isinstance(self.widget, Typed) and self.widget.secret

    @property
    def prompt(self) -> str:
        widget = self.widget
        if isinstance(widget, ui.Slider):
            hint = f"{widget.text_at(0)} to {widget.text_at(widget.steps)}{widget.unit}"
        else:
            hint = widget.hint
        label = widget.label.rstrip(": ")
        text = f"{label} ({hint})".strip() if hint else label
        return text if text.endswith("?") or not text else f"{text}:"

    def __str__(self) -> str:
        return _labelled(self.widget.label, self.value)


class Option(NamedTuple):
    """A numbered line: a button to press, or a text to put into an input."""

    label: str
    key: int  # the same for as long as choosing it does the same
    state: str = ""
    widget: Input | None = None
    text: str = ""


Line = str | Question | Option


def lines_of(sheet: Sheet, translate: Callable[[str], str]) -> list[Line]:
    def visit(widgets: Iterable[ui.Widget]) -> Iterator[Line]:
        for widget in widgets:
            if isinstance(widget, ui.Text | ui.Heading):
                yield from widget.text.splitlines()
            elif isinstance(widget, ui.Button):
                # A call stays with the service that was dialled.
                if not widget.disabled and not isinstance(widget, ui.ServiceLink):
                    is_open = isinstance(widget, Tab) and widget.is_open
                    yield Option(widget.label, sheet.key(widget), CHOSEN * is_open)
            elif isinstance(widget, Input):
                yield from _input_lines(widget, sheet.text(widget), translate)
            elif isinstance(widget, Cells):
                yield from (", ".join(row) for row in [widget.columns, *widget.rows])
            elif isinstance(widget, Native):
                yield from visit(widget.fallback())

    return list(visit(sheet.widgets))


def _input_lines(widget: Input, text: str, translate: Callable[[str], str]) -> Iterator[Line]:
    def option(label: str, state: str, choice: str) -> Option:
        key = crc32(f"{widget.field} {label} {choice}".encode(errors="replace"))
        return Option(label, key, state, widget, choice)

    if isinstance(widget, ui.Toggle):
        state = translate("on" if text == "1" else "off")
        flip = option(widget.label, f": {state}", "0" if text == "1" else "1")
        yield _labelled(widget.label, state) if widget.disabled else flip
    elif isinstance(widget, ui.Choice):
        labels = {str(number): label for number, label in enumerate(widget.labels)}
        if widget.disabled:
            yield _labelled(widget.label, labels.get(text, ""))
            return
        if widget.label:
            yield _labelled(widget.label, "")
        yield from (option(label, CHOSEN * (choice == text), choice) for choice, label in labels.items())
    elif isinstance(widget, Typed | ui.Slider):
        if isinstance(widget, ui.Slider):
            text += widget.unit
        elif widget.secret and text:
            text = HIDDEN
        question = Question(widget, text)
        yield str(question) if widget.disabled or isinstance(widget, ui.Output) else question


def _labelled(label: str, value: str) -> str:
    label = label.rstrip(": ")
    return f"{label}{'' if label.endswith('?') else ':'} {value}".rstrip() if label else value
