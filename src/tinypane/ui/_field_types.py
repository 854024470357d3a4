"""What the state's annotations say that each field holds."""

from __future__ import annotations

from collections.abc import Iterator
from types import UnionType
from typing import Any, Union, get_args, get_origin

from tinypane.ui._state import type_hints


def field_types(state_class: type | None) -> dict[str, tuple[type, ...]]:
    """A field is left out if its annotation is more than a union of classes, or lets it hold anything."""
    hints = type_hints(state_class) if state_class else {}
    members = {name: tuple(_members(hint)) for name, hint in hints.items()}
    return {
        name: kinds
        for name, kinds in members.items()
        if all(isinstance(kind, type) and kind not in (object, Any) for kind in kinds)
    }


def _members(hint: Any) -> Iterator[Any]:
    if get_origin(hint) in (Union, UnionType):
        for member in get_args(hint):
            yield from _members(member)
    else:
        yield get_origin(hint) or hint
