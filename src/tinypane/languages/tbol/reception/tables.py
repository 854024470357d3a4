"""Reading TOML with errors that name the line. tomllib forgets places, so they are looked for."""

from __future__ import annotations

import re
import tomllib
from typing import Any, TypeVar

from tinypane.source import Location, Problem, Source, SourceError, suggestion

Value = TypeVar("Value", str, int, bool)
_KINDS = {
    str: "a text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


class Table:
    """Each getter notes what is wrong, and gives a value with which reading can go on."""

    def __init__(self, values: dict[str, Any], source: Source, offset: int, problems: list[Problem]) -> None:
        self.values = values
        self.problems = problems
        self._source = source
        self._offset = offset
        self._known: list[str] = []

    @classmethod
    def parse(cls, source: Source) -> Table:
        try:
            return cls(tomllib.loads(source.text), source, 0, [])
        except (ValueError, RecursionError) as error:
            message, _, place = str(error).partition(" (at ")
            numbers = [*map(int, re.findall("[0-9]+", place))] or [len(source.lines)]
            raise SourceError(f"this is not valid TOML: {message}", source.at_line(*numbers)) from None

    def location(self, word: str = "") -> Location:
        return self._source.at(self._find(word))

    def complain(self, word: str, message: str, hint: str = "") -> None:
        self.problems.append(Problem(message, self.location(word), hint))

    def raw(self, key: str, *kinds: type) -> Any:
        """The value, or None if there is none of those kinds."""
        self._known.append(key)
        value = self.values.get(key)
        if value is None or type(value) in kinds:
            return value
        self.complain(key, f"{key} must be {' or '.join(_KINDS[kind] for kind in kinds)}")
        return None

    def get(self, key: str, default: Value) -> Value:
        value: Value | None = self.raw(key, type(default))
        return default if value is None else value

    def number(self, key: str, default: int, allowed: range) -> int:
        value = self.get(key, default)
        if value != default and value not in allowed:
            self.complain(key, f"{key} must be from {allowed[0]} to {allowed[-1]}, not {value}")
            return default
        return value

    def choice(self, key: str, default: str, allowed: tuple[str, ...]) -> str:
        value = self.get(key, default)
        if value not in allowed:
            self.complain(key, f"there is no {key} {value!r}", f"There are: {', '.join(allowed)}.")
            return default
        return value

    def texts(self, key: str) -> list[str]:
        """A list of texts or numbers. One alone needs no brackets."""
        value = self.raw(key, str, list) or []
        values = value if isinstance(value, list) else [value]
        if any(type(each) not in (str, int) for each in values):
            self.complain(key, f"{key} must be a list of texts")
            return []
        return [*map(str, values)]

    def inner(self, values: dict[str, Any], word: str) -> Table:
        return Table(values, self._source, self._find(word), self.problems)

    def table(self, key: str) -> Table:
        return self.inner(self.raw(key, dict) or {}, key)

    def tables(self, kind: str) -> dict[str, Table]:
        """Those headed [kind.NAME], by name."""
        outer = self.raw(kind, dict) or {}
        headings = re.finditer(
            rf"""^[ \t]*\[+\s*{kind}\s*\.\s*["']?([^\]."']+)""", self._source.text, re.MULTILINE
        )
        offsets = {match[1].strip(): match.start(1) for match in reversed([*headings])}
        found = {}
        for name, values in outer.items():
            if isinstance(values, dict):
                found[name] = Table(values, self._source, offsets.get(name, 0), self.problems)
            else:
                self.complain(name, f"each {kind} needs a name", f"Head it [{kind}.NAME].")
        return found

    def refuse_other_keys(self) -> None:
        for key in self.values:
            if key not in self._known:
                hint = suggestion(key, self._known) or f"There are: {', '.join(dict.fromkeys(self._known))}."
                self.complain(key, f"{key!r} has no meaning here", hint)

    def _find(self, word: str) -> int:
        """The next place of a word outside a comment."""
        text = self._source.text
        for match in (
            re.compile(rf"(?<!\w){re.escape(word)}(?!\w)", re.IGNORECASE).finditer(text, self._offset)
            if word
            else ()
        ):
            if not text[text.rfind("\n", 0, match.start()) + 1 : match.start()].lstrip().startswith("#"):
                return match.start()
        return self._offset
