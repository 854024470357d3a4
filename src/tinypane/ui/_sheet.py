"""The part of a page that is shown now, with what the visitor has typed into it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from tinypane.source import SourceError, quoted
from tinypane.ui._button import Button
from tinypane.ui._containers import Column, Container, Dialog
from tinypane.ui._identity import by_key
from tinypane.ui._input import Input, Typed
from tinypane.ui._page import Page
from tinypane.ui._rows import Rows
from tinypane.ui._script import Script
from tinypane.ui._tabs import Tab, Tabs, TabStrip
from tinypane.ui._text import Notice
from tinypane.ui._widget import MAX_NESTING, Native, Widget, flatten

# A long list is cut after this many rows, and only one section of the page is laid out at a time.
SECTION_ROWS = 48


class Section(NamedTuple):
    """Starts at this row of this list, counting the page's lists from 0, and runs to the next cut."""

    list: int = -1
    row: int = 0


_FIRST = Section()


class Sheet:
    """`widgets` holds only Native widgets: Menu has become Entries, Table Cells, and Tabs a TabStrip.

    `view` is JSON data, with these optional keys: "draft" and "errors" (text by field), "tabs" (the
    open label of each group), "section", and "notice" (text, and whether it is an error).
    """

    is_live = False  # it shows a value that may change

    def __init__(self, page: Page, view: Mapping[str, Any]) -> None:
        self.page = page
        self.inputs: dict[str, Input] = {}  # every enabled one, also in closed tabs and other sections
        self.tabs_around: dict[str, dict[str, str]] = {}  # what must be open to see each field
        self.scripts: list[Script] = []
        self.errors: Mapping[str, str] = view.get("errors", {})
        self.section = Section(*view["section"]) if "section" in view else _FIRST
        self.next_section: Section | None = None
        self._draft: Mapping[str, str] = view.get("draft", {})
        self._open_tabs: Mapping[str, str] = view.get("tabs", {})
        self._lists: list[Rows] = []
        self._buttons: dict[int, Button] = {}  # by id

        dialogs: list[Widget] = []
        whole = self._expand(page.widgets, False, {}, dialogs, 0)
        if dialogs:
            self.inputs.clear()
            self._lists.clear()
            whole = self._expand([dialogs[-1]], False, {}, None, 0)
        if self.section.list >= len(self._lists) or (
            self.section.row
            and not self._lists[self.section.list].take(self.section.row, self.section.row + 1)
        ):
            self.section = _FIRST  # the list has shrunk
        self._is_inside = self.section.list < 0
        self._lists_passed = 0
        self.widgets = self._cut(whole)
        self.buttons = by_key([*self._buttons.values()], page)  # the enabled ones of this section
        self._keys = {id(button): key for key, button in self.buttons.items()}
        if "notice" in view:
            text, is_error = view["notice"]
            self.widgets.insert(0, Notice(text, is_error=is_error))

    def stored_text(self, widget: Input) -> str:
        try:
            return widget.format(self.page.values.get(widget.field))
        except (TypeError, ValueError, OverflowError):
            found = type(self.page.values.get(widget.field)).__name__
            message = (
                f"a {type(widget).__name__} cannot show {widget.field!r}, which holds a value of type {found}"
            )
            raise SourceError(message, quoted(widget.origin)) from None

    def text(self, widget: Input) -> str:
        """What the input shows now."""
        draft = self._draft.get(widget.field)
        return self.stored_text(widget) if draft is None else draft

    def value(self, widget: Input, text: str) -> Any:
        """What the input's field would get from this text. Raises Invalid."""
        value = widget.parse(text)
        if type(value) in (int, float):
            # A field that holds a Decimal or a float, or is declared to, keeps that kind of number.
            declared = self.page.types.get(widget.field, ())
            kinds = type(self.page.values.get(widget.field)), *(() if int in declared else declared)
            kind = next((kind for kind in kinds if kind.__name__ in ("Decimal", "float")), None)
            if kind is float:
                value = float(value)
            elif kind:  # from the digits, since a float has lost some and has no trailing zeros
                value = kind(widget.format(kind(text)) if isinstance(widget, Typed) else str(value))
        widget.check(value)
        return value

    def key(self, button: Button) -> int:
        return self._keys[id(button)]

    def previous_section(self) -> Section:
        """The one before this; before the first comes the last."""
        if self.section.row > SECTION_ROWS:
            return Section(self.section.list, self.section.row - SECTION_ROWS)
        earlier = self._lists if self.section.list < 0 else self._lists[: self.section.list]
        for number, rows in reversed(list(enumerate(earlier))):
            if (count := rows.count()) > SECTION_ROWS:
                return Section(number, (count - 1) // SECTION_ROWS * SECTION_ROWS)
        return Section()

    @property
    def is_whole(self) -> bool:
        return self.section.list < 0 and self.next_section is None

    def _expand(
        self,
        widgets: Iterable[Widget],
        disabled: bool,
        tabs: dict[str, str],
        dialogs: list[Widget] | None,
        depth: int,
    ) -> list[Widget]:
        """Compose users' widgets, open tabs, hand `disabled` down, and note the inputs."""
        if depth > MAX_NESTING:
            raise SourceError(f"widgets are nested more than {MAX_NESTING} deep", quoted(self.page.location))
        result: list[Widget] = []
        for widget in widgets:
            is_off = disabled or widget.disabled
            if not isinstance(widget, Native):
                result += self._expand(flatten(widget.compose()), is_off, tabs, dialogs, depth + 1)
                continue
            if is_off and not widget.disabled:
                widget = widget.changed(disabled=True)
            if isinstance(widget, Input):
                self._note_input(widget, tabs)
            elif isinstance(widget, Container):
                if dialogs is not None and isinstance(widget, Dialog):
                    dialogs.append(widget)
                    continue
                widget = widget.changed(
                    children=self._expand(widget.children, is_off, tabs, dialogs, depth + 1)
                )
            elif isinstance(widget, Tabs):
                widget = self._expand_tabs(widget, tabs, dialogs, depth)
            elif isinstance(widget, Rows):
                self._lists.append(widget)
            elif isinstance(widget, Script):
                self.scripts.append(widget)
                continue
            result.append(widget)
        return result

    def _note_input(self, widget: Input, tabs: dict[str, str]) -> None:
        if widget.disabled:
            return
        if widget.field in self.inputs:
            message = f"two inputs on this page edit the field {widget.field!r}"
            raise SourceError(message, quoted(widget.origin), "Give each its own field.")
        self.inputs[widget.field] = widget
        self.tabs_around[widget.field] = tabs

    def _expand_tabs(
        self, widget: Tabs, tabs: dict[str, str], dialogs: list[Widget] | None, depth: int
    ) -> Column:
        group = "|".join([*tabs.values(), *widget.tabs])
        opened = self._open_tabs.get(group)
        if opened not in widget.tabs:
            opened = next(iter(widget.tabs))
        shown: list[Widget] = []
        for label, content in widget.tabs.items():
            lists = len(self._lists)
            inner = self._expand(content, widget.disabled, {**tabs, group: label}, dialogs, depth + 1)
            if label == opened:
                shown = inner
            else:
                del self._lists[lists:]
        strip = [
            Tab(label, group, label == opened).changed(disabled=widget.disabled) for label in widget.tabs
        ]
        return Column(TabStrip(*strip), *shown)

    def _cut(self, widgets: list[Widget]) -> list[Widget]:
        """Keep what lies in this section, and note its buttons."""
        kept: list[Widget] = []
        for widget in widgets:
            if isinstance(widget, Rows):
                kept += self._cut_rows(widget)
            elif isinstance(widget, Container):
                was_inside = self._is_inside
                children = self._cut(widget.children)
                if children or (was_inside and self._is_inside):
                    kept.append(widget.changed(children=children))
            elif self._is_inside:
                kept.append(self._note_button(widget) if isinstance(widget, Button) else widget)
        return kept

    def _cut_rows(self, widget: Rows) -> list[Widget]:
        number, start = self._lists_passed, 0
        self._lists_passed += 1
        if number == self.section.list:
            self._is_inside, start = True, self.section.row
        if not self._is_inside:
            return []
        rows = widget.take(start, start + SECTION_ROWS + 1)
        shown = widget.showing(rows[:SECTION_ROWS])
        if isinstance(shown, Container):
            shown.children = self._cut(self._expand(shown.children, widget.disabled, {}, None, 0))
        if len(rows) > SECTION_ROWS:
            self._is_inside, self.next_section = False, Section(number, start + SECTION_ROWS)
        return [shown]

    def _note_button(self, button: Button) -> Button:
        if button.disabled:
            return button
        if id(button) in self._buttons:
            button = button.changed()
        self._buttons[id(button)] = button
        return button
