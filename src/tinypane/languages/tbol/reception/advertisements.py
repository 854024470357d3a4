"""One session's queue of advertisements."""

from __future__ import annotations

from collections.abc import Container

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
