"""All that the machine remembers between replies, as JSON data."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NotRequired, TypedDict

VERSION = 1


class Loaded(TypedDict):
    text: str
    size: int  # the most bytes it may have; 0 is a sink


class Frame(TypedDict):
    node: str
    cache: dict[str, Loaded]


class Pending(TypedDict):
    """The rest of one node's code."""

    node: str
    next: int
    checksum: int


class Browsing(TypedDict):
    starts: list[list[int]]  # where each page up to this one begins
    next: NotRequired[list[int] | None]
    more: NotRequired[str | None]  # the browse selectors on the screen
    back: NotRequired[str | None]


class State(TypedDict):
    version: int
    frames: list[Frame]
    pending: list[Pending]
    flags: list[int]
    language: str | None
    data: dict[str, Any]
    mapped: list[str]
    menu: list[dict[str, Any]]  # the menu instructions run for this screen
    browsing: Browsing
    notices: list[str]  # ways to say one thing above the screen, the longest first
    farewell: str  # follows the template of the last screen


def first_page() -> Browsing:
    return {"starts": [[0, 0]]}


def new_state(flags: Iterable[int] = (), language: str | None = None) -> State:
    return {
        "version": VERSION,
        "frames": [],
        "pending": [],
        "flags": list(flags),
        "language": language,
        "data": {},
        "mapped": [],
        "menu": [],
        "browsing": first_page(),
        "notices": [],
        "farewell": "",
    }


def snapshot(state: State) -> State:
    """A copy that running the machine leaves alone, except for the functions' own data."""
    copy = state.copy()
    copy["frames"] = [{"node": frame["node"], "cache": dict(frame["cache"])} for frame in state["frames"]]
    copy["pending"] = [part.copy() for part in state["pending"]]
    return copy
