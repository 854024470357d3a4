"""Counting the characters in the strings that a run has made and still holds."""

from __future__ import annotations

from sys import getrefcount

from tinypane.languages.iget._runtime.faults import over_limit

# A shorter string takes about as much memory as the variable that holds it, and those are limited.
SHORTEST_COUNTED = 128
# Strings are counted again when they have doubled, so counting takes a fixed share of the time.
FIRST_COUNT_AT = 65_536


class Strings:
    def __init__(self, limit: int) -> None:
        self.characters = 0  # also of those that have been dropped since the last count
        self._limit = limit
        self._made: dict[int, str] = {}  # by id
        self._next_count_at = FIRST_COUNT_AT

    def note(self, text: str) -> str:
        if len(text) >= SHORTEST_COUNTED and id(text) not in self._made:
            self._made[id(text)] = text
            self.characters += len(text)
            if self.characters > self._next_count_at:
                self._count()
        return text

    def _count(self) -> None:
        made = self._made
        unheld = 2  # references: this table's, and the argument
        self._made = {key: made[key] for key in made if getrefcount(made[key]) > unheld}
        self.characters = sum(map(len, self._made.values()))
        if self.characters > self._limit:
            raise over_limit(f"its strings hold more than {self._limit:,} characters in all")
        self._next_count_at = max(FIRST_COUNT_AT, min(2 * self.characters, self._limit * 5 // 4))
