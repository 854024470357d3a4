"""What a server counts, as one row of numbers that workers can keep in shared memory."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import MutableSequence, Sequence

OUTCOMES = ("page", "fault", "try_again", "profile_asked", "refused")
LIMITS = (
    *("connections", "new_sessions", "new_profiles", "guesses", "sessions"),
    *("request_timeout", "action_timeout", "idle"),
)
EVENTS = ("connections", "sessions_started", "unknown_sessions", "device_errors", "store_errors", "bad_keys")
TOTALS = ("received_bytes", "sent_bytes", "pushes", "request_seconds")
BUCKETS = (0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, float("inf"))

COLUMNS = {
    name: column
    for column, name in enumerate([*BUCKETS, *OUTCOMES, *EVENTS, *TOTALS, *(f"limit_{n}" for n in LIMITS)])
}


class Counters:
    def __init__(self, rows: Sequence[MutableSequence[float]] = (), own: int = 0) -> None:
        """Each worker has a row, and adds only to its own."""
        self._rows = rows or [[0.0] * len(COLUMNS)]
        self._row = self._rows[own]

    def add(self, name: str, amount: float = 1) -> None:
        self._row[COLUMNS[name]] += amount

    def add_duration(self, seconds: float) -> None:
        self._row[bisect_left(BUCKETS, seconds)] += 1
        self._row[COLUMNS["request_seconds"]] += seconds

    def total(self, name: str | float) -> float:
        """Over all workers. A number names a bucket of durations."""
        return sum(row[COLUMNS[name]] for row in self._rows)
