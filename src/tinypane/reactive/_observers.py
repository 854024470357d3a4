"""What can hang on a value: monitors, triggers and constraints.

Dictionaries with no values serve as sets that keep the order of installation.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from tinypane.reactive._value import Value

# Orders changes of wiring against the making of plans.
clock = count(1)


class Wiring(NamedTuple):
    """Which values an observer stands on just now, as for `a[i] := *p`."""

    sources: Sequence[Value[Any]] = ()  # a write to one of these runs the observer
    selectors: Sequence[Value[Any]] = ()  # a write to one of these makes it ask for its wiring again
    targets: Sequence[Value[Any]] = ()  # what a constraint writes


class Links:
    """All that hangs on one value."""

    __slots__ = ("monitors", "readers", "selected", "triggers", "writers")

    def __init__(self) -> None:
        self.monitors: dict[Watcher, None] = {}
        self.triggers: dict[Watcher, None] = {}
        self.selected: dict[Observer, None] = {}
        self.readers: dict[Constraint, bool] = {}  # False if the value only selects the target
        self.writers: list[Constraint] = []  # a stack, whose top is active

    def is_locked(self) -> bool:
        return bool(self.monitors) and any(monitor.is_running for monitor in self.monitors)

    def is_bound(self) -> bool:
        return bool(self.writers) and not any(
            is_source and reader.is_active() for reader, is_source in self.readers.items()
        )

    def is_being_read(self) -> bool:
        """Whether a write now is a side effect of a constraint on its own source."""
        return any(is_source and reader.is_computing for reader, is_source in self.readers.items())

    def is_spreading(self) -> bool:
        """Whether a constraint is passing this value on, so that an equal write is only its echo."""
        return any(is_source and reader.writes_under_way for reader, is_source in self.readers.items())

    def active_readers(self) -> list[Constraint]:
        return [reader for reader in self.readers if reader.is_active()]

    def redefine(self) -> None:
        for observer in tuple(self.selected):
            observer.rewire()

    def run_monitors(self) -> None:
        for monitor in tuple(self.monitors):
            if monitor in self.monitors:
                monitor.run()

    def run_triggers(self) -> None:
        for trigger in tuple(self.triggers):
            if trigger in self.triggers:
                trigger.run()


def links_of(value: Value[Any]) -> Links:
    if value.links is None:
        value.links = Links()
    return value.links


def _leaving(old: Iterable[Value[Any]], new: Iterable[Value[Any]]) -> list[Links]:
    staying = set(new)
    return [links_of(value) for value in dict.fromkeys(old) if value not in staying]


class Observer:
    __slots__ = ("find_wiring", "is_asking", "is_cancelled", "wiring")

    def __init__(self, find_wiring: Callable[[], Wiring]) -> None:
        self.find_wiring = find_wiring
        self.wiring = Wiring()
        self.is_asking = False  # finding the wiring may itself write to a selector
        self.is_cancelled = False

    def rewire(self) -> None:
        if self.is_asking:
            return
        self.is_asking = True
        try:
            wiring = self.find_wiring()
        finally:
            self.is_asking = False
        if wiring != self.wiring and not self.is_cancelled:
            self.connect(wiring)

    def cancel(self) -> None:
        self.is_cancelled = True
        self.connect(Wiring())

    def connect(self, wiring: Wiring) -> None:
        for links in _leaving(self.wiring.selectors, wiring.selectors):
            del links.selected[self]
        for value in wiring.selectors:
            links_of(value).selected[self] = None
        self.wiring = wiring


class Watcher(Observer):
    """A monitor or a trigger: an action that follows each write to a source."""

    __slots__ = ("action", "is_running", "locks")

    def __init__(self, find_wiring: Callable[[], Wiring], action: Callable[[], object], locks: bool) -> None:
        super().__init__(find_wiring)
        self.action = action
        self.locks = locks
        self.is_running = False

    def _table(self, links: Links) -> dict[Watcher, None]:
        return links.monitors if self.locks else links.triggers

    def connect(self, wiring: Wiring) -> None:
        for links in _leaving(self.wiring.sources, wiring.sources):
            del self._table(links)[self]
        for value in wiring.sources:
            self._table(links_of(value))[self] = None
        super().connect(wiring)

    def run(self) -> None:
        self.is_running = True
        try:
            self.action()
        finally:
            self.is_running = False


class Constraint(Observer):
    """Keeps its targets equal to the results of `compute`, one for each. None writes nothing."""

    __slots__ = ("compute", "is_computing", "is_stale", "uncovered", "wired_at", "writes_under_way")

    def __init__(
        self, find_wiring: Callable[[], Wiring], compute: Callable[[], Sequence[Any] | None]
    ) -> None:
        super().__init__(find_wiring)
        self.compute = compute
        self.is_computing = False
        self.is_stale = False  # it wrote to one of its own selectors while computing
        self.writes_under_way = 0
        self.wired_at = 0
        self.uncovered: list[Constraint] = []  # those that became active when this one left a target

    def is_active(self) -> bool:
        """Whether it is on top of the stack of any target, or has left one that now needs a value."""
        for target in self.wiring.targets:
            if links_of(target).writers[-1] is self:
                return True
        return bool(self.uncovered)

    def successors(self) -> list[Constraint]:
        found = dict.fromkeys(self.uncovered)
        for target in self.wiring.targets:
            links = links_of(target)
            if links.writers[-1] is self:
                found.update(dict.fromkeys(links.active_readers()))
        return list(found)

    def rewire(self) -> None:
        self.is_stale = self.is_computing
        if not self.is_stale:
            super().rewire()

    def connect(self, wiring: Wiring) -> None:
        old = self.wiring
        for links in _leaving([*old.sources, *old.selectors], [*wiring.sources, *wiring.selectors]):
            del links.readers[self]
        for value in wiring.selectors:
            links_of(value).readers[self] = False
        for value in wiring.sources:
            links_of(value).readers[self] = True
        for links in _leaving(old.targets, wiring.targets):
            if links.writers[-1] is self:
                links.writers.pop()
                self.uncovered += links.writers[-1:]
            else:
                links.writers.remove(self)
        for links in _leaving(wiring.targets, old.targets):
            links.writers.append(self)
        self.wired_at = next(clock)
        super().connect(wiring)

    def evaluate(self) -> None:
        targets = self.wiring.targets
        if self.is_computing or not targets or not self.is_active():
            return
        self.is_computing = True
        try:
            results = self.compute()
        finally:
            self.is_computing = False
        if results is None:
            return
        self.writes_under_way += 1
        try:
            for target, result in zip(targets, results, strict=True):
                links = links_of(target)
                if links.writers and links.writers[-1] is self and not links.is_locked():
                    target.current = result
                    links.redefine()
                    links.run_monitors()
                    links.run_triggers()
        finally:
            self.writes_under_way -= 1
