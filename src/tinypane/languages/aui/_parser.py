"""Parses an AUI file. Up to the server's language it has the assembler's tokens."""

from __future__ import annotations

from tinypane.asm import Excerpt
from tinypane.asm.parts import END, LITERAL, MODES, NAME, Expression, ExpressionParser, Tokens, find_token
from tinypane.fonts import FONT_CODES
from tinypane.languages.aui import _syntax as syntax
from tinypane.languages.aui._server_parser import parse_server_part
from tinypane.languages.aui._syntax import Assembly, Attribute, Description, Element, PageSyntax, Value
from tinypane.source import Source, SourceError, suggestion

# What a 16-bit device can ask for.
MAX_SERVICE_NUMBER = 0xFFFF

_TYPES = ("Int", "String")
_CONSTANTS = {**FONT_CODES, **{name: number for number, name in enumerate(syntax.IMAGE_STYLES)}}
_RESERVED = frozenset(
    (
        *syntax.KINDS,
        *syntax.EVENTS,
        *syntax.ATTRIBUTES,
        *_TYPES,
        *_CONSTANTS,
        "CvmAs",
        "rgb",
        "C",
        "Java",
        "Python",
    )
)


def parse(source: Source) -> Description:
    end = 0
    for _ in range(3):
        end = find_token(source.text, "%%", end)
    parser = _Parser(Tokens.scan(Excerpt(source, 0, end)))
    number, name = parser.heading()
    variables, pages = parser.variables(), parser.pages()
    server = parse_server_part(source, end, [page.name for page in pages])
    tokens = parser.tokens
    return Description(number, name, tokens.locate(0), variables, pages, server, tokens, parser.warnings)


class _Parser(ExpressionParser):
    _element = ""  # whose attributes are being read

    def _name(self, what: str) -> tuple[str, int]:
        place = self.place
        name = self.texts[place]
        if not (name.isidentifier() and name.isascii()):
            raise self.tokens.unexpected(place, what)
        if name in _RESERVED:
            raise self.tokens.error(place, f"{name!r} is a reserved word, and cannot be {what}")
        self.place += 1
        return name, place

    def _twice(self, place: int, what: str) -> SourceError:
        return self.tokens.error(place, f"{what} {self.texts[place]!r} is defined twice")

    def _literal_of(self, kind: type, expected: str, hint: str = "") -> Value:
        start = self.place
        is_negative = kind is int and self.accept("-")
        if not (self.texts[self.place][:1].isdigit() if kind is int else self.texts[self.place][:1] == '"'):
            raise self.tokens.unexpected(self.place, expected, hint)
        steps = self.expression()
        if len(steps) > 1:
            raise self.tokens.error(start, f"expected {expected}, found a calculation")
        value: Value = -steps[0][1] if is_negative else steps[0][1]
        return value

    def heading(self) -> tuple[int, str]:
        number = int(self._literal_of(int, "the service's number", "A file starts like this: 1, my_service"))
        if not 0 < number <= MAX_SERVICE_NUMBER:
            hint = "Service 0 is the server's own list of its services."
            raise self.tokens.error(0, f"a service's number is from 1 to {MAX_SERVICE_NUMBER}", hint)
        self.expect(",")
        name, _ = self._name("the service's name")
        self.expect("%%")
        return number, name

    def variables(self) -> dict[str, Value]:
        variables: dict[str, Value] = {}
        while not self.accept("%%"):
            kind = self.texts[self.place]
            if kind not in _TYPES:
                raise self.tokens.unexpected(self.place, "Int, String or '%%'", suggestion(kind, _TYPES))
            self.place += 1
            name, place = self._name("a variable's name")
            if name in variables:
                raise self._twice(place, "variable")
            first, expected = (0, "a number") if kind == "Int" else ("", "a string")
            variables[name] = self._literal_of(type(first), expected) if self.accept("=") else first
        return variables

    def pages(self) -> list[PageSyntax]:
        pages: dict[str, PageSyntax] = {}
        while not (pages and self.accept("%%")):
            name, place = self._name("a page's name" if self.texts[self.place] or not pages else "'%%'")
            if name in pages:
                raise self._twice(place, "page")
            pages[name] = self._page(name, place)
        return list(pages.values())

    def _page(self, name: str, place: int) -> PageSyntax:
        page = PageSyntax(name, self._open("page", "", place), {}, [])
        while not self.accept("}"):
            word = self.texts[self.place]
            if word not in ("CvmAs", *syntax.KINDS):
                raise self._misplaced(("CvmAs", *syntax.KINDS), "components")
            self.place += 1
            if word == "CvmAs":
                page.blocks.append(self._assembly())
                continue
            component, place = self._name("a component's name")
            if component in page.components:
                raise self._twice(place, "component")
            page.components[component] = self._component(word, component, place)
        return page

    def _component(self, kind: str, name: str, place: int) -> Element:
        component = self._open(kind, name, place)
        while not self.accept("}"):
            event = self.texts[self.place]
            if event not in syntax.EVENTS:
                raise self._misplaced(syntax.EVENTS, "events")
            if kind != "Btn":
                raise self.tokens.error(self.place, f"only a Btn has events, and {name!r} is a {kind}")
            if event in component.events:
                raise self._twice(self.place, "event")
            self.place += 1
            component.events[event] = self._assembly()
        return component

    def _misplaced(self, allowed: tuple[str, ...], plural: str) -> SourceError:
        word = self.texts[self.place]
        if word in syntax.ATTRIBUTES:
            return self.tokens.error(self.place, f"attributes come before {plural}", f"Move {word} up.")
        if word != END and self.texts[self.place + 1] == "=":
            return self.tokens.error(
                self.place, f"unknown attribute {word!r}", suggestion(word, syntax.ATTRIBUTES)
            )
        expected = f"an attribute, {', '.join(allowed)} or '}}'"
        return self.tokens.unexpected(self.place, expected, suggestion(word, allowed))

    def _open(self, kind: str, name: str, place: int) -> Element:
        """The brace, and the attributes after it."""
        element, self._element = Element(kind, name, place, {}, {}), name
        self.expect("{")
        while (attribute := self.texts[self.place]) in syntax.ATTRIBUTES:
            place = self.place
            if attribute in element.attributes:
                raise self._twice(place, "attribute")
            self.place += 1
            self.expect("=")
            element.attributes[attribute] = Attribute(place, self.expression())
            self.expect(";")
        return element

    def _assembly(self) -> Assembly:
        self.expect("{")
        start, depth = self.place, 1
        while depth:
            text = self.texts[self.place]
            if text in (END, "%%"):
                raise self.tokens.error(start - 1, "this '{' is never closed")
            if text in MODES or text == ".layout":
                raise self.tokens.error(self.place, f"a page cannot use {text}: it is made for each device")
            depth += (text == "{") - (text == "}")
            self.place += 1
        return Assembly(start, self.place - 1)

    def operand(self, place: int, depth: int) -> Expression:
        text = self.texts[place]
        if text == "rgb":
            return self.call(place, depth)
        if text in _CONSTANTS:
            return [(LITERAL, _CONSTANTS[text], place)]
        if text in syntax.ATTRIBUTES:
            return [(syntax.ATTRIBUTE, (self._element, text), place)]
        self.place = place
        owner = "" if text[:1] == "." else self._name("a value")[0]
        if self.texts[self.place][:1] != ".":
            return [(NAME, owner, place)]
        self.accept(".")  # apart from its name
        attribute = self.texts[self.place].removeprefix(".")
        if attribute not in syntax.ATTRIBUTES:
            hint = suggestion(attribute, syntax.ATTRIBUTES)
            raise self.tokens.error(self.place, f"unknown attribute {attribute!r}", hint)
        self.place += 1
        return [(syntax.ATTRIBUTE, (owner, attribute), place)]
