"""What widgets show, as a key under which the work of drawing them can be kept."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import lru_cache
from operator import itemgetter
from typing import Any

from tinypane import ui
from tinypane.render._wording import has_wording, outline_of
from tinypane.ui.parts import Container, Input, Sheet

# What a widget holds that does not change how it looks.
_UNSEEN = frozenset({"origin", "validate", "do", "go", "children"})


class Uncacheable(Exception):
    pass


def looks(widgets: list[ui.Widget], sheet: Sheet, lines: list[str], is_nested: bool = False) -> Hashable:
    """Equal for two lists of widgets only if they look the same and their buttons do the same.

    Texts that new words could replace count only in outline, and are added to `lines`.
    """
    parts: list[Any] = []
    for widget in widgets:
        kind, attributes = type(widget), widget.__dict__
        if has_wording(widget):
            lines.append(widget.text)
            parts += kind, *{**attributes, "text": outline_of(widget, is_nested)}.values()
            continue
        seen = _seen_of(*attributes)(attributes)
        if list in map(type, seen):
            seen = tuple(repr(value) if type(value) is list else value for value in seen)
        parts += kind, seen
        if isinstance(widget, Input):
            parts += sheet.text(widget), sheet.errors.get(widget.field), len(sheet.inputs)
        elif isinstance(widget, ui.Button):
            parts.append(widget.disabled or sheet.key(widget))
        elif isinstance(widget, Container):
            parts.append(looks(widget.children, sheet, lines, is_nested=True))
        elif isinstance(widget, ui.Image):
            raise Uncacheable  # its file may have changed; pictures have a cache of their own
    return tuple(parts)


@lru_cache(maxsize=256)
def _seen_of(*names: str) -> Callable[[dict[str, Any]], tuple[Any, ...]]:
    """Picks, from attributes with these names, the values that change how a widget looks."""
    seen = [name for name in names if name not in _UNSEEN]
    return itemgetter(*seen) if len(seen) > 1 else lambda attributes: tuple(map(attributes.get, seen))
