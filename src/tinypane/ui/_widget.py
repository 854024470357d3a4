"""What all widgets share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from types import FunctionType
from typing import Literal, Self, TypeAlias, TypeVar

# Deeper than any screen can show, and far below Python's own limit.
MAX_NESTING = 32

Align: TypeAlias = Literal["left", "center", "right"]
Content: TypeAlias = "Widget | str | bool | Iterable[Content] | None"
Plain = TypeVar("Plain")


def shallow_copy(original: Plain) -> Plain:
    """Of an object with no slots, in a quarter of the time that `copy.copy` takes."""
    twin = object.__new__(type(original))
    twin.__dict__ = original.__dict__.copy()
    return twin


class Widget:
    """One thing on a page. To add your own, subclass this and write `compose`."""

    disabled = False

    def compose(self) -> Content:
        """The widgets of which this one is made."""
        raise TypeError(f"{type(self).__name__} needs a compose() method that returns its widgets")


class Native(Widget):
    """A widget that renderers know by its class."""

    def fallback(self) -> Sequence[Widget]:
        """What a device shows if it cannot show this."""
        return ()

    def changed(self, **attributes: object) -> Self:
        """A copy: an app may share one widget among all its sessions."""
        twin = shallow_copy(self)
        vars(twin).update(attributes)
        return twin


def flatten(content: Content, depth: int = 0) -> Iterator[Widget]:
    """The widgets in nested lists. None and False are left out, so `condition and widget` works."""
    if isinstance(content, Widget):
        yield content
    elif isinstance(content, str):
        from tinypane.ui._text import Text

        if content:
            yield Text(content)
    elif type(content) is list or (isinstance(content, Iterable) and not isinstance(content, bytes | dict)):
        if depth > MAX_NESTING:
            raise ValueError(f"widgets are nested more than {MAX_NESTING} deep")
        for item in content:
            if isinstance(item, Widget):
                yield item
            else:
                yield from flatten(item, depth + 1)
    elif content:
        found = type(content).__name__
        if isinstance(content, type | FunctionType):
            found = f"{content.__name__}, which needs its ()"
        raise TypeError(f"expected a widget, such as ui.Text(...), but found {found}")


def words(text: object) -> str:
    """A title, caption or unit, which None leaves out."""
    return "" if text is None else str(text)


def one_of(name: str, value: str, allowed: Sequence[str]) -> None:
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
