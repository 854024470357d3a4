"""The scanner. A token is its text, and its index in the stream is its place."""

from __future__ import annotations

import re
from typing import NamedTuple

from tinypane.source import Location, Source, SourceError

END = ""
MAX_LITERAL = 2**31 - 1

SPACE = r"(?:[ \t\n\r\f\xa0]+|//[^\n]*|/\*.*?\*/)*+"
STRING = r'"(?:[^"\\]|\\.)*+"'
# An unclosed string or comment takes the rest of the text, which keeps scanning linear.
_TOKEN = re.compile(rf'{SPACE}(\.?\w+|#include\b|%%|{STRING}|".*|/\*.*|.|\Z)', re.ASCII | re.DOTALL)
_ESCAPE = r'\\(?:[nrt"\\]|U\{[^}"]{0,12}\}?)'
_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "\\": "\\"}
_FOREIGN_HABITS = {
    **dict.fromkeys(";#", "A comment starts with //."),
    **dict.fromkeys("'“‘", 'A string stands between " and ".'),
}


class Excerpt(NamedTuple):
    """Assembler inside a file of another language.

    With `shared`, all its other names are private: they are known only to other such excerpts, and
    clash with no name in the rest of the program.
    """

    source: Source
    start: int
    end: int
    shared: frozenset[str] | None = None


class PrivateName(str):
    """Reads like the plain name in a message, but is another name."""

    __slots__ = ()
    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PrivateName) and str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other


class Tokens:
    def __init__(self) -> None:
        self.texts: list[str] = []
        self.offsets: list[int] = []
        self.sources: list[Source] = []

    @classmethod
    def scan(cls, part: Source | Excerpt) -> Tokens:
        """The last token is END."""
        source, start, end = part[:3] if isinstance(part, Excerpt) else (part, 0, len(part.text))
        tokens = cls()
        for match in _TOKEN.finditer(source.text, start, end):
            tokens.texts.append(match[1])
            tokens.offsets.append(match.start(1))
        if tokens.texts[-2:] == [END, END]:
            del tokens.texts[-1], tokens.offsets[-1]
        tokens.sources = [source] * len(tokens.texts)
        if len(tokens.texts) > 1:
            last = tokens.texts[-2]
            if last.startswith("/*"):
                raise tokens.error(-2, "this comment is never closed", "End it with */.")
            if last.startswith('"') and not re.fullmatch(STRING, last, re.DOTALL):
                raise tokens.error(-2, "this string is never closed", 'End it with ".')
            tokens.offsets[-1] = tokens.offsets[-2] + len(last)  # what is missing belongs here
        return tokens

    def extend(self, other: Tokens, start: int, end: int) -> None:
        self.texts += other.texts[start:end]
        self.offsets += other.offsets[start:end]
        self.sources += other.sources[start:end]

    def locate(self, place: int) -> Location:
        return self.sources[place].at(self.offsets[place])

    def error(self, place: int, message: str, hint: str = "") -> SourceError:
        return SourceError(message, self.locate(place), hint)

    def unexpected(self, place: int, expected: str, hint: str = "") -> SourceError:
        text = self.texts[place]
        found = repr(text if len(text) <= 40 else text[:40] + "...") if text else "the end"
        return self.error(place, f"expected {expected}, found {found}", _FOREIGN_HABITS.get(text, hint))


def find_token(text: str, token: str, start: int = 0) -> int:
    """The offset after its next occurrence outside strings and comments, or else the end."""
    return next((match.end() for match in _TOKEN.finditer(text, start) if match[1] == token), len(text))


def number_value(text: str) -> int:
    """The value of a literal, cut to just above MAX_LITERAL. ValueError if it is none."""
    if text.isdigit() and text.isascii():
        return min(int(text.lstrip("0")[:11] or 0), MAX_LITERAL + 1)
    if re.fullmatch("0x[0-9a-fA-F]+", text):
        return min(int(text, 16), MAX_LITERAL + 1)
    raise ValueError(f"{text[:40]!r} is no number")


def string_value(literal: str) -> str:
    """The text of a quoted literal. ValueError for a bad \\U{...}."""
    return re.sub(_ESCAPE, _unescape, literal[1:-1]) if "\\" in literal else literal[1:-1]


def _unescape(match: re.Match[str]) -> str:
    escape = match[0]
    if escape[1] != "U":
        return _ESCAPED[escape[1]]
    code = int(escape[3:-1], 16) if re.fullmatch(r"\\U\{[0-9a-fA-F]+\}", escape) else -1
    if not 0 <= code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ValueError(f"{escape} names no character")
    return chr(code)


def quote(text: str) -> str:
    """Any text as a string literal."""
    spelt = {character: f"\\{letter}" for letter, character in _ESCAPED.items()}
    body = (spelt.get(char) or (char if char.isprintable() else f"\\U{{{ord(char):X}}}") for char in text)
    return f'"{"".join(body)}"'
