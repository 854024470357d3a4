"""Places in a source, and the problems found there."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

# Longer lines are quoted only around the column.
QUOTED_COLUMNS = 120


def printable(text: str) -> str:
    """Spell out control characters, so that text cannot steer a terminal or forge a log line."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def suggestion(name: str, known: Iterable[str]) -> str:
    """A hint for a misspelt name, or "" if nothing is close."""
    from difflib import get_close_matches

    close = get_close_matches(name[:80], list(known), n=1)
    return f"Did you mean {close[0]!r}?" if close else ""


class Location(NamedTuple):
    """Lines and columns count from 1; 0 means that it is not known."""

    file: str
    line: int = 0
    column: int = 0
    text: str = ""  # the line itself

    def __str__(self) -> str:
        return ":".join([printable(self.file), *(str(part) for part in (self.line, self.column) if part)])

    def quote(self) -> list[str]:
        start = max(0, self.column - QUOTED_COLUMNS // 2) if len(self.text) > QUOTED_COLUMNS else 0
        text = self.text[start : start + QUOTED_COLUMNS].replace("\t", " ")
        lines = [printable(text)]
        if self.column:
            lines.append(" " * len(printable(text[: self.column - 1 - start])) + "^")
        return lines


class Problem(NamedTuple):
    message: str
    location: Location | None = None
    hint: str = ""  # what to do about it
    is_warning: bool = False

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        lines = [f"{place}{'warning' if self.is_warning else 'error'}: {printable(self.message)}"]
        if self.location and self.location.text.strip():
            lines += [f"    {line}" for line in self.location.quote()]
        if self.hint:
            lines.append(f"  {printable(self.hint)}")
        return "\n".join(lines)


class SourceError(Exception):
    """A fault in the user's input or program. The command line prints it and exits with 1."""

    def __init__(self, message: str, location: Location | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.problems = [Problem(message, location, hint)]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> SourceError:
        """One error for several problems; there must be at least one."""
        found = list(problems)
        error = cls(found[0].message)
        error.problems = found
        return error

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class Source:
    """The text of one file, with "\\n" line ends."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.lines = text.split("\n")
        self._line_starts = [0, *accumulate(len(line) + 1 for line in self.lines[:-1])]

    def at(self, offset: int) -> Location:
        line = bisect_right(self._line_starts, offset)
        return self.at_line(line, offset - self._line_starts[line - 1] + 1)

    def at_line(self, line: int, column: int = 0) -> Location:
        text = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        return Location(self.name, line, column, text)
