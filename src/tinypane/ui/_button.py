"""Controls that do something, or lead somewhere."""

from __future__ import annotations

from enum import Enum
from typing import Any

from tinypane.source import origin
from tinypane.ui._widget import Native


class Way(Enum):
    BACK = "back"


BACK = Way.BACK


class Button(Native):
    """Stores the page's inputs, calls `do`, and shows the page that it returns, or else `go`.

    While an input is not valid the button does nothing, unless `validate` is False. With `stay`
    it keeps the focus when its page is shown again, so that it can be pressed over and over.
    With `discard` it stores nothing that was entered, as Cancel should.
    """

    def __init__(
        self,
        label: object,
        *,
        go: Any = None,
        do: Any = None,
        primary: bool = True,
        stay: bool = False,
        validate: bool | None = None,
        discard: bool = False,
        disabled: bool = False,
    ) -> None:
        self.label = str(label)
        self.go = go
        self.do = do
        self.stay = stay
        self.primary = primary and (do is not None or go is not BACK)
        self.discard = discard
        self.validate = not discard and ((do is not None or go is not BACK) if validate is None else validate)
        self.disabled = disabled
        self.origin = origin()


class Link(Button):
    """Underlined words that lead to another page, whether or not the inputs are valid."""

    def __init__(self, label: object, go: Any = None, *, do: Any = None, disabled: bool = False) -> None:
        super().__init__(label, go=go, do=do, validate=do is not None, disabled=disabled)


class ServiceLink(Link):
    """Leaves for another service, on this server unless `host` names another."""

    def __init__(
        self, label: object, service: int, *, host: str | None = None, disabled: bool = False
    ) -> None:
        super().__init__(label, disabled=disabled)
        if not isinstance(service, int):
            raise TypeError(f"a ServiceLink takes the number of a service, not {service!r}")
        self.service = service
        self.host = host
