"""Telling whether a button on a page built now is the one that the visitor saw earlier."""

from __future__ import annotations

from enum import Enum
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any

from tinypane.ui._button import Button

# Enough for a row of a table; anything larger is a collection, which others may be changing.
MAX_PARTS = 24
MAX_DEPTH = 4
_LITERALS = (str, int, bytes, Enum)


def button_identity(button: Button, ignored: object) -> str:
    """What a button does, in words that stay the same from one process to the next.

    The values that its action holds on to count, so "Delete" for one row never stands in for
    "Delete" for another. `ignored` is the state, which changes as the visitor types.
    """
    if button.do is None and button.go is not None:
        return _describe(button.go, ignored, 0)
    return f"{button.label} {_describe(button.do, ignored, 0)} {_describe(button.go, ignored, 0)}"


def _describe(value: Any, ignored: object, depth: int) -> str:
    if value is None or isinstance(value, _LITERALS):
        return repr(value)
    if value is ignored or depth > MAX_DEPTH:
        return ""
    if type(value) is FunctionType:
        if not (
            value.__closure__ or value.__defaults__ or value.__kwdefaults__ or value.__name__ == "<lambda>"
        ):
            return f"function({value.__qualname__!r},None)"  # as below, for the commonest case
    elif hasattr(type(value), "identity"):
        return str(value.identity)
    return (
        f"{type(value).__name__}({','.join(_describe(part, ignored, depth + 1) for part in _parts(value))})"
    )


def _parts(value: Any) -> list[Any]:
    if isinstance(value, FunctionType):
        held = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
        for cell in value.__closure__ or ():
            try:
                held.append(cell.cell_contents)
            except ValueError:  # a variable that is not assigned yet
                continue
        return [value.__qualname__, value.__code__ if value.__name__ == "<lambda>" else None, *held]
    if isinstance(value, CodeType):
        return [value.co_code, *value.co_names, *value.co_consts]
    if isinstance(value, MethodType):
        return [value.__name__, value.__self__]
    if isinstance(value, partial):
        return [value.func, *value.args, *value.keywords.values()]
    if isinstance(value, tuple):
        return list(value[:MAX_PARTS])
    if isinstance(value, dict):
        return list(value.values()) if len(value) <= MAX_PARTS else []
    if hasattr(type(value), "__dataclass_fields__"):
        return [getattr(value, name, None) for name in value.__dataclass_fields__]
    if type(value).__name__ in ("UUID", "Decimal", "date", "PosixPath", "WindowsPath"):
        return [str(value)]
    # Floats and clocks drift between two builds of one page; of other objects, only a key is stable.
    return [getattr(value, "id", None)]
