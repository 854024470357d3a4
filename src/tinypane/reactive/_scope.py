"""The owner of monitors and constraints, which end when it does."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeVar

from tinypane.reactive._observers import Constraint, Observer, Watcher, Wiring
from tinypane.reactive._solver import solve
from tinypane.reactive._value import Value, recording

T = TypeVar("T")

# Fixed values, or a function that says which they are just now.
Watched = Iterable[Value[Any]] | Callable[[], Wiring]


class Scope:
    """A write to a value runs its monitors, then solves the constraints that read it, then runs its triggers.

    A constraint's own write runs the target's monitors and triggers at once, before the next constraint.
    A closed scope installs nothing.
    """

    __slots__ = ("_cleanups", "_observers", "is_open")

    def __init__(self) -> None:
        self.is_open = True
        self._observers: list[Observer] = []
        self._cleanups: list[Callable[[], object]] = []

    def monitor(self, watched: Watched, action: Callable[[], object]) -> None:
        """Run the action after each write. While it runs, writes to any of the watched values are dropped."""
        self._install(Watcher(_as_wiring(watched), action, locks=True))

    def trigger(self, watched: Watched, action: Callable[[], object]) -> None:
        """Run the action after each write. It may write to the watched values, and then runs again."""
        self._install(Watcher(_as_wiring(watched), action, locks=False))

    def constrain(self, target: Value[T], sources: Iterable[Value[Any]], compute: Callable[[], T]) -> None:
        """Keep the target equal to `compute()`, from now on. A target's newest constraint covers the rest."""
        wiring = Wiring(tuple(sources), targets=(target,))
        self.constrain_wired(lambda: wiring, lambda: (compute(),))

    def constrain_wired(
        self, find_wiring: Callable[[], Wiring], compute: Callable[[], Sequence[Any] | None]
    ) -> None:
        """A constraint whose values may be redefined. `compute` gives a result for each target, or None."""
        constraint = Constraint(find_wiring, compute)
        self._install(constraint)
        solve([constraint])

    def derive(self, compute: Callable[[], T]) -> Value[T]:
        """A value that follows `compute()`, and depends on those that it last read with `get`."""
        derived: Value[Any] = Value(None)

        def compute_and_follow() -> tuple[T]:
            with recording() as reads:
                result = compute()
            wiring = Wiring(tuple(reads), targets=(derived,))
            if self.is_open and wiring != constraint.wiring:
                constraint.connect(wiring)
            return (result,)

        constraint = Constraint(lambda: Wiring(targets=(derived,)), compute_and_follow)
        self._install(constraint)
        solve([constraint])
        return derived

    def on_close(self, cleanup: Callable[[], object]) -> None:
        """Cleanups run last first. To nest scopes, pass the inner one's `close`."""
        if self.is_open:
            self._cleanups.append(cleanup)
        else:
            cleanup()

    def close(self) -> None:
        """Cancel everything. A constraint that this uncovers is evaluated at once."""
        self.is_open = False
        observers, self._observers = self._observers, []
        uncovered: list[Constraint] = []
        for observer in observers:
            observer.cancel()
            if isinstance(observer, Constraint):
                uncovered += observer.uncovered
                observer.uncovered.clear()
        while self._cleanups:
            self._cleanups.pop()()
        solve(uncovered)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _install(self, observer: Observer) -> None:
        if self.is_open:
            self._observers.append(observer)
            observer.rewire()


def _as_wiring(watched: Watched) -> Callable[[], Wiring]:
    if callable(watched):
        return watched
    wiring = Wiring(tuple(watched))
    return lambda: wiring
