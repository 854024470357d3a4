"""The caches whose keys hold a profile. A client can invent those without end, so one limit sizes all."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Generic, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

DEFAULT_PROFILES = 128


class _Cached(Generic[Arguments, Result]):
    def __init__(self, function: Callable[Arguments, Result], entries_each: int) -> None:
        self._function = function
        self._entries_each = entries_each
        self.resize()

    def resize(self) -> None:
        self._cached: Callable[..., Result] = lru_cache(self._entries_each * _profiles)(self._function)

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        return self._cached(*arguments, **keywords)


_profiles = DEFAULT_PROFILES
_resizers: list[Callable[[], None]] = []


def profile_cache(
    entries_each: int,
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Like `lru_cache`, with room for this many entries for each profile."""

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        cached = _Cached(function, entries_each)
        _resizers.append(cached.resize)
        return cached

    return decorate


def set_cached_profiles(count: int) -> None:
    """For how many profiles this process keeps styles, routines and inputs. A change empties them."""
    global _profiles
    if count != _profiles:
        _profiles = count
        for resize in _resizers:
            resize()
