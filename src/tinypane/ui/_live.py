"""Values that all sessions share, and the tasks that keep them current."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from threading import RLock
from types import TracebackType
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from tinypane.reactive import Scope, Value
from tinypane.source import USER_FAULTS, SourceError, caller
from tinypane.ui._state import Outdated, StateCodec, Unstorable

if TYPE_CHECKING:
    from tinypane.ui._broker import Broker

T = TypeVar("T")

MAX_VALUE_BYTES = 256 * 1024  # each change goes to every worker
STORABLE = "A value holds text, numbers, dates, lists, dicts, sets, enums and dataclasses of these."

# The reactive core belongs to one thread at a time, and a derived value may span apps.
lock = RLock()
_revision = 0


class _Readable(ABC, Generic[T]):
    """Where a text or a truth is wanted, it stands for what it holds."""

    @abstractmethod
    def get(self) -> T: ...

    def __str__(self) -> str:
        return str(self.get())

    def __repr__(self) -> str:
        return "<a live value, which needs .get()>"

    def __format__(self, form: str) -> str:
        return format(self.get(), form)

    def __bool__(self) -> bool:
        return bool(self.get())


class LiveValue(_Readable[T]):
    """One value for all sessions, workers and machines. A page that reads it is kept current."""

    def __init__(self, live: Live, name: str, default: T) -> None:
        self.name = name
        self.default = default
        self._live = live
        self.cell = Value(self._encode(default))  # as text, so that no two callers share a list

    def get(self) -> T:
        value: T = self._live.codec.decode(json.loads(self.cell.get()))
        return value

    def set(self, value: T) -> None:
        """Safe from any thread. Of two writes at the same time, the later one wins everywhere."""
        text = self._encode(value)
        with lock:
            self._hold(text)
            if not self._live.listeners:
                self._live.unsaved.add(self.name)
            for listener in self._live.listeners:
                listener(self)

    def restore(self, text: str) -> None:
        """Take what the store holds, unless this version of the app cannot read it."""
        try:
            self._live.codec.decode(json.loads(text))
        except (Outdated, ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
            return
        with lock:
            self._hold(text)

    def _hold(self, text: str) -> None:
        global _revision
        if text != self.cell.current:
            _revision += 1
            self.cell.set(text)

    def _encode(self, value: T) -> str:
        try:
            text = json.dumps(self._live.codec.encode(value), separators=(",", ":"))
        except Unstorable as error:
            message = f"the value {self.name!r} cannot hold {error.what}"
            raise SourceError(message, caller(), STORABLE) from None
        if len(text) > MAX_VALUE_BYTES:
            message = f"the value {self.name!r} takes {len(text):,} bytes; the limit is {MAX_VALUE_BYTES:,}"
            raise SourceError(message, caller(), "Keep large data in your own database.")
        return text


class _Failure(NamedTuple):
    error: BaseException
    traceback: TracebackType | None


class Derived(_Readable[T]):
    """Computed again, once, whenever a value that it read changes."""

    def __init__(self, compute: Callable[[], T]) -> None:
        def guarded() -> T | _Failure:
            try:
                return compute()
            except USER_FAULTS as error:  # it is the readers' to see, and must not fail the writer
                return _Failure(error, error.__traceback__)

        with lock:
            self.cell = Scope().derive(guarded)

    def get(self) -> T:
        result = self.cell.get()
        if isinstance(result, _Failure):
            raise result.error.with_traceback(result.traceback)
        return result


class Task(NamedTuple):
    name: str
    seconds: float
    function: Callable[[], object]


class Live:
    """What a dialogue has beside its pages. A server shares its values, and runs its tasks and brokers."""

    def __init__(self, title: str, codec: StateCodec | None = None) -> None:
        self.title = title  # under which the store keeps it
        self.codec = codec or StateCodec(None)
        self.values: dict[str, LiveValue[Any]] = {}
        self.tasks: list[Task] = []
        self.brokers: list[Broker] = []
        self.listeners: list[Callable[[LiveValue[Any]], object]] = []  # told of each `set`
        self.unsaved: set[str] = set()  # the values that were set while no server ran
        self._undeclared: dict[str, str] = {}

    def value(self, name: str, default: T) -> LiveValue[T]:
        if not isinstance(name, str):
            raise SourceError("a value's name is a text", caller(), 'Write: app.value("name", default)')
        with lock:
            if name not in self.values:
                self.values[name] = LiveValue(self, name, default)
                if name in self._undeclared:
                    self.values[name].restore(self._undeclared.pop(name))
            return self.values[name]

    def restore(self, name: str, text: str) -> None:
        with lock:
            if name in self.values:
                self.values[name].restore(text)
            else:
                self._undeclared[name] = text

    def add_task(self, seconds: float, function: Callable[[], object]) -> None:
        name = getattr(function, "__name__", "task")
        twins = sum(task.name.partition("#")[0] == name for task in self.tasks)
        self.tasks.append(Task(f"{name}#{twins + 1}" if twins else name, seconds, function))


def revision() -> int:
    """A number that changes whenever any value does."""
    return _revision


def follow(cells: Iterable[Value[Any]], action: Callable[[], object]) -> Callable[[], None]:
    """Call the action after each change, on the writer's thread. Returns the function that ends this."""
    scope = Scope()
    with lock:
        scope.trigger(cells, action)

    def end() -> None:
        with lock:
            scope.close()

    return end
