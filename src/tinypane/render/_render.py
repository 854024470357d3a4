"""A sheet as packets, remembered by what it shows and the kind of device."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from tinypane import ui
from tinypane.caching import Shelf
from tinypane.render._edition import Edition, cannot_fit, reflow
from tinypane.render._extras import Extras
from tinypane.render._fit import TooLarge
from tinypane.render._live import live_features
from tinypane.render._looks import Uncacheable, looks
from tinypane.render._script import ways_to_run
from tinypane.render._style import Style, style_for
from tinypane.render._wording import reworded, with_wordings
from tinypane.ui.parts import Sheet, shallow_copy
from tinypane.wire.profile import Profile

# What an edition takes in Python objects, measured against the size of its packets.
BYTES_PER_PACKET_BYTE, BYTES_PER_EDITION = 24, 4096


class _Kept(NamedTuple):
    edition: Edition
    lines: list[str]


_cache: Shelf[_Kept] = Shelf(lambda limits: limits.page_cache_bytes)


def _keep(key: Hashable, edition: Edition, lines: list[str]) -> Edition:
    packet_bytes = sum(len(linked.template) for linked in edition.packets)
    _cache.put(key, _Kept(edition, lines), BYTES_PER_EDITION + BYTES_PER_PACKET_BYTE * packet_bytes)
    return edition


def render(sheet: Sheet, profile: Profile, host: str) -> Edition:
    lines: list[str] = []
    try:
        key: Hashable = (
            profile,
            host,
            sheet.page.theme,
            sheet.is_whole,
            sheet.section,
            _title(sheet),
            looks(sheet.widgets, sheet, lines),
        )
        if sheet.scripts:
            raise Uncacheable
    except Uncacheable:
        return _render(sheet, profile, host)
    if sheet.is_live:  # a patch is worked out from two layouts, so each must hold its own words
        key = "live", key, *lines
        found = _cache.get(key)
        return found.edition if found else _keep(key, _render(sheet, profile, host), lines)
    if found := _cache.get(key):
        if edition := found.edition if found.lines == lines else reworded(found.edition, found.lines, lines):
            return edition
        key = key, *lines
        if found := _cache.get(key):
            return found.edition
    marked = shallow_copy(sheet)
    marked.widgets = with_wordings(sheet.widgets)
    return _keep(key, _render(marked, profile, host), lines)


def _render(sheet: Sheet, profile: Profile, host: str) -> Edition:
    style = style_for(profile, sheet.page.theme)
    for extras in _ways_to_link(sheet, style):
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


def _ways_to_link(sheet: Sheet, style: Style) -> Iterator[Extras]:
    """A page that has no room to keep itself current is still shown."""
    if sheet.is_live and (features := live_features(style.profile)):
        for extras in ways_to_run(sheet, style):
            yield extras._replace(features=extras.features | features)
    yield from ways_to_run(sheet, style)


def _title(sheet: Sheet) -> Hashable:
    """A later section repeats the first one's title."""
    if not sheet.section.row:
        return None
    return tuple(widget.text if isinstance(widget, ui.Heading) else None for widget in sheet.page.widgets[:2])
