"""What a halted machine shows, and which parts of it repeat when it takes several pages."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain, count
from typing import NamedTuple

from tinypane.menu._alphabet import first_outside, fits, measure
from tinypane.menu._bytecode import NEXT, PREVIOUS, WILDCARD, Instruction
from tinypane.menu._pager import BACK, MORE, Content, Entry
from tinypane.menu._program import Program

# With less room than this for rows, repeating the template costs more pages than it is worth.
LEAST_ROOM = 12


class View(NamedTuple):
    before: str = ""  # the template up to its sink, or all of it
    sink: str | None = None
    after: str = ""
    entries: Sequence[Entry] = ()
    more: Entry = MORE
    back: Entry = BACK
    breaks: Mapping[int, Entry] = {}  # MSEP: the entries that start a page
    menu_is_sink: bool = False
    menu_most: int = 0
    menu_least: int = 0
    is_final: bool = False

    @property
    def text(self) -> str:
        return self.before + (self.sink or "") + self.after

    def content(self, limit: int, respell: Callable[[str], str] = str) -> Content:
        """The rows to page: the sink's inside a frame if there is room for that, else every line."""

        def respelt(entry: Entry) -> Entry:
            return entry._replace(label=respell(entry.label))

        content = Content([], more=respelt(self.more), back=respelt(self.back), is_final=self.is_final)
        entries = [str(respelt(entry)) for entry in self.entries]
        text = respell(self.text)
        menu = "".join(f"\n{entry}" for entry in entries)
        rows = None
        if self.menu_is_sink:
            rows, framed = entries, content._replace(head=f"{text}\n" if text else "")
        elif self.sink and not self.breaks and not 0 < self.menu_most < measure(menu[1:], 0).used:
            rows = respell(self.sink).split("\n")
            unused = max(0, self.menu_least - len(menu))
            framed = content._replace(
                head=respell(self.before), foot=respell(self.after) + menu, reserved=unused
            )
        if rows and _has_room(framed, rows, limit):
            return framed._replace(rows=rows)
        lines = text.split("\n") if text else []
        if not entries and not fits(text, limit):
            lines = text.rstrip("\n").split("\n")  # or the last page might be blank
        return content._replace(
            rows=lines + entries,
            breaks={len(lines) + number: respelt(entry) for number, entry in self.breaks.items()},
            menu_start=len(lines),
            menu_limit=self.menu_most,
        )

    def with_menu(
        self, shown: Sequence[Instruction], routes: Mapping[str, str], program: Program, language: str | None
    ) -> View:
        """Add what the menu instructions say. `routes` holds the targets of the INCMPs that follow."""

        def entry(line: Instruction) -> Entry:
            return Entry(line.selector, program.label(line.label, language), program.separator or ":")

        entries: dict[str, Entry] = {}
        breaks: dict[int, Instruction] = {}
        for line in shown:
            if line.name == "MOUT":
                entries[line.selector] = entry(line)
            elif line.name == "MSEP":
                breaks[len(entries)] = line
        latest = {line.name: line for line in shown}
        taken = {*routes, *(line.selector for line in shown)}

        def browse(name: str, target: str, default: Entry, spare: str) -> Entry:
            if name in latest:
                return entry(latest[name])
            routed = (
                key for key, goal in routes.items() if goal == target and key not in {WILDCARD, *entries}
            )
            spares = chain([default.selector, spare], (default.selector + "0" * zeros for zeros in count(1)))
            selector = next(chain(routed, (key for key in spares if key not in taken)))
            return Entry(selector, program.phrase(default.label, language), program.separator or " ")

        more = browse("MNEXT", NEXT, MORE, "99")
        sizes = latest.get("MSIZE", Instruction("MSIZE"))
        return self._replace(
            entries=list(entries.values()),
            more=more,
            back=browse("MPREV", PREVIOUS, BACK, "00"),
            breaks={number: entry(line) if line.selector else more for number, line in breaks.items()},
            menu_is_sink="MSINK" in latest,
            menu_most=sizes.most,
            menu_least=sizes.least,
        )


def _has_room(frame: Content, rows: Sequence[str], limit: int) -> bool:
    # One character outside GSM-7 shrinks whichever page it lands on.
    sample = first_outside("".join(rows)) + "x" * max(2, min(LEAST_ROOM, max(map(len, rows))))
    return fits(f"{frame.head}{sample}{frame.foot}\n{frame.more}\n{frame.back}" + " " * frame.reserved, limit)
