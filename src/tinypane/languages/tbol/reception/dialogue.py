"""The reception system as a dialogue, which the common renderer shows on any device."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from typing import Any

from tinypane import ui
from tinypane.languages.tbol._device import STEPS_FOR_AN_EVENT
from tinypane.languages.tbol._execution import FOR_AN_EVENT
from tinypane.languages.tbol._system import Function
from tinypane.languages.tbol.reception import advertisements
from tinypane.languages.tbol.reception.finders import KEYWORD_FIELD, Finders
from tinypane.languages.tbol.reception.host import Host
from tinypane.languages.tbol.reception.keeping import candidacy_of, control_object
from tinypane.languages.tbol.reception.logic import Replayed
from tinypane.languages.tbol.reception.objects import Catalogue
from tinypane.languages.tbol.reception.pages import PageBuilder, error_page, farewell_page
from tinypane.languages.tbol.reception.state import State, Task
from tinypane.languages.tbol.reception.station import Station
from tinypane.ui import parts
from tinypane.ui.parts import Memory

# One request can bring many. The server also spends steps on moving the variables in and out.
STEPS_FOR_A_REPLAY = 5 * STEPS_FOR_AN_EVENT


class Reception(ui.Dialogue):
    def __init__(self, catalogue: Catalogue, host: Host) -> None:
        self.title = catalogue.title
        self._catalogue = catalogue
        self._host = host
        self._finders = Finders(catalogue)

    async def show(self, memory: Memory, visitor: ui.Visitor) -> ui.Page:
        if preview := State.load(memory.get("preview", {}), self._catalogue):
            return self._page(preview)._replace(name="")
        state = State.load(memory, self._catalogue)
        if not state or state.agenda:
            station = self._station(visitor, state)
            if "rehearse" in memory:
                station.is_rehearsal, station.state.agenda = True, [["log_on", memory["rehearse"]]]
            await station.work()
            (state := station.state).save(memory)
        return self._page(state)

    async def act(
        self, memory: Memory, visitor: ui.Visitor, page: ui.Page, values: Mapping[str, Any], button: ui.Button
    ) -> None:
        task: Task | None = [*button.do]
        is_new = task == ["start_again"]
        station = self._station(visitor, None if is_new else State.load(memory, self._catalogue))
        if isinstance(button, Replayed):
            station.budget.steps = STEPS_FOR_A_REPLAY
        state = station.state
        station.record("action", button.label, round(time.time() - state.shown_at, 3) if not is_new else 0)
        state.notice, state.cursor = "", None
        match task:
            case ["settle"]:
                state.agenda += station.enter(values, is_strict=True, rechecks=False)
            case [*_] if state.finder:
                task = self._finders.act(state, task, values.get(KEYWORD_FIELD, ""))
                state.finder = [] if task else state.finder
                state.agenda += filter(None, [task])
            case [*_] if not is_new:
                state.agenda += [
                    *station.enter(values, is_strict=task[:2] == ["function", Function.ACTION]),
                    task,
                ]
        await station.work()
        state.save(memory)

    def revisit(self, memory: Memory, place: Any) -> None:
        if place in self._catalogue.pages and "agenda" in memory:
            memory["agenda"] = [["page", place]]

    def entrances(self) -> Mapping[str, Memory]:
        return {name.lower(): {"rehearse": name} for name in self._catalogue.pages}

    def candidacy(self, memory: Memory, page: ui.Page) -> str:
        state = State.load(memory, self._catalogue)
        return candidacy_of(self._catalogue, state, page) if state else "session"

    def catalogue(self) -> parts.Catalogue:
        return control_object(self._catalogue)

    def ahead(self, memory: Memory, buttons: Iterable[ui.Button]) -> list[Memory]:
        """A rehearsal stops wherever a program would reach outside, so it has no effects."""
        wanted = reversed(memory.get("wanted", []))
        memories: list[Memory] = [{"rehearse": name} for name in wanted if name in self._catalogue.pages]
        has_pictures = advertisements.to_prefetch(self._catalogue, memory.get("advertisements", []))
        if has_pictures and (state := State.load(memory, self._catalogue)):
            for preview in advertisements.previews(self._catalogue, state):
                memories.append({"preview": {}})
                preview.save(memories[-1]["preview"])
        return memories

    def _station(self, visitor: ui.Visitor, state: State | None) -> Station:
        return Station(self._catalogue, self._host, visitor, FOR_AN_EVENT, state)

    def _page(self, state: State) -> ui.Page:
        template = self._catalogue.pages[state.page]
        page = ui.Page([], name=state.page.lower(), place=state.page, location=template.header.location)
        if state.fault:
            return page._replace(widgets=error_page(state.fault), fault=state.error)
        if state.is_over:
            return page._replace(widgets=farewell_page(self.title))
        if state.finder:
            return page._replace(widgets=[self._finders.window(state)])
        builder = PageBuilder(self._catalogue, state)
        widgets = builder.widgets()
        return page._replace(widgets=widgets, values=builder.values, focus=state.cursor)
