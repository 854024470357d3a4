"""The objects of which a service is made."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeAlias

from tinypane.languages.tbol._compiler import Compiled
from tinypane.languages.tbol._execution import Images
from tinypane.languages.tbol._system import Function
from tinypane.source import Location, SourceError

AD_SLOT = "ADSLOT"
INPUT_WIDTH = 40  # unless the field has its own
MAX_WIDTH, MAX_HEIGHT = 255, 25  # of a field, in characters and lines

COMMANDS = {
    "Next": Function.NEXT,
    "Back": Function.BACK,
    "Path": Function.PATH,
    "Menu": Function.PREVIOUS_MENU,
    "Action": Function.ACTION,
    "Jump": Function.JUMP,
    "Help": Function.HELP,
    "Exit": Function.BYE,
}

Call: TypeAlias = Sequence[str]  # an id and its parameters; empty for none


class Header(NamedTuple):
    """What every object has."""

    id: str
    version: int = 0
    candidacy: str = "checked"
    location: Location | None = None


class Field(NamedTuple):
    """All but `number` can be changed by programs, so the values are JSON data."""

    number: int
    label: str = ""
    role: str = "DISPLAY"
    takes: str = "ALPHANUMERIC"
    is_secret: bool = False
    is_ghost: bool = False
    form: str = ""
    colors: Sequence[str] = ()
    width: int = 0  # if none is given
    height: int = 1
    value: str = ""
    post_processor: Call = ()
    navigate: str = ""
    window: str = ""
    help: str = ""
    place: Sequence[int] = ()  # the row and column that DEFINE_FIELD gave

    @property
    def capacity(self) -> int:
        width = self.width or (INPUT_WIDTH if self.role == "INPUT" else MAX_WIDTH)
        return max(width * self.height, len(self.form))

    @property
    def is_picky(self) -> bool:
        """Whether it refuses texts that a device lets the visitor type."""
        return bool(self.form) or self.takes == "ALPHABETIC"


class Words(NamedTuple):
    text: str
    style: str = "body"


class Picture(NamedTuple):
    path: Path
    caption: str = ""


class Beside(NamedTuple):
    items: Sequence[Item]


Item: TypeAlias = Field | Words | Picture | Beside


def flattened(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        yield item
        if isinstance(item, Beside):
            yield from flattened(item.items)


class Element(NamedTuple):
    """What fills a partition. Windows and advertisements are elements too."""

    header: Header
    content: Sequence[Item] = ()
    fields: Mapping[int, Field] = {}
    initializers: Sequence[Call] = ()
    post_processors: Sequence[Call] = ()
    help: str = ""
    title: str = ""  # of a window
    look: str = ""  # the page that an advertisement leads to


class Selector(NamedTuple):
    call: Call


class Keyword(NamedTuple):
    word: str
    page: str
    about: str = ""
    category: str = ""
    guide: Sequence[str] = ()


class Template(NamedTuple):
    header: Header
    rows: Sequence[Sequence[int]]  # of partitions, from its format
    elements: Mapping[int, Call | Selector]
    title: str = ""
    initializer: Call = ()
    post_processor: Call = ()
    help: str = ""
    keyword: str = ""
    page_set: Sequence[str] = ()  # its own id among them
    is_menu: bool = False


@dataclass
class Catalogue:
    title: str
    images: Images
    start: str = ""
    logoff: str = ""
    path: Sequence[str] = ()
    commands: Sequence[str] = tuple(COMMANDS)
    lone_program: str = ""  # if the service is nothing but that
    edition: int = 0  # changes whenever a session of the old one could not go on
    programs: Sequence[Compiled] = ()  # all that objects and literals name
    pages: dict[str, Template] = field(default_factory=dict)
    elements: dict[str, Element] = field(default_factory=dict)
    windows: set[str] = field(default_factory=set)
    advertisements: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)
    keywords: dict[str, Keyword] = field(default_factory=dict)
    headers: dict[str, Header] = field(default_factory=dict)  # of every object
    server_only: set[str] = field(default_factory=set)  # programs

    def may_leave_server(self, program: str) -> bool:
        try:
            reach = self.images.reach(program)
        except SourceError:  # running it will say why
            return False
        return not reach.obstacle and self.server_only.isdisjoint([program, *reach.programs])
