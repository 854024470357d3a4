"""Fills one screen at a time from rows of text.

A page is found from where it starts, so its cost does not depend on how many rows there are.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tinypane.menu._alphabet import fits, measure
from tinypane.source import SourceError

Position = tuple[int, int]  # a row, and a character in it
START: Position = (0, 0)


class Entry(NamedTuple):
    """A line that can be chosen."""

    selector: str
    label: str
    separator: str = " "

    def __str__(self) -> str:
        return f"{self.selector}{self.separator}{self.label}"


MORE = Entry("98", "More")
BACK = Entry("0", "Back")
LEAST_NOTICE = "?"


class Content(NamedTuple):
    rows: Sequence[str]
    head: str = ""  # on every page, directly before its first row
    foot: str = ""  # on every page, directly after its last row
    more: Entry = MORE
    back: Entry = BACK
    is_final: bool = False  # the last page ends the call, so it offers no way back
    has_earlier: bool = False  # these rows are a part of something longer
    has_later: bool = False
    breaks: Mapping[int, Entry] = {}  # rows that start a page, with the line that leads there
    menu_start: int = 0  # the first row that counts against `menu_limit`
    menu_limit: int = 0  # for those rows and the browse lines together; 0 is none
    reserved: int = 0  # room that rows must leave empty


class Page(NamedTuple):
    text: str
    next: Position | None = None
    more: str | None = None  # the selectors of the browse lines that are shown
    back: str | None = None


def page_at(content: Content, start: Position, limit: int, notices: Sequence[str] = ()) -> Page:
    """The page that begins at `start`, under the first of the notices that leaves it whole.

    If each of them would push rows out, those rows move to the next page.
    """
    page = _Filler(content, start, limit).fill() or _Filler(_unlabelled(content), start, limit).fill()
    if page is None:
        raise SourceError(f"a screen of {limit} characters is too small to page through this text")
    # The least sign is better than pushing choices onto a page that did not exist before.
    for notice in [*notices, LEAST_NOTICE] if notices and page.more is None else notices:
        if fits(text := f"{notice}\n{page.text}", limit):
            return page._replace(text=text)
    for notice in notices:
        if shorter := _Filler(content._replace(head=f"{notice}\n{content.head}"), start, limit).fill():
            return shorter
    return page


def _unlabelled(content: Content) -> Content:
    """The last resort, for browse labels so long that they leave no room."""

    def bare(entry: Entry, label: str) -> Entry:
        return Entry(entry.selector, label)

    breaks = {row: bare(entry, ">") for row, entry in content.breaks.items()}
    return content._replace(more=bare(content.more, ">"), back=bare(content.back, "<"), breaks=breaks)


class _Filler:
    def __init__(self, content: Content, start: Position, limit: int) -> None:
        self.content = content
        self.start = start
        self.limit = limit
        self.back = [content.back] if start != START or content.has_earlier else []

    def fill(self) -> Page | None:
        """None if not one character fits."""
        content = self.content
        first, offset = self.start
        taken: list[str] = []
        page = None
        for number in range(first, len(content.rows)):
            taken.append(self._row(number))
            if not fits("\n".join(taken), self.limit):
                break
            following = number + 1
            browse = self._browse(following, self.back)
            # A row that leaves no room for "More" may still fit if the rest does too.
            if self._fits(taken, browse, first):
                page = self._page(taken, browse, (following, 0) if following < len(content.rows) else None)
            if following in content.breaks:
                break
        if not taken:
            browse = self._browse(first, self.back)
            return self._page([], browse, None) if self._fits([], browse, first) else None
        if page and (page.next is None or page.next[0] in content.breaks or self._fits_alone(page.next[0])):
            return page
        whole = page.next[0] - first if page and page.next else 0
        return self._split(taken[:whole], taken[whole], 0 if whole else offset) or page

    def _row(self, number: int) -> str:
        """As much of a row as could matter to this page."""
        offset = self.start[1] if number == self.start[0] else 0
        return self.content.rows[number][offset : offset + self.limit + 1]

    def _browse(self, following: int, back: list[Entry]) -> list[Entry]:
        if following >= len(self.content.rows) and not self.content.has_later:
            return [] if self.content.is_final else back
        return [self.content.breaks.get(following, self.content.more), *back]

    def _fits_alone(self, number: int) -> bool:
        """Whether a row is better moved to the next page than split."""
        return self._fits([self._row(number)], self._browse(number + 1, [self.content.back]), number)

    def _split(self, whole: list[str], row: str, offset: int) -> Page | None:
        """End the page inside a row: between words or, on a page with nothing else, anywhere."""
        number = self.start[0] + len(whole)
        browse = [self.content.more, *self.back]
        size = 0
        while size < len(row) - 1 and self._fits([*whole, row[: size + 1]], browse, self.start[0]):
            size += 1
        space = row.rfind(" ", 1, min(size + 1, len(row) - 1))
        if space > 0:
            return self._page([*whole, row[:space]], browse, (number, offset + space + 1))
        if whole or not size:
            return None
        while size > 1 and unicodedata.category(row[size]).startswith("M"):
            size -= 1  # a mark stays with its letter
        return self._page([row[:size]], browse, (number, offset + size))

    def _text(self, rows: list[str], browse: list[Entry]) -> str:
        return "\n".join([self.content.head + "\n".join(rows) + self.content.foot, *map(str, browse)])

    def _fits(self, rows: list[str], browse: list[Entry], first: int) -> bool:
        content = self.content
        menu = rows[max(0, content.menu_start - first) :] if content.menu_limit else []
        # One entry is always let through, or a small limit would hide the menu altogether.
        if len(menu) > 1 and measure("\n".join([*menu, *map(str, browse)]), 0).used > content.menu_limit:
            return False
        unused = max(0, content.reserved - sum(len(str(entry)) + 1 for entry in browse))
        return fits(self._text(rows, browse) + " " * unused, self.limit)

    def _page(self, rows: list[str], browse: list[Entry], following: Position | None) -> Page:
        more = browse[0].selector if following or self.content.has_later else None
        back = self.content.back.selector if self.back and browse else None
        return Page(self._text(rows, browse), following, more, back)
