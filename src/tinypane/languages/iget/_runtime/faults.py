"""The ways in which a program stops, and the limits that it runs under."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import NamedTuple


class Limits(NamedTuple):
    depth: int  # calls, monitors, methods and agent creations inside one another
    agents: int  # alive at once
    cells: int  # basic elements in arrays, structures, `new` memory and shared objects
    string: int  # characters
    strings: int  # characters in all of them
    waiting: int  # events in the queues
    events: int  # handled for one input
    seconds: float | None  # of processor time for one input


# A program that has a process to itself is stopped only before it exhausts the machine.
ALONE = Limits(
    depth=20_000,
    agents=200_000,
    cells=5_000_000,
    string=2**24,
    strings=2**29,
    waiting=500_000,
    events=500_000,
    seconds=None,
)
# A session shares its worker. These are still far above what a screen's dialogue needs.
SESSION = Limits(
    depth=1_000,
    agents=2_000,
    cells=50_000,
    string=10_000,
    strings=2_000_000,
    waiting=2_000,
    events=20_000,
    seconds=2,
)


class Fault(BaseException):
    """A named run-time error. Like Terminated, it passes through a hook's `except Exception`."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(f"{name}: {cause}")


class Unreachable(Fault):
    """An lvalue names no variable just now."""


class Nil(Unreachable):
    """A pointer or reference is nil."""


class Terminated(BaseException):
    """The `terminate` statement."""


def over_limit(what: str) -> Fault:
    return Fault("limit reached", what)


_lock = Lock()
_wanted: list[int] = []  # the interpreter's own limit, and then one for each block below that is running


@contextmanager
def room_for(frames: int) -> Iterator[None]:
    """Raise Python's recursion limit, which all threads share, for as long as any of them needs it."""
    with _lock:
        if not _wanted:
            _wanted.append(sys.getrecursionlimit())
        limit = _wanted[0] + frames
        _wanted.append(limit)
        sys.setrecursionlimit(max(_wanted))
    try:
        yield
    finally:
        with _lock:
            _wanted.remove(limit)
            sys.setrecursionlimit(max(_wanted))
            if len(_wanted) == 1:
                _wanted.clear()
