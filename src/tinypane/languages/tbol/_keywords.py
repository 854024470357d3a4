"""Finding a keyword from what a visitor types."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

TABLE_SIZE = 12  # keywords that are offered at once
MAX_KEYWORD_LENGTH = 40


def spelling(text: str) -> str:
    return " ".join(text.upper().split())


class Keywords:
    """Keywords in order, cut into tables. The first of each makes the sequence set that finds them."""

    def __init__(self, words: Iterable[str]) -> None:
        self.words = sorted({*map(spelling, words)})
        self.tables = [
            self.words[start : start + TABLE_SIZE] for start in range(0, len(self.words), TABLE_SIZE)
        ]
        self._sequence_set = self.words[::TABLE_SIZE]

    def table_of(self, text: str) -> int:
        """The number of the table in which that keyword is, or would be."""
        return max(0, bisect_right(self._sequence_set, spelling(text)) - 1)

    def match(self, text: str) -> str | None:
        """The keyword that the text is, or the only one that begins with it."""
        text = spelling(text)
        start = bisect_left(self.words, text)
        found = [word for word in self.words[start : start + 2] if text and word.startswith(text)]
        return found[0] if found and (found[0] == text or len(found) == 1) else None

    def near(self, text: str) -> list[str]:
        """Likely misspellings first, and then the neighbours in the alphabet."""
        from difflib import get_close_matches

        neighbours = self.tables[self.table_of(text)] if self.tables else []
        begun = [word for word in neighbours if word.startswith(spelling(text))]
        alike = get_close_matches(spelling(text), self.words)
        return [*dict.fromkeys([*begun, *alike, *neighbours])][:TABLE_SIZE]
