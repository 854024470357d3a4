"""A session's state as JSON data, and back. Nothing in the data can make code run."""

from __future__ import annotations

import dataclasses
import sys
from collections import Counter, OrderedDict, deque
from collections.abc import Callable
from enum import Enum, Flag
from functools import lru_cache, reduce
from importlib import import_module
from math import isfinite
from operator import or_
from typing import Any, get_args, get_type_hints

MAX_DEPTH = 64  # also what stops a value that contains itself
TAG = "$"

# Types that are stored as text: the module of each, and the function that reads it back.
_TEXTUAL = {
    "date": ("datetime", "fromisoformat"),
    "time": ("datetime", "fromisoformat"),
    "datetime": ("datetime", "fromisoformat"),
    "Decimal": ("decimal", "__call__"),
    "UUID": ("uuid", "__call__"),
}
_COLLECTIONS: dict[str, Callable[[Any], Any]] = {
    "tuple": tuple,
    "set": set,
    "frozenset": frozenset,
    "dict": dict,
    "OrderedDict": OrderedDict,
    "Counter": lambda pairs: Counter(dict(pairs)),
    "deque": lambda parts: deque(*parts),
    "timedelta": lambda parts: import_module("datetime").timedelta(*parts),
}
_SCALARS = frozenset({str, int, bool, type(None)})
_set = object.__setattr__  # also on a frozen dataclass

STORABLE = "State holds text, numbers, dates, lists, dicts, sets, enums and dataclasses of these."


class Unstorable(TypeError):
    def __init__(self, what: str) -> None:
        self.what = what
        self.path = ""


class Outdated(Exception):
    """Stored data names a class or a member that the app no longer has."""


class StateCodec:
    def __init__(self, state_class: type | None) -> None:
        self._state_class = state_class
        self._classes: dict[str, type] | None = None

    def encode(self, value: Any, depth: int = 0) -> Any:
        kind = type(value)
        if kind in _SCALARS or (kind is float and isfinite(value)):
            return value
        if depth > MAX_DEPTH:
            raise Unstorable(f"a value nested more than {MAX_DEPTH} deep")
        name = kind.__name__
        if kind is list:
            return [self.encode(item, depth + 1) for item in value]
        if kind is dict and all(type(key) is str and key != TAG for key in value):
            return {key: self.encode(item, depth + 1) for key, item in value.items()}
        if (parts := _parts(value)) is not None:
            return {TAG: name, "is": self.encode(parts, depth)}
        if kind in (float, bytes):
            return {TAG: name, "is": value.hex()}
        if name in _TEXTUAL and kind.__module__ == _TEXTUAL[name][0]:
            return {TAG: name, "is": str(value)}
        if _is_record(kind):
            self._known()[kind.__qualname__] = kind
            held = (value.name or "") if isinstance(value, Enum) else self.encode_fields(value, depth + 1)
            return {TAG: "class", "module": kind.__module__, "name": kind.__qualname__, "is": held}
        raise Unstorable(f"a value of type {name}")

    def encode_fields(self, instance: Any, depth: int = 0) -> dict[str, Any]:
        encoded = {}
        for name in _field_names(instance.__class__):
            try:
                encoded[name] = self.encode(getattr(instance, name), depth)
            except Unstorable as error:
                error.path = name
                raise
        return encoded

    def decode(self, data: Any) -> Any:
        if type(data) is list:
            return [self.decode(item) for item in data]
        if type(data) is not dict:
            return data
        if TAG not in data:
            return {key: self.decode(item) for key, item in data.items()}
        tag, held = data[TAG], data["is"]
        if tag in _COLLECTIONS:
            return _COLLECTIONS[tag](self.decode(held))
        if tag in ("float", "bytes"):
            return float.fromhex(held) if tag == "float" else bytes.fromhex(held)
        if tag in _TEXTUAL:
            module, reader = _TEXTUAL[tag]
            return getattr(getattr(import_module(module), tag), reader)(held)
        # Only a module that the app has imported itself, and only a class that holds data.
        kind: Any = self._known().get(data["name"]) or getattr(
            sys.modules.get(data["module"]), data["name"], None
        )
        if not _is_record(kind) or issubclass(kind, Enum) != isinstance(held, str):
            raise Outdated
        if not issubclass(kind, Enum):
            return self.decode_fields(kind, held)
        names = [name for name in held.split("|") if name] if issubclass(kind, Flag) else [held]
        if not kind.__members__.keys() >= set(names):
            raise Outdated
        return reduce(or_, map(kind.__getitem__, names)) if names else kind(0)

    def decode_fields(self, kind: Any, data: dict[str, Any]) -> Any:
        """A field that is new, or can no longer be read, gets its default; one that is gone is dropped."""
        values = {}
        for name in _field_names(kind):
            if name in data:
                held = data[name]
                try:
                    values[name] = held if type(held) in _SCALARS else self.decode(held)
                except Outdated:
                    continue
        if issubclass(kind, tuple):
            defaults = {**dict.fromkeys(_field_names(kind)), **kind._field_defaults}
            return kind(**{**defaults, **values})
        # As copy and pickle do, skip __init__: __post_init__ has had its effect already.
        instance: object = object.__new__(kind)
        for field in _fields(kind):
            _set(instance, field.name, values[field.name] if field.name in values else _default(field))
        return instance

    def _known(self) -> dict[str, type]:
        """The dataclasses, named tuples and enums in the state's type hints and in its module."""
        if self._classes is None:
            self._classes = {}
            module = self._state_class and sys.modules.get(self._state_class.__module__)
            pending: list[Any] = [*(vars(module).values() if module else ()), self._state_class]
            while pending:
                kind = pending.pop()
                pending += get_args(kind)
                if _is_record(kind) and kind.__qualname__ not in self._classes:
                    self._classes[kind.__qualname__] = kind
                    pending += type_hints(kind).values()
        return self._classes


def _parts(value: Any) -> list[Any] | None:
    """What one of _COLLECTIONS is made from."""
    kind = type(value)
    if kind in (tuple, set, frozenset):
        return list(value)
    if kind in (dict, OrderedDict, Counter):
        return list(value.items())
    if kind is deque:
        return [list(value), value.maxlen]
    if (kind.__module__, kind.__name__) == ("datetime", "timedelta"):
        return [value.days, value.seconds, value.microseconds]
    return None


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (
        dataclasses.is_dataclass(kind)
        or issubclass(kind, Enum)
        or (issubclass(kind, tuple) and hasattr(kind, "_fields"))
    )


@lru_cache(maxsize=1024)
def _field_names(kind: Any) -> tuple[str, ...]:
    return tuple(kind._fields if issubclass(kind, tuple) else (field.name for field in _fields(kind)))


def type_hints(kind: type) -> dict[str, Any]:
    try:
        return get_type_hints(kind)
    except (NameError, TypeError):  # a name that only a type checker sees
        return {}


def _default(field: dataclasses.Field[Any]) -> Any:
    if field.default_factory is not dataclasses.MISSING:
        return field.default_factory()
    return None if field.default is dataclasses.MISSING else field.default


@lru_cache(maxsize=1024)
def _fields(kind: Any) -> tuple[dataclasses.Field[Any], ...]:
    return dataclasses.fields(kind)
