"""What an AUI file says. Each `place` is the index of a token."""

from __future__ import annotations

from typing import NamedTuple

from tinypane.asm import Excerpt
from tinypane.asm.parts import Expression, Tokens
from tinypane.source import Location, Problem

# A step of an expression, whose argument is (component, attribute). The page is the component "".
ATTRIBUTE = "attribute"

KINDS = ("Btn", "Hlk", "Ixt", "Txp", "Txt")
EVENTS = ("evDwn", "evUp")
IMAGE_STYLES = ("imgTile", "imgScale", "imgOrig")
TEXT_ATTRIBUTES = ("str", "hostAdr", "img")
ATTRIBUTES = (
    *TEXT_ATTRIBUTES,
    *("x", "y", "w", "h", "fg", "bg", "fc", "fs", "yStr", "strLenMax", "serviceNo", "imgStyle", "svIdx"),
)

# In a transition: any page or none, and a number that no page has.
ANY_PAGE, UNDEFINED_PAGE = "*", "^"
NO_PAGE = -1

Value = int | str


class Attribute(NamedTuple):
    place: int
    value: Expression


class Assembly(NamedTuple):
    """The tokens between two braces."""

    start: int
    end: int


class Element(NamedTuple):
    """A component, or the page itself."""

    kind: str  # one of KINDS, or "page"
    name: str
    place: int
    attributes: dict[str, Attribute]
    events: dict[str, Assembly]


class PageSyntax(NamedTuple):
    name: str
    own: Element
    components: dict[str, Element]
    blocks: list[Assembly]


class Transition(NamedTuple):
    now: str | None  # None is the start of a session
    requested: str
    code: Excerpt


class ServerPart(NamedTuple):
    commands: dict[str, Excerpt]
    transitions: list[Transition]
    shared_code: Excerpt | None


class Description(NamedTuple):
    number: int
    name: str
    location: Location
    variables: dict[str, Value]  # their first values; the index of each counts from 1
    pages: list[PageSyntax]
    server: ServerPart
    tokens: Tokens
    warnings: list[Problem]
