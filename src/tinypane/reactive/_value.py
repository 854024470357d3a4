"""A value, and the rules for writing to it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

from tinypane.reactive._observers import Links
from tinypane.reactive._solver import solve

T = TypeVar("T")

_reads: ContextVar[dict[Value[Any], None] | None] = ContextVar("reads", default=None)


@contextmanager
def recording() -> Iterator[dict[Value[Any], None]]:
    """Collect, as keys and in order, the values whose `get` is called in this block."""
    reads: dict[Value[Any], None] = {}
    token = _reads.set(reads)
    try:
        yield reads
    finally:
        _reads.reset(token)


class Value(Generic[T]):
    """A variable that can be observed. Reading `current` is a `get` that is not recorded."""

    __slots__ = ("current", "links")

    def __init__(self, initial: T) -> None:
        self.current = initial
        self.links: Links | None = None  # most values are never observed

    def get(self) -> T:
        reads = _reads.get()
        if reads is not None:
            reads[self] = None
        return self.current

    def set(self, new: T) -> T:
        """Write, even an equal value, and give what is held afterwards.

        The write is dropped while one of the value's monitors runs, and if the value is
        constrained and itself constrains nothing.
        """
        links = self.links
        if links is None:
            self.current = new
        elif not links.is_bound() and not (links.is_spreading() and new == self.current):
            self.force(new)
        return self.current

    def force(self, new: T) -> None:
        """Write even to a constrained value, as for input from a person."""
        links = self.links
        if links is None:
            self.current = new
        elif not links.is_locked():
            self.current = new
            links.redefine()
            if not links.is_being_read():
                links.run_monitors()
                solve(links.active_readers())
                links.run_triggers()
