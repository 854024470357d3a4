"""A page as one device gets it: its screenfuls, grouped into packets as they are asked for."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple

from tinypane import ui
from tinypane.render._blocks import Stop
from tinypane.render._coat import Wallpaper
from tinypane.render._extras import Extras
from tinypane.render._fit import MAX_SPAN, TooLarge
from tinypane.render._linker import Linked, link
from tinypane.render._paginate import Layout, paginate
from tinypane.render._runtime import GO_TO
from tinypane.render._style import Style
from tinypane.source import Location, Problem, SourceError, quoted
from tinypane.ui.parts import Sheet, shallow_copy

# A page of more screenfuls than this is unlikely to fit one packet, so the search starts small.
MOST_TRIED_AT_ONCE = 48
LEAST_SCREEN_BYTES = 256
# How much of each screenful to fill, tried in turn until every one fits the memory alone.
SHARES = (1, 1 / 2, 1 / 4, 1 / 16, 0)
# Beside its pictures, a screenful needs about this much for routines and the rest.
RESERVED_BYTES = 2400
MAX_PICTURE_BYTES = 60_000


class Opened(NamedTuple):
    packet: bytes
    entry: int
    number: int  # among the page's packets
    first_stop: int  # the number, among the page's stops, of this packet's first
    linked: Linked
    edition: Edition


def stop_of(command: int) -> int | None:
    """The stop that a paging command asks for, counted from the first of the packet that sent it."""
    return command - GO_TO if GO_TO - 1 <= command < 2 * GO_TO else None


class Edition:
    def __init__(self, layout: Layout, host: str, extras: Extras) -> None:
        """Raises TooLarge if a screenful does not fit the memory even alone."""
        self.layout = layout
        counts = (sum(stop.takes_focus for stop, _ in screen.stops) for screen in layout.screens)
        self._first_stops = [0, *accumulate(counts)]  # of each screenful
        self.stop_count = self._first_stops[-1]
        self._first_screens: list[int] = []  # of each packet
        self.packets: list[Linked] = []
        self.keys: dict[ui.Button, int] = {}  # by which a sheet knows each button
        for first, linked in _pack(layout, host, extras):
            self._first_screens.append(first)
            self.packets.append(linked)

    def with_packets(self, packets: list[Linked]) -> Edition:
        """Its layout keeps the words with which it was first made."""
        twin = shallow_copy(self)
        twin.packets = packets
        return twin

    def open(self, request_number: int, *, screen: int = 0, stop: int | None = None) -> Opened:
        """The packet that shows a screenful, or that has the focus on a stop. Both wrap round."""
        if stop is None:
            stop = self._first_stops[screen if screen < len(self.layout.screens) else 0]
        number, first = self.packet_of(stop)
        linked = self.packets[number]
        packet = linked.packet(stop % self.stop_count - first, request_number)
        return Opened(packet, linked.entry, number, first, linked, self)

    def packet_of(self, stop: int) -> tuple[int, int]:
        """The number of the packet that holds a stop, and the number of that packet's first stop."""
        screen = bisect_right(self._first_stops, stop % self.stop_count) - 1
        number = bisect_right(self._first_screens, screen) - 1
        return number, self._first_stops[self._first_screens[number]]

    @property
    def warnings(self) -> list[Problem]:
        """Where hand-written code is beyond proof."""
        return list(
            dict.fromkeys(problem for linked in self.packets for problem in linked.runtime.findings.warnings)
        )

    def all_packets(self) -> list[bytes]:
        return [linked.packet(0, 1) for linked in self.packets]

    def find_stop(self, is_wanted: Callable[[Stop], object]) -> int | None:
        stops = (stop for linked in self.packets for _, stop, _ in linked.stops)
        return next((number for number, stop in enumerate(stops) if is_wanted(stop)), None)


def _pack(layout: Layout, host: str, extras: Extras) -> Iterator[tuple[int, Linked]]:
    """Each packet takes as many screenfuls as fit: found by doubling, and then by halving."""
    first, total = 0, len(layout.screens)
    # Each try assembles and proves a page's own code again, so one that may fit whole is tried whole.
    may_fit = extras.code and total * LEAST_SCREEN_BYTES <= (layout.style.profile.memory or MAX_SPAN)
    count = total if total <= MOST_TRIED_AT_ONCE or may_fit else 1
    while first < total:
        fits, too_many = 0, total - first + 1
        while too_many - fits > 1:
            try:
                best, fits = link(layout, first, first + count, host, extras), count
            except TooLarge:
                if count == 1 or "SCRIPT" in extras.features:
                    raise
                too_many = count
            count = min(2 * fits, (fits + too_many) // 2) if fits else too_many // 2
        yield first, best
        first += fits
        count = min(fits, total - first)


def reflow(
    sheet: Sheet, style: Style, host: str, extras: Extras, wallpaper: Wallpaper | None = None
) -> Edition:
    """Raises TooLarge if not even one control at a time fits."""
    memory = min(style.profile.memory or MAX_PICTURE_BYTES, MAX_PICTURE_BYTES)
    room = max(memory - RESERVED_BYTES, memory // 8)
    for share in SHARES[:-1]:
        try:
            return Edition(paginate(sheet, style, int(room * share), share, wallpaper), host, extras)
        except TooLarge:
            if style.is_solo:
                raise
    return Edition(paginate(sheet, style, 0, 0), host, extras)


def cannot_fit(name: str, location: Location | None, style: Style, error: TooLarge) -> SourceError:
    memory = style.profile.memory
    has = (
        f"the device has {memory:,}" if memory and memory < error.needed else "one packet cannot address that"
    )
    return SourceError(
        f"page {name!r} cannot fit this device: it needs {error.needed:,} bytes at once, and {has}",
        location if location is None or location.text else quoted(location),
        "Each character that an input can hold takes three bytes: try a smaller maximum length.",
    )
