"""The part of a device's store that lasts for one session."""

from __future__ import annotations

from tinypane.server.objects._pieces import Piece

MAX_OBJECTS = 32  # the list is part of the session, which is written with each request


class Ram:
    def __init__(self, size: int, objects: list[list[int]]) -> None:
        self._size = size
        self._objects = objects  # offset, length and version; the least recently used first

    def find(self, piece: Piece) -> int | None:
        """Its offset. This counts as a use."""
        for each in self._objects:
            if each[1:] == [len(piece.data), piece.version]:
                self._objects.remove(each)
                self._objects.append(each)
                return each[0]
        return None

    def has_room(self, piece: Piece) -> bool:
        return self._gap(len(piece.data)) is not None

    def add(self, piece: Piece) -> int | None:
        """Its offset, or None if it is too large. One object may not push all the others out."""
        length = len(piece.data)
        if length > self._size // 2:
            return None
        while (offset := self._gap(length)) is None:
            del self._objects[0]
        self._objects.append([offset, length, piece.version])
        return offset

    def _gap(self, length: int) -> int | None:
        if len(self._objects) >= MAX_OBJECTS or length > self._size // 2:
            return None
        free = 0
        for offset, taken, _ in [*sorted(self._objects), [self._size, 0, 0]]:
            if offset - free >= length:
                return free
            free = offset + taken
        return None
