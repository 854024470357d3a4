"""A sheet as packets, remembered by what it shows and the kind of device."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable
from typing import Any

from tinypane import ui
from tinypane.render._edition import Edition, cannot_fit, reflow
from tinypane.render._linker import TooLarge
from tinypane.render._script import ways_to_run
from tinypane.render._style import style_for
from tinypane.ui.parts import Container, Input, Sheet
from tinypane.wire.profile import Profile

DEFAULT_CACHE_BYTES = 32 << 20
# What an edition takes in Python objects, measured against the size of its packets.
BYTES_PER_PACKET_BYTE, BYTES_PER_EDITION = 24, 4096
# What a widget holds that does not change how it looks.
_UNSEEN = frozenset({"origin", "validate", "do", "go", "children"})


class _Uncacheable(Exception):
    pass


class _Cache:
    def __init__(self) -> None:
        self.limit = DEFAULT_CACHE_BYTES
        self.used = 0
        self.editions: OrderedDict[Hashable, tuple[Edition, int]] = OrderedDict()

    def add(self, key: Hashable, edition: Edition) -> None:
        size = BYTES_PER_EDITION + BYTES_PER_PACKET_BYTE * sum(
            len(linked.template) for linked in edition.packets
        )
        self.editions[key] = edition, size
        self.used += size
        while self.used > self.limit:
            self.used -= self.editions.popitem(last=False)[1][1]


_cache = _Cache()


def set_cache_limit(limit: int) -> None:
    """About how many bytes of rendered pages this process may keep."""
    _cache.limit = limit


def render(sheet: Sheet, profile: Profile, host: str) -> Edition:
    try:
        key: Hashable = (
            profile,
            host,
            sheet.page.theme,
            sheet.is_whole,
            sheet.section,
            _title(sheet),
            _looks(sheet.widgets, sheet),
        )
        if sheet.scripts:
            raise _Uncacheable
    except _Uncacheable:
        return _render(sheet, profile, host)
    if found := _cache.editions.get(key):
        _cache.editions.move_to_end(key)
        return found[0]
    edition = _render(sheet, profile, host)
    _cache.add(key, edition)
    return edition


def _render(sheet: Sheet, profile: Profile, host: str) -> Edition:
    style = style_for(profile, sheet.page.theme)
    for extras in ways_to_run(sheet, style):
        try:
            edition = reflow(sheet, style, host, extras)
        except TooLarge as error:
            failure = error
        else:
            edition.keys = {
                button: sheet.key(button) for linked in edition.packets for button in linked.tables.actions
            }
            return edition
    raise cannot_fit(sheet.page.name, sheet.page.location, style, failure)


def _title(sheet: Sheet) -> Hashable:
    """A later section repeats the first one's title."""
    return (
        _looks([w for w in sheet.page.widgets[:2] if isinstance(w, ui.Heading)], sheet)
        if sheet.section.row
        else None
    )


def _looks(widgets: list[ui.Widget], sheet: Sheet) -> Hashable:
    """Equal for two lists of widgets only if they look the same and their buttons do the same."""
    parts: list[Any] = []
    for widget in widgets:
        if isinstance(widget, ui.Image):
            raise _Uncacheable  # its file may have changed; pictures have a cache of their own
        parts.append(type(widget))
        for name, value in vars(widget).items():
            if name not in _UNSEEN:
                parts.append(repr(value) if type(value) is list else value)
        if isinstance(widget, Input):
            parts += sheet.text(widget), sheet.errors.get(widget.field), len(sheet.inputs)
        elif isinstance(widget, Container):
            parts.append(_looks(widget.children, sheet))
        elif isinstance(widget, ui.Button) and not widget.disabled:
            parts.append(sheet.key(widget))
    return tuple(parts)
