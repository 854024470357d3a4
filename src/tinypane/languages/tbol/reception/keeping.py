"""What a device may keep of a service's pages."""

from __future__ import annotations

from zlib import crc32

from tinypane import ui
from tinypane.languages.tbol.reception.objects import Catalogue, Selector
from tinypane.languages.tbol.reception.state import State
from tinypane.ui import parts


def control_object(catalogue: Catalogue) -> parts.Catalogue:
    versions = [(header.id, header.version) for header in catalogue.headers.values()]
    return parts.Catalogue([name.lower() for name in catalogue.pages], crc32(ascii(versions).encode()))


def candidacy_of(catalogue: Catalogue, state: State, page: ui.Page) -> str:
    template = catalogue.pages[state.page]
    headers = [template.header, *(catalogue.elements[entry["element"]].header for entry in state.table)]
    candidacies = {header.candidacy for header in headers}
    if "never" in candidacies:
        return "never"
    if "session" in candidacies or not _is_as_written(catalogue, state, page):
        return "session"
    return template.header.candidacy


def _is_as_written(catalogue: Catalogue, state: State, page: ui.Page) -> bool:
    """Whatever a program has put there may be the visitor's own."""
    if state.notice or state.window or state.finder or state.fault or state.is_over or catalogue.lone_program:
        return False
    if any(isinstance(widget, parts.Script) for widget in page.widgets):  # it carries the variables
        return False
    if any(isinstance(call, Selector) for call in catalogue.pages[state.page].elements.values()):
        return False
    return all(
        not entry["fields"]
        and all(
            state.text(slot, each.number) == each.value for each in state.fields(catalogue, slot).values()
        )
        for slot, entry in enumerate(state.table, 1)
    )
