"""Any dialogue as a service, for devices with pixels and for phones."""

from __future__ import annotations

from collections.abc import AsyncIterator, Iterator, Sequence
from copy import deepcopy

from tinypane import render, ui
from tinypane.services.contract import PageReply, PageRequest, Service, Session, TextReply, TextRequest
from tinypane.services.conversation import Conversation
from tinypane.services.pixels import Presenter
from tinypane.source import USER_FAULTS, Problem, SourceError, blame
from tinypane.ui.parts import Catalogue, Memory, Recheck, Sheet, Tab, findings
from tinypane.wire.languages import language_code
from tinypane.wire.profile import Phone, Profile

# `check` follows links to pages with arguments, of which there may be no end.
MAX_FOLLOWED_PER_PAGE = 3
MAX_PAGES_AHEAD = 3  # each is rendered, wanted or not
LONGEST_ADDRESS = "255.255.255.255"


class DialogueService(Service):
    def __init__(self, dialogue: ui.Dialogue) -> None:
        self.dialogue = dialogue
        self.title = dialogue.title
        self.resume = dialogue.resume
        self.live = dialogue.live

    async def page(self, session: Session, request: PageRequest) -> PageReply:
        if self.live:
            from tinypane.services.live import LivePresenter

            return await LivePresenter(self.dialogue, session, request).answer()
        return await Presenter(self.dialogue, session, request).answer()

    def catalogue(self) -> Catalogue:
        return self.dialogue.catalogue()

    def leads_on(self, session: Session, reply: PageReply) -> bool:
        try:
            return bool(reply.shown and self.dialogue.ahead(session["memory"], reply.shown.edition.keys))
        except SourceError:  # a faulty link is reported when it is followed
            return False

    def recheck(self, session: Session, request: PageRequest, reply: PageReply) -> Recheck | None:
        return self._resumed(session, request.visitor).recheck(reply.sheet) if reply.sheet else None

    async def ahead(self, session: Session, request: PageRequest) -> list[PageReply]:
        talk = Conversation(self.dialogue, deepcopy(session), request.visitor)
        memories = self.dialogue.ahead(talk.memory, (await talk.sheet()).buttons.values())
        return [await self.page({"memory": deepcopy(each)}, request) for each in memories[:MAX_PAGES_AHEAD]]

    async def text(self, session: Session, request: TextRequest) -> TextReply:
        from tinypane.services import phone

        return await phone.answer(self.dialogue, session, request)

    async def build(self, profile: Profile, host: str) -> dict[str, Sequence[bytes]]:
        packets: dict[str, Sequence[bytes]] = {}
        for name, memory in self.dialogue.entrances().items():
            sheet = await self._conversation(memory, profile).sheet()
            packets[name] = _rendered(sheet, profile, host).all_packets()
        return packets

    async def check(self, device: Profile | Phone) -> list[Problem]:
        problems: list[Problem] = []
        pending = list(self.dialogue.entrances().values())
        followed: dict[str, int] = {}
        while pending:
            talk = self._conversation(pending.pop(0), device)
            try:
                async for sheet in _with_each_tab(talk):
                    problems += _warnings(talk, sheet, device)
                    problems += findings(sheet) if isinstance(self.dialogue, ui.App) else ()
                    for name, memory in self._destinations(talk, sheet):
                        followed[name] = followed.get(name, 0) + 1
                        pending += [memory] * (followed[name] <= MAX_FOLLOWED_PER_PAGE)
            except SourceError as error:
                problems += error.problems
        return list(dict.fromkeys(problems))

    def _conversation(self, memory: Memory, device: Profile | Phone) -> Conversation:
        number = "+000000000000" if isinstance(device, Phone) else None
        visitor = ui.Visitor(phone=number, language=language_code(device.language))
        return self._resumed({"memory": deepcopy(memory)}, visitor)

    def _resumed(self, session: Session, visitor: ui.Visitor) -> Conversation:
        if self.live:
            from tinypane.services.live import LiveConversation

            return LiveConversation(self.dialogue, session, visitor)
        return Conversation(self.dialogue, session, visitor)

    def _destinations(self, talk: Conversation, sheet: Sheet) -> Iterator[tuple[str, Memory]]:
        for button in sheet.buttons.values():
            if not isinstance(button, Tab) and (found := self.dialogue.destination(talk.memory, button)):
                yield found


async def _with_each_tab(talk: Conversation) -> AsyncIterator[Sheet]:
    first = await talk.sheet()
    yield first
    for button in first.buttons.values():
        if isinstance(button, Tab) and not button.is_open:
            talk.view["tabs"] = {button.group: button.label}
            yield await talk.sheet()


def _warnings(talk: Conversation, sheet: Sheet, device: Profile | Phone) -> list[Problem]:
    if isinstance(device, Phone):
        from tinypane.services import phone

        return phone.check(talk, sheet, device)
    edition = _rendered(sheet, device, LONGEST_ADDRESS)
    could_be_live = sheet.is_live and (device.has_push or device.has_timer)
    if could_be_live and "refresh" not in edition.packets[0].runtime.symbols:
        message = f"page {sheet.page.name!r} has no room to keep itself current"
        hint = "Move its inputs to another page, or give the device more memory."
        return [*edition.warnings, Problem(message, sheet.page.location, hint, is_warning=True)]
    return edition.warnings


def _rendered(sheet: Sheet, profile: Profile, host: str) -> render.Edition:
    try:
        return render.render(sheet, profile, host)
    except USER_FAULTS as error:
        raise blame(error) from error
