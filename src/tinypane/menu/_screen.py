"""A halted machine's state, as text for a phone."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tinypane.menu._alphabet import simplify
from tinypane.menu._bytecode import Instruction
from tinypane.menu._machine import Machine
from tinypane.menu._pager import START, Content, page_at
from tinypane.menu._state import Browsing, State, first_page
from tinypane.menu._view import View
from tinypane.source import SourceError
from tinypane.wire.profile import Phone

GOODBYE = "Goodbye."  # a gateway needs some text to end a call with


class Screen(NamedTuple):
    text: str
    ends: bool
    keys: dict[str, str]  # the selectors of "more" and "back", where they are shown


def view_of(machine: Machine) -> View:
    state, program = machine.state, machine.program
    view = _filled(machine)._replace(is_final=machine.is_final)
    menu = [Instruction(**line) for line in state["menu"]]
    view = view.with_menu(menu, machine.routes(), program, machine.language)
    if view.is_final and not view.text.strip() and not view.entries:
        return view._replace(before=program.phrase(GOODBYE, machine.language))
    return view


def _filled(machine: Machine) -> View:
    farewell = machine.state["farewell"]
    template = machine.program.template(machine.node, machine.language)
    if template is None:
        return View(farewell)
    mapped = {symbol: loaded for symbol in machine.state["mapped"] if (loaded := machine.loaded(symbol))}
    values = {symbol: loaded["text"] for symbol, loaded in mapped.items()}
    shown = [symbol for symbol, _ in template.symbols]
    sinks = [symbol for symbol in shown if symbol in mapped and not mapped[symbol]["size"]]
    sink = sinks[0] if len(sinks) == 1 else None
    try:
        before, after = template.fill(values, sink)
    except SourceError:
        if farewell:
            return View(farewell)
        raise
    if all(values[symbol] != farewell for symbol in shown):
        after += farewell
    return View(before, values[sink].rstrip("\n") if sink else None, after)


def show(view: View, state: State, phone: Phone) -> Screen:
    content = view.content(phone.characters, speller(phone))
    return open_page(content, state["browsing"], phone, state["notices"])


def open_page(content: Content, browsing: Browsing, phone: Phone, notices: Sequence[str] = ()) -> Screen:
    """The page that the caller is on. Notes in `browsing` where its browse lines lead."""
    row, offset = browsing["starts"][-1]
    if row >= len(content.rows) or offset > len(content.rows[row]):  # the text has shrunk
        browsing.update(first_page())
        row, offset = START
    page = page_at(content, (row, offset), phone.characters, list(map(speller(phone), notices)))
    browsing.update({"next": list(page.next) if page.next else None, "more": page.more, "back": page.back})
    keys = {role: key for role, key in [("more", page.more), ("back", page.back)] if key is not None}
    return Screen(page.text, content.is_final and page.more is None, keys)


def speller(phone: Phone) -> Callable[[str], str]:
    return simplify if phone.simplifies else str
