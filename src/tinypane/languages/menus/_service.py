"""A folder behind the interface that the server knows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from tinypane import menu
from tinypane.languages.menus._folder import Folder
from tinypane.languages.menus._pages import MenuDialogue, survived
from tinypane.languages.menus._run import Run
from tinypane.services import phone_words as words
from tinypane.services.contract import PageReply, PageRequest, Service, Session, TextReply, TextRequest
from tinypane.services.phone_secrets import masked
from tinypane.source import Problem, SourceError
from tinypane.wire.profile import Phone, Profile


class MenuService(Service):
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.title = folder.title
        self.resume = folder.resume

    @cached_property
    def _pages(self) -> Service:
        from tinypane.services.dialogue import DialogueService

        return DialogueService(MenuDialogue(self.folder))

    async def page(self, session: Session, request: PageRequest) -> PageReply:
        problems: list[Problem] = []
        survived.set(problems)
        reply = await self._pages.page(session, request)
        fault = reply.fault or (SourceError.of(problems) if problems else None)
        return reply._replace(fault=masked(session.get("memory", {}), fault))

    async def text(self, session: Session, request: TextRequest) -> TextReply:
        run = Run(self.folder, session, request.visitor)
        machine = run.machine
        try:
            await run.advance(request.reply)
            view = menu.view_of(machine)
            screen = menu.show(view, machine.state, request.phone)
        except SourceError as fault:
            session.pop("menu", None)
            run.remember_caller()
            faults = SourceError.of([*machine.problems, *fault.problems])
            return words.apology(self.translate(words.SORRY, session), request.phone, masked(session, faults))
        return TextReply(
            screen.text,
            screen.ends,
            asks_secret=run.is_secret,
            fault=masked(session, run.fault),
            question=self.translate(words.REPLY, session) if run.takes_text else None,
            choices={entry.selector: entry.label.strip() for entry in view.entries},
            keys=screen.keys,
            is_refusal=bool(machine.state["notices"]),
        )

    def translate(self, text: str, session: Session) -> str:
        return self.folder.phrase(text, session.get("lasting", {}).get("language") or self.folder.language)

    async def build(self, profile: Profile, host: str) -> dict[str, Sequence[bytes]]:
        return await self._pages.build(profile, host)

    async def check(self, device: Profile | Phone) -> list[Problem]:
        """Reads the folder only: no function is called."""
        from tinypane.languages.menus._checks import check

        return check(self.folder, device if isinstance(device, Phone) else None)
