"""All that the reception system knows of one session, as JSON data."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from tinypane.languages.tbol._runtime import (
    DEPTH,
    FRAME_KEYS,
    KEYS_PER_FRAME,
    Variables,
    partition_keys,
)
from tinypane.languages.tbol._system import SYS
from tinypane.languages.tbol.reception.objects import Catalogue, Field
from tinypane.source import Location, Problem, SourceError

STATE_FORMAT = 1

Task = list[Any]  # the name of a step of the station, and its arguments


@dataclass
class State:
    """`table` is the page processing table. An entry's place in it, from 1, is its slot: the number
    under which its partition variables are kept. Open windows are its last entries."""

    edition: list[int] = field(default_factory=list)
    variables: Variables = field(default_factory=dict)
    agenda: list[Task] = field(default_factory=list)
    page: str = ""
    table: list[dict[str, Any]] = field(default_factory=list)
    functions: dict[str, list[Any]] = field(default_factory=dict)  # status, slot and call, by number
    finder: list[Any] = field(default_factory=list)  # the system's own window, if one is open
    cursor: str | None = None
    unchecked: list[str] = field(default_factory=list)  # fields whose texts have yet to pass their check
    notice: str = ""
    menus: list[str] = field(default_factory=list)
    path: list[str] = field(default_factory=list)
    path_place: int = 0
    advertisements: list[str] = field(default_factory=list)
    advertised: int = 0
    replies: dict[str, list[Any]] = field(default_factory=dict)  # code and text, by message id
    messages_sent: int = 0
    line: str = ""  # what CONNECT dialled
    files: dict[str, list[Any]] = field(default_factory=dict)
    sound: list[int] = field(default_factory=lambda: [0, 0])
    wanted: list[str] = field(default_factory=list)  # objects that FETCH has asked for ahead
    collects: bool = False
    timers: dict[str, float] = field(default_factory=dict)
    shown_at: float = 0
    fault: dict[str, Any] | None = None
    is_over: bool = False

    @classmethod
    def load(cls, memory: dict[str, Any], catalogue: Catalogue) -> State | None:
        """A copy, or None if the session has not begun under this edition of the service."""
        if memory.get("edition") != [STATE_FORMAT, catalogue.edition]:
            return None
        values = json.loads(json.dumps(memory))
        return cls(**values | {"variables": {int(key): text for key, text in values["variables"].items()}})

    def save(self, memory: dict[str, Any]) -> None:
        memory.clear()
        memory.update(vars(self), variables={str(key): text for key, text in self.variables.items()})

    def put(self, key: int, text: object) -> None:
        self.variables[key] = str(text)
        if not self.variables[key]:
            del self.variables[key]

    def system(self, name: str) -> str:
        return self.variables.get(SYS[name], "")

    def tell(self, **values: object) -> None:
        """Sets the system's globals, by their names."""
        for name, value in values.items():
            self.put(SYS[name], value)

    def text(self, slot: int, number: int) -> str:
        return self.variables.get(partition_keys(slot)[number - 1], "")

    def set_text(self, slot: int, number: int, text: str) -> None:
        self.put(partition_keys(slot)[number - 1], text)

    def forget(self, keys: range) -> None:
        for key in [key for key in self.variables if key in keys]:
            del self.variables[key]

    @property
    def error(self) -> SourceError | None:
        """The fault, as the operator is to hear of it."""
        problems = self.fault["problems"] if self.fault else []
        found = [Problem(message, place and Location(*place), hint) for message, place, hint in problems]
        return SourceError.of(found) if found else None

    @property
    def depth(self) -> int:
        return ord(self.variables.get(DEPTH, "\0"))

    def unwind(self, depth: int) -> None:
        """Drops the frames of programs that will not go on."""
        self.forget(FRAME_KEYS[KEYS_PER_FRAME * (depth + 1) :])
        self.put(DEPTH, chr(depth) if depth else "")

    @property
    def window(self) -> dict[str, Any] | None:
        """The entry of the topmost one."""
        return self.table[-1] if self.table and "suspended" in self.table[-1] else None

    @property
    def slots(self) -> range:
        """Those that the visitor can use now."""
        return range(len(self.table) if self.window else 1, len(self.table) + 1)

    def fields(self, catalogue: Catalogue, slot: int) -> dict[int, Field]:
        """As the element has them, with what programs have changed and added."""
        entry = self.table[slot - 1]
        fields = dict(catalogue.elements[entry["element"]].fields)
        for number, settings in entry["fields"].items():
            fields[int(number)] = fields.get(int(number), Field(int(number)))._replace(**settings)
        return fields


def field_name(slot: int, number: int) -> str:
    return f"field_{slot}_{number}"
