"""The one interface between the server and everything that it can serve."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from tinypane.render import Opened
from tinypane.source import Problem, SourceError
from tinypane.ui import Visitor
from tinypane.ui.parts import Catalogue, Recheck, Sheet
from tinypane.wire.profile import Phone, Profile

if TYPE_CHECKING:
    from tinypane.services.live import Watch
    from tinypane.ui.live import Live

# All that a service remembers of one visitor, as JSON data. It starts empty and is changed in
# place. The server holds the session's lock during a request and commits it before replying.
Session = dict[str, Any]


class PageRequest(NamedTuple):
    profile: Profile
    visitor: Visitor
    host: str  # what the page calls its server
    page: int = 0
    subpage: int = 0
    data: bytes = b""


class PageReply(NamedTuple):
    packet: bytes
    entry: int  # the address at which to start
    number: int = 0  # which of the page's packets this is
    fault: SourceError | None = None  # what went wrong in the user's code, if this page reports that
    shown: Opened | None = None  # how it was laid out, for test drivers and object stores
    name: str = ""  # of the page
    candidacy: str = "session"  # how long a device may keep it
    watch: Watch | None = None  # of a page that read a live value
    sheet: Sheet | None = None  # what it shows, if that is a dialogue's page


class TextRequest(NamedTuple):
    phone: Phone
    visitor: Visitor
    reply: str | None = None  # None asks for the current screen


class TextReply(NamedTuple):
    text: str
    ends: bool = False
    asks_secret: bool = False  # the next reply must reach no log
    fault: SourceError | None = None
    question: str | None = None  # the label of the input that is being asked for
    choices: Mapping[str, str] = MappingProxyType({})  # labels by selector, on any page of this screen
    groups: Mapping[str, str] = MappingProxyType({})  # for the options of a Choice, its label
    keys: Mapping[str, str] = MappingProxyType({})  # the selectors of "more", "back", "skip" and "edit"
    is_refusal: bool = False  # the reply was not understood


class MalformedData(Exception):
    """A request's data is not in the form that its page sends."""


class Service(ABC):
    title: str
    number: int | None = None  # if the source names one
    resume: float = 0  # for how many seconds a caller who was cut off is offered to carry on
    live: Live | None = None  # its shared values and its tasks

    def translate(self, text: str, session: Session) -> str:
        """One of the server's own messages, in the session's language."""
        return text

    def catalogue(self) -> Catalogue:
        """The control object, against which a device's kept pages are checked."""
        return Catalogue()

    def leads_on(self, session: Session, reply: PageReply) -> bool:
        """Whether `ahead` has anything to offer after this reply."""
        return False

    def recheck(self, session: Session, request: PageRequest, reply: PageReply) -> Recheck | None:
        """For a request that left its session as it was: tells whether it would get this reply again."""
        return None

    async def ahead(self, session: Session, request: PageRequest) -> list[PageReply]:
        """The pages that the device may want next. Runs no action, and leaves the session as it is."""
        return []

    @abstractmethod
    async def page(self, session: Session, request: PageRequest) -> PageReply:
        """Answer a device with pixels. A request that is sent again runs no action twice."""

    @abstractmethod
    async def text(self, session: Session, request: TextRequest) -> TextReply:
        """Answer a phone. Each call is a new reply: telling repeats apart is the gateway's job."""

    @abstractmethod
    async def build(self, profile: Profile, host: str) -> dict[str, Sequence[bytes]]:
        """The packets of every page that can be shown without running an action, by page name."""

    @abstractmethod
    async def check(self, device: Profile | Phone) -> list[Problem]:
        """What is wrong, or will not fit this device."""
