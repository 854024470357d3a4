"""From reception.toml, or from one program, to a catalogue of objects."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any
from zlib import crc32

from tinypane.languages.tbol._compiler import MAX_ARGUMENTS
from tinypane.languages.tbol._execution import Images
from tinypane.languages.tbol._library import Library, object_id
from tinypane.languages.tbol._runtime import EXTERNALS, MAX_LENGTH, length_of
from tinypane.languages.tbol._search import descend
from tinypane.languages.tbol.reception.attributes import parse_attributes
from tinypane.languages.tbol.reception.objects import (
    AD_SLOT,
    COMMANDS,
    MAX_HEIGHT,
    MAX_WIDTH,
    Beside,
    Call,
    Catalogue,
    Element,
    Field,
    Header,
    Item,
    Keyword,
    Picture,
    Selector,
    Template,
    Words,
    flattened,
)
from tinypane.languages.tbol.reception.survey import reachable_programs
from tinypane.languages.tbol.reception.tables import Table
from tinypane.source import Location, SourceError, suggestion
from tinypane.ui.parts import CANDIDACIES

FILE_FORMAT = 1
VERSIONS = range(2**13)  # an object's header has 13 bits for it
MAX_PARTITIONS = 64
MAX_ITEMS = 2000  # in one element, with all that it includes
MAX_NESTING = 16  # of rows, and of elements in elements

_KINDS = ("page", "format", "element", "window", "advertisement", "program", "data")
_STYLES = ("body", "strong", "muted", "large")


def lone_catalogue(path: Path, library: Library) -> Catalogue:
    """A service of one page, whose one element the program initialises."""
    name = path.stem.upper()
    library.add(name, path)
    program = library.find(name)
    assert program
    header = Header(name, location=Location(str(path)))
    catalogue = Catalogue(program.name, Images(library), start=name, commands=(), lone_program=name)
    catalogue.elements[name] = Element(header, initializers=[[name]])
    catalogue.pages[name] = Template(header, [[1]], {1: [name]}, title=program.name)
    _add_programs(catalogue, [name], "")
    return catalogue


def _add_programs(catalogue: Catalogue, names: Collection[str], objects: str) -> None:
    catalogue.programs = reachable_programs(catalogue.images.library, names)
    catalogue.edition = crc32(ascii([objects, *(program.digest for program in catalogue.programs)]).encode())


class Reader:
    """Reads every object and compiles every program that one names; `top.problems` has the faults."""

    def __init__(self, top: Table, home: Path, library: Library) -> None:
        self._top = top
        self._home = home
        self._library = library
        self._programs: dict[str, None] = {}
        self._tables: dict[str, dict[str, Table]] = {kind: {} for kind in _KINDS}
        self._including: list[str] = []
        self.catalogue = Catalogue(top.get("title", home.resolve().name), Images(library))

    def read(self) -> Catalogue:
        top, catalogue, tables = self._top, self.catalogue, self._tables
        if top.get("tinypane", FILE_FORMAT) != FILE_FORMAT:
            raise SourceError("this file is for another version of tinypane", top.location("tinypane"))
        for kind in _KINDS:
            for name, table in top.tables(kind).items():
                self._register(kind, object_id(name), table)
        if not tables["page"]:
            raise SourceError(
                "this service has no page", top.location(), "Add a table such as [page.WELCOME]."
            )
        for name, table in tables["program"].items():
            if file := table.get("file", ""):
                self._library.add(name, descend(self._home, file))
        for name, table in tables["program"].items():
            self._need_program(table, name)
            if not table.get("on_device", True):
                catalogue.server_only.add(name)
        for name, table in tables["data"].items():
            catalogue.data[name] = self._text(table, "text")
        formats = {name: _rows(table) for name, table in tables["format"].items()}
        for name in [*tables["element"], *tables["window"], *tables["advertisement"]]:
            self._element(name)
        for name, table in tables["page"].items():
            catalogue.pages[name] = self._page(name, table, formats)
        self._join_page_sets()
        self._read_navigation()
        for table in (table for of_kind in tables.values() for table in of_kind.values()):
            table.refuse_other_keys()
        catalogue.windows, catalogue.advertisements = {*tables["window"]}, [*tables["advertisement"]]
        try:
            _add_programs(catalogue, self._programs, repr({**top.values, "host": None}))
        except SourceError as error:
            top.problems += error.problems
        return catalogue

    def _register(self, kind: str, name: str, table: Table) -> None:
        if name in self.catalogue.headers or name == AD_SLOT:
            table.complain(
                "", f"the id {name} is taken", "Objects of all kinds share their ids, in any letter case."
            )
            return
        version = table.number("version", 0, VERSIONS)
        candidacy = table.choice(
            "candidacy", "session" if kind == "advertisement" else "checked", CANDIDACIES
        )
        self.catalogue.headers[name] = Header(name, version, candidacy, table.location())
        self._tables[kind][name] = table

    def _read_navigation(self) -> None:
        top, catalogue = self._top, self.catalogue
        catalogue.start = self._reference(top, "start", "page") or next(iter(catalogue.pages))
        catalogue.logoff = self._reference(top, "logoff", "page")
        catalogue.path = [
            word.upper()
            for word in top.texts("path")
            if _is_among(top, word.upper(), catalogue.keywords, "keyword")
        ]
        if "commands" in top.values:
            catalogue.commands = [
                word.title()
                for word in top.texts("commands")
                if _is_among(top, word.title(), COMMANDS, "command")
            ]
        else:
            top.texts("commands")

    def _reference(self, table: Table, key: str, kind: str) -> str:
        name = object_id(table.get(key, ""))
        return name if name and _is_among(table.inner({}, key), name, self._tables[kind], kind) else ""

    def _text(self, table: Table, key: str) -> str:
        text = str(table.raw(key, str, int) if table.raw(key, str, int) is not None else "")
        if length_of(text) > MAX_LENGTH:
            table.complain(key, f"{key} has at most {MAX_LENGTH:,} characters")
        return text

    def _call(self, table: Table, key: str) -> Call:
        call = _with_parameters(table, key)
        if call:
            self._need_program(table.inner({}, key), call[0])
        return call

    def _need_program(self, table: Table, name: str) -> None:
        self._programs[name] = None
        if not self._library.has(name):
            _is_among(table, name, self._library.names(), "program")

    def _page(self, name: str, table: Table, formats: dict[str, list[list[int]]]) -> Template:
        header, elements = self.catalogue.headers[name], self._partitions(table)
        own_calls: Sequence[Call] = ((), ())
        if "content" in table.values:
            self.catalogue.elements[name] = self._read_element(header, table)
            if elements.setdefault(1, [name]) != [name]:
                table.complain("content", "the page's own content fills partition 1, so no element can")
        else:
            own_calls = self._call(table, "initializer"), self._call(table, "post_processor")
        rows = formats.get(self._reference(table, "format", "format")) or [
            [number] for number in sorted(elements)
        ]
        for number in elements.keys() - {number for row in rows for number in row}:
            table.complain("elements", f"the page's format has no partition {number}")
        if not 0 < len(elements) <= MAX_PARTITIONS:
            table.complain("", f"a page needs content, or from 1 to {MAX_PARTITIONS} elements")
        words = [" ".join(word.upper().split()) for word in table.texts("keyword")]
        about = table.get("about", ""), table.get("category", ""), table.texts("guide")
        for word in words:
            if self.catalogue.keywords.setdefault(word, Keyword(word, name, *about)).page != name:
                table.complain("keyword", f"another page has the keyword {word}")
        help_window, is_menu = self._reference(table, "help", "window"), table.get("menu", False)
        title, keyword = table.get("title", ""), "".join(words[:1])
        return Template(
            header, rows, elements, title, own_calls[0], own_calls[1], help_window, keyword, (), is_menu
        )

    def _partitions(self, page: Table) -> dict[int, Call | Selector]:
        """`elements` is a list for partitions 1, 2 and so on, or a table by their numbers."""
        written = page.raw("elements", list, dict) or {}
        elements: dict[int, Call | Selector] = {}
        table = page.inner({}, "elements")
        for number, value in written.items() if isinstance(written, dict) else enumerate(written, 1):
            if not (str(number).isdecimal() and len(str(number)) < 6):
                table.complain(str(number), f"a partition has a number, not {number!r}")
            elif isinstance(value, dict) and "selector" in value:
                inner = table.inner(value, "selector")
                elements[int(number)] = Selector(self._call(inner, "selector"))
                inner.refuse_other_keys()
            else:
                call = _with_parameters(table.inner({"elements": value}, ""), "elements") or [""]
                known = [*self._tables["element"], *self._tables["advertisement"], AD_SLOT]
                _is_among(table, call[0], known, "element")
                elements[int(number)] = call
        return elements

    def _join_page_sets(self) -> None:
        sets: dict[str, list[str]] = {}
        for name, table in self._tables["page"].items():
            if set_name := table.get("set", "").upper():
                sets.setdefault(set_name, []).append(name)
                self.catalogue.pages[name] = self.catalogue.pages[name]._replace(page_set=sets[set_name])

    def _element(self, name: str) -> Element:
        if name not in self.catalogue.elements:
            kind = next(kind for kind in ("element", "window", "advertisement") if name in self._tables[kind])
            table = self._tables[kind][name]
            element = self._read_element(self.catalogue.headers[name], table)
            if kind == "window":
                element = element._replace(title=table.get("title", name.title()))
            elif kind == "advertisement":
                element = element._replace(look=self._reference(table, "look", "page"))
            self.catalogue.elements[name] = element
        return self.catalogue.elements[name]

    def _read_element(self, header: Header, table: Table) -> Element:
        included: list[Element] = []
        written = table.raw("content", list, str) or []
        self._including.append(header.id)
        content = self._items(
            table.inner({}, "content"), [written] if isinstance(written, str) else written, included, 0
        )
        self._including.pop()
        fields: dict[int, Field] = {}
        for count, item in enumerate(flattened(content)):
            if count == MAX_ITEMS:
                raise SourceError(f"an element holds at most {MAX_ITEMS:,} items", header.location)
            if isinstance(item, Field):
                if item.number in fields:
                    table.complain("content", f"{header.id} has two fields numbered {item.number}")
                fields[item.number] = item
        initializers = [call for inner in included for call in inner.initializers]
        post_processors = [call for inner in included for call in inner.post_processors]
        initializers += filter(None, [self._call(table, "initializer")])
        post_processors += filter(None, [self._call(table, "post_processor")])
        return Element(
            header, content, fields, initializers, post_processors, self._reference(table, "help", "window")
        )

    def _items(self, place: Table, values: list[Any], included: list[Element], depth: int) -> list[Item]:
        items: list[Item] = []
        for value in values:
            if isinstance(value, str):
                items.append(Words(value))
            elif isinstance(value, list) and depth < MAX_NESTING:
                items.append(Beside(self._items(place, value, included, depth + 1)))
            elif isinstance(value, dict):
                place = place.inner(value, next(iter(value), ""))
                items += self._item(place, included)
                place.refuse_other_keys()
                place = place.inner({}, str(next(iter(value.values()), "")))
            else:
                place.complain("", f"content holds texts, tables, and rows at most {MAX_NESTING} deep")
        return items

    def _item(self, table: Table, included: list[Element]) -> Sequence[Item]:
        if "field" in table.values:
            return [self._field(table)]
        if "heading" in table.values:
            return [Words(table.get("heading", ""), "heading")]
        if "text" in table.values:
            return [Words(table.get("text", ""), table.choice("style", "body", _STYLES))]
        if "image" in table.values:
            path = descend(self._home, table.get("image", ""))
            if not path.is_file():
                table.complain("image", f"there is no image {path}")
            return [Picture(path.absolute(), table.get("caption", ""))]
        if "element" not in table.values:
            table.complain("", "an item needs one of field, heading, text, image or element")
            table.values = {}
        elif (name := self._reference(table, "element", "element")) in self._including:
            cycle = [*self._including[self._including.index(name) :], name]
            table.complain("element", f"elements include one another in a cycle: {' -> '.join(cycle)}")
        elif len(self._including) > MAX_NESTING:
            table.complain("element", f"elements are nested more than {MAX_NESTING} deep")
        elif name:
            included.append(self._element(name))
            return included[-1].content
        return []

    def _field(self, table: Table) -> Field:
        found = Field(
            table.number("field", 1, range(1, len(EXTERNALS) + 1)),
            table.get("label", ""),
            width=table.number("width", 0, range(1, MAX_WIDTH + 1)),
            height=table.number("height", 1, range(1, MAX_HEIGHT + 1)),
            value=self._text(table, "value"),
            post_processor=self._call(table, "post_processor"),
            navigate=self._reference(table, "navigate", "page"),
            window=self._reference(table, "window", "window"),
            help=self._reference(table, "help", "window"),
        )
        try:
            implied: dict[str, Any] = {"role": "ACTION"} if found.navigate or found.window else {}
            return found._replace(**implied | parse_attributes(table.get("attributes", "")))
        except ValueError as error:
            table.complain("attributes", str(error))
            return found


def _with_parameters(table: Table, key: str) -> Call:
    """An id, or a list of an id and its parameters."""
    words = table.texts(key)
    if len(words) > 1 + MAX_ARGUMENTS or any(length_of(word) > MAX_LENGTH for word in words):
        table.complain(key, f"there can be {MAX_ARGUMENTS} parameters, of {MAX_LENGTH:,} characters each")
    return [*map(object_id, words[:1]), *words[1:]]


def _is_among(table: Table, name: str, known: Collection[str], kind: str) -> bool:
    if name not in known:
        table.complain(name, f"there is no {kind} {name[:40]}", suggestion(name, known))
    return name in known


def _rows(table: Table) -> list[list[int]]:
    rows = [row if isinstance(row, list) else [row] for row in table.raw("rows", list) or []]
    numbers = [number for row in rows for number in row]
    if not numbers or any(type(number) is not int for number in numbers) or len({*numbers}) < len(numbers):
        table.complain("rows", "rows lists the number of each partition once", "Write rows = [1, [2, 3], 4].")
        return []
    return rows
