"""Lists that are read only as far as they are shown."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from itertools import islice
from typing import Any

from tinypane.ui._widget import Native

# An iterator may be endless, and finding its last rows means reading it all.
MAX_ITERATED_ROWS = 200_000


class Rows(Native):
    """A widget over a sequence or an iterator of any length."""

    def __init__(self, rows: Iterable[Any]) -> None:
        if isinstance(rows, str | bytes) or not (isinstance(rows, Iterable) or _is_indexed(rows)):
            raise TypeError(f"{type(self).__name__} takes a list of rows, not {type(rows).__name__}")
        self._source: Any = rows if _is_indexed(rows) else iter(rows)
        self._read: list[Any] = []

    def take(self, start: int, stop: int) -> list[Any]:
        if _is_indexed(self._source):
            return [self._source[index] for index in range(start, min(stop, len(self._source)))]
        self._read += islice(self._source, max(0, min(stop, MAX_ITERATED_ROWS) - len(self._read)))
        return self._read[start:stop]

    def count(self) -> int:
        return len(self._source) if _is_indexed(self._source) else len(self.take(0, MAX_ITERATED_ROWS))

    @abstractmethod
    def showing(self, rows: list[Any]) -> Native:
        """The widget that shows these of its rows."""


def _is_indexed(rows: object) -> bool:
    return hasattr(rows, "__getitem__") and hasattr(rows, "__len__") and not hasattr(rows, "keys")
