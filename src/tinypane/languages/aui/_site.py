"""A whole AUI file, checked and compiled."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from tinypane.languages.aui._actions import Actions
from tinypane.languages.aui._attributes import Attributes
from tinypane.languages.aui._bench import Bench
from tinypane.languages.aui._geometry import one_line
from tinypane.languages.aui._handlers import Handlers
from tinypane.languages.aui._submission import Submission
from tinypane.languages.aui._syntax import Description, PageSyntax, Value
from tinypane.source import Location, SourceError

# The command numbers above this are the renderer's.
MAX_COMMANDS = 16_000
# Variables and inputs are numbered in at most two bytes.
MAX_INDEX = 0xFFFF


class Contents(NamedTuple):
    """What makes one showing of a page differ from another on the same device. It is hashable."""

    variables: tuple[tuple[str, Value], ...]  # those that the page reads, as they were when it opened
    typed: tuple[tuple[str, str], ...] = ()  # by input


class Page:
    def __init__(self, description: Description, number: int, syntax: PageSyntax) -> None:
        self.name = syntax.name
        self.number = number
        self.components = syntax.components
        self.location = description.tokens.locate(syntax.own.place)
        self.attributes = Attributes(syntax, description.variables, description.tokens)
        self.handlers = Handlers(description, syntax)
        self._description = description

        # The index under which each input is sent. One with no variable gets an index after them all.
        self.indexes: dict[str, int] = {}
        indexes = {name: index for index, name in enumerate(description.variables, start=1)}
        self.last_index = len(indexes)
        for name, component in syntax.components.items():
            if name in self.attributes.bindings:
                self.indexes[name] = indexes[self.attributes.bindings[name]]
            elif component.kind == "Ixt":
                self.indexes[name] = self.last_index = self.last_index + 1

    def opening(self, variables: Mapping[str, Value]) -> Contents:
        return Contents(tuple((name, variables[name]) for name in self.attributes.variables_read))

    def locate(self, key: str) -> Location:
        return self._description.tokens.locate(self.attributes.place(key))

    def evaluate(self, width: int, height: int, contents: Contents) -> dict[str, Any]:
        """The attributes, where each input's `str` is what it holds now, and each `img` a whole path."""
        values = self.attributes.evaluate(width, height, dict(contents.variables))
        typed = dict(contents.typed)
        for name in self.indexes:
            key, limit = f"{name}.str", values[f"{name}.strLenMax"]
            if len(values[key]) > limit and key not in self.attributes.variable:
                raise SourceError(
                    f"str has {len(values[key])} characters, and strLenMax is {limit}", self.locate(key)
                )
            values[key] = one_line(typed.get(name, values[key])[:limit])
        for name in ("", *self.components):
            if values[f"{name}.img"]:
                values[f"{name}.img"] = self._image_path(f"{name}.img", values[f"{name}.img"])
        return values

    def _image_path(self, key: str, name: str) -> str:
        folder = Path(self.location.file).parent
        path = folder / name
        try:
            # A visitor may have typed the name.
            if key in self.attributes.variable and not path.resolve().is_relative_to(folder.resolve()):
                raise SourceError(
                    "an image that a variable names must lie in the service's folder", self.locate(key)
                )
            if path.is_file():
                return str(path)
        except (OSError, ValueError):
            pass
        raise SourceError(f"there is no image file {str(path)[:200]!r}", self.locate(key))


class Site:
    def __init__(self, description: Description) -> None:
        self.description = description
        self.pages = [Page(description, *numbered) for numbered in enumerate(description.pages)]
        self.page_named = {page.name: page for page in self.pages}
        last_index = max(page.last_index for page in self.pages)
        if last_index > MAX_INDEX or len(description.server.commands) > MAX_COMMANDS:
            message = f"the limits are {MAX_INDEX:,} variables and {MAX_COMMANDS:,} commands"
            raise SourceError(message, description.location)
        self.index_bytes = 1 if last_index < 256 else 2
        types = [type(value) for value in description.variables.values()]
        self.types: dict[int, type] = dict.fromkeys(range(1, last_index + 1), str) | dict(
            enumerate(types, start=1)
        )
        self.benches = {page.name: Bench(page.handlers, page.number, self.index_bytes) for page in self.pages}
        # Last, because it runs the author's code.
        self.actions = Actions(description)

    def command_in(self, submission: Submission) -> int | None:
        """Of several, the last counts; one that the file does not define does nothing."""
        last = next(
            (number for number in reversed(submission.commands) if number < MAX_COMMANDS), MAX_COMMANDS
        )
        return last if last < len(self.description.server.commands) else None
