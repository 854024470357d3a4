"""A page, and whatever shows pages and acts on them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from tinypane.source import Location, SourceError
from tinypane.ui._button import Button
from tinypane.ui._input import Input
from tinypane.ui._keeping import Catalogue
from tinypane.ui._theme import Theme
from tinypane.ui._visitor import Visitor
from tinypane.ui._widget import Widget

if TYPE_CHECKING:
    from tinypane.ui._live import Live

Memory = dict[str, Any]
Recheck = Callable[[], Awaitable[bool]]  # builds a page again, and tells whether it is the same


class Page(NamedTuple):
    widgets: Sequence[Widget]
    values: Mapping[str, Any] = MappingProxyType({})  # of the inputs' fields
    name: str = "start"
    place: Any = None  # JSON data with which `Dialogue.revisit` finds this page again
    theme: Theme = Theme()
    context: Any = None  # for the dialogue's own use in `act`
    location: Location | None = None  # where it was written
    focus: str | None = None  # the field on which the page opens, if not on its first control
    fault: SourceError | None = None  # what this page reports, for the server's log
    function: Any = None  # that built it
    types: Mapping[str, tuple[type, ...]] = MappingProxyType({})  # that a field may hold, where declared


class Dialogue(ABC):
    """Pages of widgets for any device. `memory` is one session's JSON data, and starts empty."""

    title: str
    resume: float = 0  # for how many seconds a caller who was cut off is offered to carry on
    live: Live | None = None  # if it has values: a page that reads one in `show` is kept current

    @abstractmethod
    async def show(self, memory: Memory, visitor: Visitor) -> Page:
        """The current page. Called again before `act`, so it must give the same page twice."""

    @abstractmethod
    async def act(
        self, memory: Memory, visitor: Visitor, page: Page, values: Mapping[str, Any], button: Button
    ) -> str | None:
        """Take the changed fields' valid values and the pressed button; may return a notice.

        If this raises, it must leave `memory` as it was. Raise Invalid to refuse with a message.
        """

    def inspect(self, inputs: Mapping[str, Input], buttons: Mapping[int, Button]) -> None:  # noqa: B027
        """Raise SourceError if a page's controls name something that does not exist."""

    def revisit(self, memory: Memory, place: Any) -> None:  # noqa: B027
        """Go to a page that this session has seen, as the device's Back key asks."""

    def entrances(self) -> Mapping[str, Memory]:
        """For each page that can be shown without an action, the memory that shows it."""
        return {"start": {}}

    def destination(self, memory: Memory, button: Button) -> tuple[str, Memory] | None:
        """The name of the page to which a button leads with no action, and the memory that shows it."""
        return None

    def candidacy(self, memory: Memory, page: Page) -> str:
        """How long a device may keep the page just shown. Past a session only if it holds nothing of one."""
        return "session"

    def recheck(self, memory: Memory, visitor: Visitor, page: Page) -> Recheck | None:
        """For the page just shown, and for as long as `memory` stays the same. None if that is not known."""
        return None

    def catalogue(self) -> Catalogue:
        return Catalogue()

    def ahead(self, memory: Memory, buttons: Iterable[Button]) -> list[Memory]:
        """The memories that show the pages to prefetch, from a page with these buttons.

        Of a page with an empty name, only the pictures and routines are prefetched.
        """
        return []

    def translate(self, text: str, visitor: Visitor) -> str:
        """One of tinypane's own messages, in the visitor's language."""
        return text
