"""A program as a service: its Pane objects for devices with pixels, and its Menu objects for phones."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tinypane import ui
from tinypane.languages.iget._runtime.program import Program
from tinypane.languages.iget._screens import RESTART, Screens
from tinypane.languages.iget._sessions import Live, Sessions
from tinypane.services.contract import Session, TextReply, TextRequest
from tinypane.services.dialogue import DialogueService
from tinypane.source import Location, Problem, SourceError
from tinypane.ui.parts import Memory, call
from tinypane.wire.profile import Phone, Profile

ENDED = "Finished"
WORN_OUT = "This session has reached its limit."
START_AGAIN = "Start again"


class ProgramDialogue(ui.Dialogue):
    def __init__(self, program: Program, sessions: Sessions, toolkit: str) -> None:
        self.title = program.path.stem
        self._location = Location(str(program.path))
        self._sessions = sessions
        self._toolkit = toolkit

    async def show(self, memory: Memory, visitor: ui.Visitor) -> ui.Page:
        page: ui.Page = await call(self._show, memory)
        return page._replace(location=self._location)

    async def act(
        self, memory: Memory, visitor: ui.Visitor, page: ui.Page, values: Mapping[str, Any], button: ui.Button
    ) -> None:
        await call(self._act, memory, values, button)

    def _screens(self, live: Live) -> Screens:
        """A program that is written for one of the two toolkits is shown by that one everywhere."""
        return live.screens.get(self._toolkit) or next(iter(live.screens.values()), Screens())

    def _show(self, memory: Memory) -> ui.Page:
        with self._sessions.open(memory) as live:
            screens = self._screens(live)
            if live.is_worn_out:
                return self._last_page(WORN_OUT)
            try:
                page = None if live.run.has_ended else screens.page()
            except ValueError as error:
                raise SourceError(f"an object cannot be shown: {error}", self._location) from None
            return page or self._last_page(screens.notice)

    def _last_page(self, text: str) -> ui.Page:
        """On a phone, a page with nothing to choose ends the call."""
        restart = [ui.Button(START_AGAIN, do=RESTART)] if self._toolkit == "Pane" else []
        return ui.Page([ui.Heading(ENDED), *([ui.Text(text)] if text else []), *restart], name="end")

    def _act(self, memory: Memory, values: Mapping[str, Any], button: ui.Button) -> None:
        with self._sessions.open(memory, restart=button.do == RESTART) as live:
            if button.do != RESTART:
                if self._screens(live).notice:
                    live.run.perform("clear")
                self._screens(live).submit(values, button)


class ProgramService(DialogueService):
    def __init__(self, program: Program, sessions: Sessions) -> None:
        super().__init__(ProgramDialogue(program, sessions, "Pane"))
        self._for_phones = DialogueService(ProgramDialogue(program, sessions, "Menu"))
        self._has_interface = bool(program.shown_toolkits)

    async def text(self, session: Session, request: TextRequest) -> TextReply:
        return await self._for_phones.text(session, request)

    async def check(self, device: Profile | Phone) -> list[Problem]:
        if not self._has_interface:
            return []  # it has compiled, and has no page that could fail to fit
        return await (self._for_phones.check(device) if isinstance(device, Phone) else super().check(device))
