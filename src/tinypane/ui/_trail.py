"""A session's trail: the pages that it came through, in a form that can be stored."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any

from tinypane.source import Location, SourceError, quoted
from tinypane.ui._button import BACK
from tinypane.ui._page import Memory
from tinypane.ui._route import Destination, PageFunction, accepts
from tinypane.ui._state import STORABLE, Outdated, StateCodec, Unstorable

MAX_TRAIL = 32  # pages that `ui.BACK` can retrace


class Routes:
    """Reads and extends trails over one app's pages."""

    def __init__(
        self,
        pages: Mapping[str, PageFunction[..., Any]],
        has_state: bool,
        codec: StateCodec,
        location: Location | None,
    ) -> None:
        self._pages = pages
        self._has_state = has_state
        self._codec = codec
        self._location = location

    def first_page(self) -> PageFunction[..., Any]:
        if not self._pages:
            raise SourceError(
                "this app has no page", quoted(self._location), "Put @app.page above a function."
            )
        return next(iter(self._pages.values()))

    def whereabouts(self, memory: Memory) -> tuple[Any, Destination]:
        """The last page of the trail that this version of the app still has."""
        trail = memory.get("trail", [])
        while trail:
            name, arguments, keywords = trail[-1]
            try:
                found = self._pages[name].at(*self._codec.decode(arguments), **self._codec.decode(keywords))
                if self._can_show(found):
                    return trail[-1], found
            except (KeyError, Outdated):
                pass
            trail.pop()
        return [self._start.page.name, [], {}], self._start

    @cached_property
    def _start(self) -> Destination:
        first = self.first_page()
        if not self._can_show(first.at()):
            hint = f"Write def {first.name}({'state' if self._has_state else ''}):"
            raise SourceError(f"page {first.name!r} takes the wrong arguments", quoted(first.location), hint)
        return first.at()

    def _can_show(self, target: Destination) -> bool:
        count = self._has_state + len(target.arguments)
        return _takes(target.page, count, tuple(target.keywords))

    def followed(self, trail: list[Any], target: Any, blamed: Location | None) -> list[Any]:
        if target is None:
            return trail
        if target is BACK:
            return trail[:-1]
        if isinstance(target, PageFunction):
            target = target.at()
        if not isinstance(target, Destination) or self._pages.get(target.page.name) is not target.page:
            raise SourceError("this leads to something that is no page of this app", quoted(blamed))
        if not self._can_show(target):
            hint = f"Its first parameter is the state; pass the others with {target.page.name}.at(...)."
            message = f"page {target.page.name!r} does not take these arguments"
            raise SourceError(message, quoted(blamed), hint if self._has_state else "")
        try:
            place = [
                target.page.name,
                self._codec.encode(list(target.arguments)),
                self._codec.encode(target.keywords),
            ]
        except Unstorable as error:
            raise SourceError(f"a page's argument cannot be {error.what}", quoted(blamed), STORABLE) from None
        return extended(trail, place)


def extended(trail: list[Any], place: Any) -> list[Any]:
    """Going to a page that is on the trail returns to it, so that going back never runs in circles."""
    return trail[: trail.index(place) + 1] if place in trail else [*trail[1 - MAX_TRAIL :], place]


@lru_cache(maxsize=4096)
def _takes(page: PageFunction[..., Any], count: int, keywords: tuple[str, ...]) -> bool:
    return accepts(page.function, *[None] * count, **dict.fromkeys(keywords))
