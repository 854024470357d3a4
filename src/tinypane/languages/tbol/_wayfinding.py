"""Keywords and advertisements, as widgets for Python apps."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tinypane import ui
from tinypane.languages.tbol._keywords import MAX_KEYWORD_LENGTH, Keywords, spelling

NEAR_MATCHES = 3  # what a message under a box has room for


class Jump(ui.Widget):
    """A box in which a keyword leads to its page. `field` is the state's field for what is typed."""

    def __init__(self, field: str, pages: Mapping[str, Any], *, label: object = "Jump to") -> None:
        self._pages = {spelling(word): page for word, page in pages.items()}
        self._box = ui.TextInput(label, field, max_length=MAX_KEYWORD_LENGTH)
        self._button = ui.Button("Go", do=self._go, primary=False, validate=False)

    def compose(self) -> list[ui.Widget]:
        return [self._box, self._button]

    def _go(self, state: Any) -> Any:
        keywords, typed = Keywords(self._pages), getattr(state, self._box.field) or ""
        if not (word := keywords.match(typed)):
            raise ui.Invalid(f"Try {', '.join(keywords.near(typed)[:NEAR_MATCHES])}", self._box.field)
        object.__setattr__(state, self._box.field, "")
        return self._pages[word]


class Banner(ui.Widget):
    """Shows one of its entries, and the next after each action. An entry is a text or widgets."""

    def __init__(self, app: ui.App, *entries: Any) -> None:
        self._shown = entries[app.visitor.turn % len(entries)] if entries else None

    def compose(self) -> ui.Widget | None:
        return ui.Card(self._shown) if self._shown else None
