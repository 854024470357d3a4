"""Cutting TBOL text into tokens, and collecting what is wrong with it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from tinypane.source import Location, Problem, Source, SourceError

# After so many, further errors are most likely echoes of the first.
MAX_PROBLEMS = 50

_TOKEN = re.compile(
    r"""[\s\x00]*(?:
        (?P<comment>\{[^}]*\}|\x1a[\s\S]*|\Z)
      | (?P<text>'(?:[^'\\\n]|\\.|'')*+')
      | (?P<hex>0[xX][0-9a-fA-F]+(?!\w))
      | (?P<number>[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?!\w))
      | (?P<name>[iI]/[oO](?!\w)|\w+)
      | (?P<external>[&\#][0-9]+)
      | (?P<sign><>|<=|>=|=>|=<|[=<>,;:().])
      | (?P<bad>\{[\s\S]*|'[^\n;]*|"[^\n"]*"|.)
    )""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\[xX]([0-9a-fA-F]{2})|\\([\\'0])|''")
_COMPLAINTS = {
    "{": ("this comment has no end", "Close it with }."),
    "'": ("this text has no closing quote on its line", "Write a backslash in a text as \\\\."),
    '"': ("a text stands in single quotes", "Write 'like this'."),
    "}": ("this ends a comment that has not begun", "Comments do not nest."),
}


class Token(NamedTuple):
    kind: str  # "name", "text", "number", "hex", "external", "sign", "bad" or "end"
    word: str  # a name in capitals; a text with its quotes
    source: Source
    offset: int

    @property
    def location(self) -> Location:
        return self.source.at(self.offset)

    @property
    def literal(self) -> str:
        if self.kind == "text":
            return _ESCAPE.sub(_unescaped, self.word[1:-1])
        if self.kind == "hex":
            return bytes.fromhex("0" * (len(self.word) % 2) + self.word[2:]).decode("latin-1")
        return self.word

    def __str__(self) -> str:
        return "the end of the file" if self.kind == "end" else self.word[:40]


class Mistake(Exception):
    """Ends the reading of one statement."""

    def __init__(self, token: Token, message: str, hint: str = "") -> None:
        self.token, self.message, self.hint = token, message, hint


class Report:
    """The problems of one program, so that a run can tell them all."""

    def __init__(self) -> None:
        self._problems: dict[Problem, None] = {}

    def add(self, token: Token, message: str, hint: str = "") -> None:
        if token.kind == "bad":
            message, hint = _COMPLAINTS.get(token.word[0], (f"{token.word!r} has no meaning here", ""))
        self._problems[Problem(message, token.location, hint)] = None
        if len(self._problems) >= MAX_PROBLEMS:
            self.raise_any()

    def note(self, mistake: Mistake) -> None:
        self.add(mistake.token, mistake.message, mistake.hint)

    def raise_any(self) -> None:
        if self._problems:
            raise SourceError.of(sorted(self._problems, key=lambda problem: problem.location or ()))


def tokenize(source: Source) -> Iterator[Token]:
    for match in _TOKEN.finditer(source.text):
        kind = match.lastgroup or "comment"
        if kind != "comment":
            yield Token(
                kind, match[kind].upper() if kind == "name" else match[kind], source, match.start(kind)
            )


def _unescaped(match: re.Match[str]) -> str:
    if match[1]:
        return chr(int(match[1], 16))
    return "\0" if match[2] == "0" else match[2] or "'"
