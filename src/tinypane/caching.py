"""The caches that requests can fill. They belong to the process, and the server's settings size them."""

from __future__ import annotations

from _thread import allocate_lock
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from typing import Any, Generic, NamedTuple, ParamSpec, Protocol, TypeVar
from weakref import WeakSet

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Item = TypeVar("Item")


class Limits(NamedTuple):
    page_cache_bytes: int = 16 * 2**20
    picture_cache_bytes: int = 32 * 2**20
    cached_profiles: int = 128  # kinds of device; a fleet has a handful, and browsers bring the rest
    cached_parts: int = 8192  # all of a Chinese text's glyphs, in about 10 MB
    cached_dialogues: int = 500


Sizing = Callable[[Limits], int]

_limits = Limits()
_functions: WeakSet[_Cached[..., Any]] = WeakSet()


def set_limits(limits: Limits) -> None:
    global _limits
    if limits != _limits:
        _limits = limits
        for function in _functions:
            function.resize()


class Shelf(Generic[Item]):
    """Forgets what was used longest ago, once the weights of all items pass its capacity."""

    def __init__(self, capacity: Sizing) -> None:
        self._capacity = capacity
        self._items: OrderedDict[Hashable, tuple[Item, int]] = OrderedDict()
        self._weight = 0
        self._lock = allocate_lock()

    def get(self, key: Hashable) -> Item | None:
        with self._lock:
            if found := self._items.get(key):
                self._items.move_to_end(key)
        return found[0] if found else None

    def take(self, key: Hashable) -> Item | None:
        with self._lock:
            item, weight = self._items.pop(key, (None, 0))
            self._weight -= weight
        return item

    def put(self, key: Hashable, item: Item, weight: int) -> Item:
        with self._lock:
            self._weight += weight - self._items.pop(key, (None, 0))[1]
            self._items[key] = item, weight
            while self._weight > self._capacity(_limits):
                self._weight -= self._items.popitem(last=False)[1][1]
        return item


class _Cached(Generic[Arguments, Result]):
    def __init__(self, entries: Sizing, function: Callable[Arguments, Result]) -> None:
        self._entries = entries
        self._function = function
        self.resize()
        _functions.add(self)

    def resize(self) -> None:
        self._cached: Callable[..., Result] = lru_cache(self._entries(_limits))(self._function)

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        return self._cached(*arguments, **keywords)


class _Decorator(Protocol):
    def __call__(self, function: Callable[Arguments, Result], /) -> Callable[Arguments, Result]: ...


def profile_cache(entries_each: int) -> _Decorator:
    """Like `lru_cache`, for keys that hold a profile. A client can invent those without end."""
    return partial(_Cached, lambda limits: entries_each * limits.cached_profiles)


def part_cache(weight: int = 1) -> _Decorator:
    """Like `lru_cache`, for small parts of pages. One of its entries counts as so many glyphs."""
    return partial(_Cached, lambda limits: limits.cached_parts // weight)
