"""A record of widgets, which equals later ones only if they would show and do the same.

It shares nothing that can change with the widgets, since an app may alter those in place.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from types import FunctionType
from typing import Any

from tinypane.ui._image import Image
from tinypane.ui._input import Input
from tinypane.ui._route import PageFunction
from tinypane.ui._widget import Widget

MAX_PARTS = 400  # which bounds a record's memory, at some 40 KB
_CONSTANTS = (str, bool, type(None), Enum, PageFunction)
_NUMBERS = (int, float)


class Incomparable(Exception):
    """What these widgets show may change while they stay equal, or there are too many."""


class _LikeWidget:
    __slots__ = ("attributes", "kind")

    def __init__(self, kind: type, attributes: dict[str, Any]) -> None:
        self.kind = kind
        self.attributes = attributes

    def __eq__(self, other: object) -> bool:
        return type(other) is self.kind and self.attributes == other.__dict__


class _Like:
    """Equals whatever gives the same under `view`."""

    __slots__ = ("seen", "view")

    def __init__(self, view: Callable[[Any], object], seen: object) -> None:
        self.view = view
        self.seen = seen

    def __eq__(self, other: object) -> bool:
        return self.seen == self.view(other)


class Recorder:
    def __init__(self) -> None:
        self.fields: list[str] = []  # of the inputs among all that it has recorded
        self._parts = 0

    def record(self, value: Any) -> Any:
        """Raises Incomparable."""
        self._parts += 1
        if self._parts > MAX_PARTS:
            raise Incomparable
        if isinstance(value, _CONSTANTS):
            return value
        if type(value) in _NUMBERS:
            return _Like(repr, repr(value))  # 1 equals 1.0, but reads otherwise
        if type(value) is list:
            return [*map(self.record, value)]
        if isinstance(value, tuple):
            return tuple(map(self.record, value))
        if type(value) is dict:
            return _Like(_items, self.record(_items(value)))
        if isinstance(value, Widget):
            return self._record_widget(value)
        raise Incomparable

    def _record_widget(self, widget: Widget) -> _LikeWidget:
        kind = type(widget)
        if kind is Image or not kind.__module__.startswith("tinypane.ui."):
            raise Incomparable  # a file can change, and a user's class can do anything
        if isinstance(widget, Input):
            self.fields.append(widget.field)
        return _LikeWidget(kind, {name: self._record_part(name, part) for name, part in vars(widget).items()})

    def _record_part(self, name: str, part: Any) -> Any:
        if name == "origin" or type(part) in _NUMBERS:  # a widget has made its own text of a number
            return part
        if name == "validate" and callable(part):
            return _Like(callable, True)
        if name == "do" and (code := _code(part)):
            is_made_anew = "<" in part.__qualname__  # as a lambda and a local function are
            return _Like(_code, code) if is_made_anew else part
        return self.record(part)


def _items(value: object) -> object:
    """In order, which equality of dicts ignores."""
    return type(value) is dict and [*value.items()]


def _code(action: object) -> object:
    """Of a function that holds on to no values."""
    if type(action) is FunctionType and not (
        action.__closure__ or action.__defaults__ or action.__kwdefaults__
    ):
        return action.__code__
    return None
