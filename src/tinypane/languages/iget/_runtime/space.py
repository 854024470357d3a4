"""The shared space and the channels: the dialogue's side, and the application's."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

from tinypane.languages.iget._runtime.exchange import from_python, to_python
from tinypane.languages.iget._runtime.faults import Fault, over_limit
from tinypane.languages.iget._runtime.memory import Life
from tinypane.languages.iget._runtime.types import INT, Type
from tinypane.reactive import Scope
from tinypane.source import suggestion

if TYPE_CHECKING:
    from tinypane.languages.iget._runtime.run import Run

# A kind of event, and a type or the name of a channel. An shdestroy precondition names neither.
Topic: TypeAlias = tuple[str, Type | str | None]
Receiver: TypeAlias = Callable[[Any, int | None, int], object]  # value, sharedid and transaction
Listener = TypeVar("Listener", bound=Callable[..., object])


class _Shared(NamedTuple):
    type: Type
    value: Any
    life: Life


class SharedSpace:
    """What the API statements and preconditions use."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._ids = count(1)
        self._receivers: dict[Topic, dict[Receiver, int]] = {}  # each with its place in the order
        self._order = count()
        self._waiting: deque[tuple[list[Topic], Any, int | None, int]] = deque()
        self.objects: dict[int, _Shared] = {}
        self.listeners: dict[Topic, list[Callable[..., object]]] = {}

    def subscribe(self, scope: Scope, topic: Topic, receiver: Receiver) -> None:
        receivers = self._receivers.setdefault(topic, {})
        receivers[receiver] = next(self._order)
        scope.on_close(lambda: receivers.pop(receiver))

    def create(self, type_: Type, value: Any, transaction: int, tell: bool = True) -> int:
        self._run.memory.reserve(type_.cells, life := Life())
        self.objects[key := next(self._ids)] = _Shared(type_, value, life)
        self._announce("shcreate", key, transaction, tell)
        return key

    def update(self, type_: Type, value: Any, key: int, transaction: int, tell: bool = True) -> None:
        self.objects[key] = self._find(key, type_)._replace(value=value)
        self._announce("shupdate", key, transaction, tell)

    def destroy(self, key: int, transaction: int, tell: bool = True) -> None:
        self._run.memory.end(self._find(key).life)
        self._announce("shdestroy", key, transaction, tell)
        del self.objects[key]

    def read(self, type_: Type, key: int | None) -> Any:
        return self._find(key, type_).value

    def send(self, channel: str, value: Any, transaction: int) -> None:
        """To the application if it listens on this channel, and otherwise back to the dialogue."""
        listeners = self.listeners.get(("message", channel), [])
        if not self._run.ask(lambda: bool(listeners)):
            self.deliver(channel, value, transaction)
        for listener in listeners:
            self._run.later(
                partial(listener, to_python(self._run.program.channels[channel], value), transaction)
            )

    def deliver(self, channel: str, value: Any, transaction: int) -> None:
        self._queue(
            [("message", channel), ("message", self._run.program.channels[channel])], value, None, transaction
        )

    def dispatch_one(self) -> bool:
        if not self._waiting:
            return False
        topics, value, key, transaction = self._waiting.popleft()
        tables = [self._receivers.get(topic, {}) for topic in topics]
        for _, receiver in sorted((place, each) for table in tables for each, place in table.items()):
            self._run.step()
            if any(receiver in table for table in tables):
                receiver(value, key, transaction)
        return True

    def _find(self, key: int | None, type_: Type | None = None) -> _Shared:
        if key is None or key not in self.objects:
            raise Fault("bad sharedid", "it is nil" if key is None else "there is no such shared object")
        found = self.objects[key]
        if type_ not in (None, found.type):
            raise Fault("bad sharedid", f"the shared object is of type {found.type}, and not {type_}")
        return found

    def _announce(self, kind: str, key: int, transaction: int, tell: bool) -> None:
        type_, value, _ = self.objects[key]
        self._queue([(kind, type_), (kind, None)], value, key, transaction)
        for listener in self.listeners.get((kind, type_), []) if tell else []:
            self._run.later(partial(listener, to_python(type_, value), key, transaction))

    def _queue(self, topics: list[Topic], value: Any, key: int | None, transaction: int) -> None:
        if len(self._waiting) >= self._run.limits.waiting:
            raise over_limit(f"more than {self._run.limits.waiting:,} messages and shared events are waiting")
        self._waiting.append((topics, value, key, transaction))


class Space:
    """The application's side of one dialogue. A wrong type, channel, id or value raises ValueError."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._shared = run.shared
        self._types = run.program.shared_types
        self._channels = run.program.channels
        run.actions.update(create=self._create, update=self._update, send=self._send)
        run.actions["destroy"] = lambda key, transaction: self._shared.destroy(key, transaction, tell=False)

    def create(self, type_name: str, value: Any, transaction: int = 0) -> int:
        """Put an object in the shared space, and give its id."""
        value = self._checked(_named(self._types, type_name, "shared type"), value)
        key: int = self._run.perform("create", type_name, value, self._checked(INT, transaction))
        return key

    def read(self, key: int) -> Any:
        found = self._object(key)
        return to_python(found.type, found.value)

    def update(self, key: int, value: Any, transaction: int = 0) -> None:
        """The fields that a dict leaves out keep their values."""
        if isinstance(value, Mapping) and isinstance(old := self.read(key), dict):
            value = {**old, **value}
        value = self._checked(self._object(key).type, value)
        self._run.perform("update", key, value, self._checked(INT, transaction))

    def destroy(self, key: int, transaction: int = 0) -> None:
        self._object(key)
        self._run.perform("destroy", key, self._checked(INT, transaction))

    def ids(self, type_name: str) -> list[int]:
        type_ = _named(self._types, type_name, "shared type")
        with self._run.lock:
            return [key for key, found in self._shared.objects.items() if found.type == type_]

    def send(self, channel: str, value: Any, transaction: int = 0) -> None:
        value = self._checked(_named(self._channels, channel, "channel"), value)
        self._run.perform("send", channel, value, self._checked(INT, transaction))

    def on_message(self, channel: str) -> Callable[[Listener], Listener]:
        """Decorates a function of the value and the transaction."""
        _named(self._channels, channel, "channel")
        return self._listen(("message", channel))

    def on_create(self, type_name: str) -> Callable[[Listener], Listener]:
        """Decorates a function of the value, the id and the transaction. It hears only the dialogue."""
        return self._listen(("shcreate", _named(self._types, type_name, "shared type")))

    def on_update(self, type_name: str) -> Callable[[Listener], Listener]:
        return self._listen(("shupdate", _named(self._types, type_name, "shared type")))

    def on_destroy(self, type_name: str) -> Callable[[Listener], Listener]:
        return self._listen(("shdestroy", _named(self._types, type_name, "shared type")))

    def _listen(self, topic: Topic) -> Callable[[Listener], Listener]:
        def add(listener: Listener) -> Listener:
            self._shared.listeners.setdefault(topic, []).append(listener)
            return listener

        return add

    def _object(self, key: int) -> _Shared:
        if key not in self._shared.objects:
            raise ValueError(f"there is no shared object with the id {key!r}")
        return self._shared.objects[key]

    def _checked(self, type_: Type, value: Any) -> Any:
        return to_python(type_, from_python(type_, value, self._run))

    def _create(self, type_name: str, value: Any, transaction: int) -> int:
        type_ = self._types[type_name]
        return self._shared.create(type_, from_python(type_, value, self._run), transaction, tell=False)

    def _update(self, key: int, value: Any, transaction: int) -> None:
        type_ = self._shared.objects[key].type
        self._shared.update(type_, from_python(type_, value, self._run), key, transaction, tell=False)

    def _send(self, channel: str, value: Any, transaction: int) -> None:
        self._shared.deliver(channel, from_python(self._channels[channel], value, self._run), transaction)


def _named(table: Mapping[str, Type], name: str, what: str) -> Type:
    if name not in table:
        raise ValueError(f"the program has no {what} {name!r}. {suggestion(str(name), table)}".strip())
    return table[name]
