"""All that came into a run from outside. The rest follows from the program, so this can rebuild it."""

from __future__ import annotations

import json
from collections import deque
from typing import Any

ANSWER = "="  # the entry that ends a call into Python, and holds its result


class Diverged(BaseException):
    """A journal does not fit what the program does now."""


class Journal:
    """One line of JSON for each entry: the name of an action, and its arguments."""

    def __init__(self, past: str | None = None) -> None:
        """With no past at all nothing is kept; "" is the past of a new session."""
        self.is_kept = past is not None
        self.is_replaying = bool(past)
        self.size = len(past or "")
        self._lines = [past or ""]
        self._unread = deque((past or "").splitlines())

    def text(self) -> str:
        self._lines = ["".join(self._lines)]
        return self._lines[0]

    def add(self, *entry: Any) -> None:
        if self.is_kept:
            self._lines.append(json.dumps(entry, separators=(",", ":")) + "\n")
            self.size += len(self._lines[-1])

    def next_action(self) -> str | None:
        return self._unread[0].split('"')[1] if self._unread else None

    def read(self) -> list[Any]:
        if not self._unread:
            raise Diverged
        entry: list[Any] = json.loads(self._unread.popleft())
        return entry
