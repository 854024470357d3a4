"""One session's queue of advertisements."""

from __future__ import annotations

from collections.abc import Container, Iterator
from copy import deepcopy

from tinypane.languages.tbol.reception.objects import Catalogue, Picture, flattened
from tinypane.languages.tbol.reception.state import State

CAPACITY = 15
REFILL = 10  # so many are asked for, once more places than that are empty
PREFETCHED = 3


def wanted(queue: list[str]) -> int:
    """How many ids to ask the host for now."""
    if not queue:
        return CAPACITY
    return REFILL if CAPACITY - len(queue) > REFILL else 0


def take(queue: list[str], at_hand: Container[str]) -> str | None:
    """The next one that needs no waiting for: the head, or else the second or third in its place."""
    for place in range(min(PREFETCHED, len(queue))):
        queue[0], queue[place] = queue[place], queue[0]
        if queue[0] in at_hand:
            return queue.pop(0)
    del queue[:PREFETCHED]
    return None


def to_prefetch(catalogue: Catalogue, queue: list[str]) -> list[str]:
    """Of the next few, those with pictures. Words cost less to send with their page."""
    upcoming = [name for name in dict.fromkeys(queue[:PREFETCHED]) if name in catalogue.advertisements]
    return [
        name
        for name in upcoming
        if catalogue.headers[name].candidacy != "never"
        and any(isinstance(item, Picture) for item in flattened(catalogue.elements[name].content))
    ]


def previews(catalogue: Catalogue, state: State) -> Iterator[State]:
    """This page with each of those in its banner, so that the pictures get the size they will have."""
    banners = [at for at, entry in enumerate(state.table) if entry["element"] in catalogue.advertisements]
    for name in to_prefetch(catalogue, state.advertisements) if banners else ():
        preview = deepcopy(state)
        preview.table[banners[0]].update(element=name, fields={})
        yield preview
