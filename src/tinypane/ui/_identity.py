"""Telling whether a button on a page built now is the one that the visitor saw earlier.

The values that its action holds on to count, so "Delete" for one row never stands in for "Delete"
for another.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from enum import Enum
from functools import cached_property, partial
from types import BuiltinMethodType, CodeType, FunctionType, MethodType
from typing import Any
from zlib import crc32

from tinypane.ui._button import Button
from tinypane.ui._page import Page

# Enough for a row of a table; anything larger is a collection, which others may be changing.
MAX_PARTS = 24
MAX_DEPTH = 4
_LITERALS = (str, int, bytes, Enum)
_TEXTUAL = ("UUID", "Decimal", "date", "PosixPath", "WindowsPath")


def by_key(buttons: list[Button], page: Page) -> dict[int, Button]:
    """Each under a number that stays the same from one process to the next."""
    names = list(map(_Describer(page).button, buttons))
    if len(set(names)) < len(names):
        names = list(_told_apart(buttons, names, _Describer(page, is_thorough=True)))
    keyed: dict[int, Button] = {}
    for name, button in zip(names, buttons, strict=True):
        key = crc32(name.encode(errors="replace"))
        while key in keyed:
            key += 1
        keyed[key] = button
    return keyed


def _told_apart(buttons: list[Button], names: list[str], thorough: _Describer) -> Iterator[str]:
    """Twins are told apart by all that they hold, and failing that by their order."""
    counts = Counter(names)
    seen: dict[str, int] = {}
    for name, button in zip(names, buttons, strict=True):
        closer = thorough.button(button) if counts[name] > 1 else name
        earlier = seen[closer] = seen.get(closer, -1) + 1
        yield f"{closer} {earlier}" if earlier else closer


class _Describer:
    """A thorough one also counts what may drift between two builds of a page, as clocks do."""

    def __init__(self, page: Page, is_thorough: bool = False) -> None:
        self._page = page
        self._is_thorough = is_thorough

    def button(self, button: Button) -> str:
        if button.do is None and button.go is not None:
            return self._describe(button.go, 0)
        return f"{button.label} {self._describe(button.do, 0)} {self._describe(button.go, 0)}"

    def _describe(self, value: Any, depth: int) -> str:
        kind = type(value)
        if value is None or isinstance(value, _LITERALS):
            return repr(value)
        if value is self._page.context or depth > MAX_DEPTH:  # the state changes as the visitor types
            return ""
        if kind is FunctionType:
            if not (
                value.__closure__
                or value.__defaults__
                or value.__kwdefaults__
                or value.__name__ == "<lambda>"
            ):
                return f"function({value.__qualname__!r},None)"  # as below, for the commonest case
        elif hasattr(kind, "identity"):
            return str(value.identity)
        return f"{kind.__name__}({','.join(self._describe(part, depth + 1) for part in self._parts(value))})"

    def _parts(self, value: Any) -> list[Any]:
        if isinstance(value, FunctionType):
            code = value.__code__ if value.__name__ == "<lambda>" else None
            defaults = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
            return [value.__qualname__, code, *defaults, *_enclosed(value).values()]
        if isinstance(value, CodeType):
            return [value.co_code, *value.co_names, *value.co_consts]
        if isinstance(value, MethodType | BuiltinMethodType):
            return [value.__name__, value.__self__]
        if isinstance(value, partial):
            return [value.func, *value.args, *value.keywords.values()]
        if isinstance(value, tuple):
            return list(value[:MAX_PARTS])
        if type(value).__name__ in _TEXTUAL:
            return [str(value)]
        if name := self._shared.get(id(value)):
            return [name, getattr(value, "id", None)]
        return self._contents(value)

    def _contents(self, value: Any) -> list[Any]:
        if isinstance(value, dict):
            return list(value.values()) if len(value) <= MAX_PARTS else []
        if hasattr(type(value), "__dataclass_fields__"):
            return [getattr(value, name, None) for name in value.__dataclass_fields__]
        if (key := getattr(value, "id", None)) is not None or not self._is_thorough:
            return [key]
        if isinstance(value, float) or hasattr(value, "isoformat"):
            return [str(value)]
        # A database's row has keys, and gives its cells when it is iterated.
        if isinstance(value, list) or (hasattr(value, "keys") and hasattr(value, "__len__")):
            return list(value) if len(value) <= MAX_PARTS else []
        return list(getattr(value, "__dict__", {}).values())[:MAX_PARTS]

    @cached_property
    def _shared(self) -> dict[int, str]:
        """The names of the objects that outlive the page, and that every session may be changing."""
        function = self._page.function
        named = {**getattr(function, "__globals__", {}), **_enclosed(function)}
        if isinstance(function, MethodType):
            named |= {"self": function.__self__, **getattr(function.__self__, "__dict__", {})}
        return {id(value): name for name, value in named.items()}


def _enclosed(function: Any) -> dict[str, Any]:
    held = {}
    for number, cell in enumerate(getattr(function, "__closure__", None) or ()):
        try:
            held[function.__code__.co_freevars[number]] = cell.cell_contents
        except ValueError:  # a variable that is not assigned yet
            continue
    return held
