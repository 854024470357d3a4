"""A site as a service."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from tinypane import render
from tinypane.caching import profile_cache
from tinypane.languages.aui._placing import place_notice, place_page
from tinypane.languages.aui._site import Contents, Page, Site
from tinypane.languages.aui._submission import read_submission
from tinypane.languages.aui._syntax import Value
from tinypane.languages.aui._visit import NO_SUCH_PAGE, Visit
from tinypane.services.contract import (
    MalformedData,
    PageReply,
    PageRequest,
    Service,
    Session,
    TextReply,
    TextRequest,
)
from tinypane.services.conversation import FAILED
from tinypane.source import USER_FAULTS, Problem, SourceError, blame
from tinypane.wire.profile import Phone, Profile

# Each packet has a number, which its requests send as a command with this bit set. A request with
# another number than the last packet's has been answered before.
NUMBERED = 0x8000
_LONGEST_ADDRESS = "255.255.255.255"


class AuiService(Service):
    """Besides the visit, a session describes the last reply, so that it can be given again:

    number      what its requests will send
    notice      the message that it showed instead of the page, if any
    screen      where it opened, unless `stop` says
    first_stop  from which its paging requests count
    foreign     for its inputs, what their stand-in characters mean
    """

    def __init__(self, site: Site) -> None:
        self.title = site.description.name
        self.number = site.description.number
        self._site = site
        self._attributes = profile_cache(2)(Page.evaluate)
        self._edition = profile_cache(2)(self._lay_out)  # each takes some tens of kilobytes

    def _lay_out(self, page: Page, contents: Contents, profile: Profile, host: str) -> render.Edition:
        values = self._attributes(page, profile.width, profile.height, contents)
        try:
            return render.lay_out_placed(
                place_page(page, values, profile, self._site.index_bytes), profile, host
            )
        except SourceError as error:
            located = (
                problem._replace(location=problem.location or page.location) for problem in error.problems
            )
            raise SourceError.of(located) from None

    async def page(self, session: Session, request: PageRequest) -> PageReply:
        visit, fault = Visit(self._site, session), None
        try:
            await self._advance(visit, session, request)
            if visit.page and "notice" not in session:
                return self._show(visit.page, visit.contents(visit.page), session, request)
        except MalformedData:
            raise
        except USER_FAULTS as error:
            fault, session["notice"] = blame(error), FAILED
        notice = place_notice(
            session["notice"], visit.page.number if visit.page else 0, self._site.index_bytes
        )
        edition = render.lay_out_placed(notice, request.profile, request.host)
        opened = edition.open(NUMBERED | session.get("number", 0))
        return PageReply(opened.packet, opened.entry, opened.number, fault, opened)

    def _show(self, page: Page, contents: Contents, session: Session, request: PageRequest) -> PageReply:
        edition = self._edition(page, contents, request.profile, request.host)
        opened = edition.open(NUMBERED | session["number"], screen=session["screen"], stop=session["stop"])
        session["first_stop"] = opened.first_stop
        session["foreign"] = {
            each.field: [each.sent, each.foreign] for each in opened.linked.inputs if each.foreign
        }
        return PageReply(opened.packet, opened.entry, opened.number, shown=opened)

    async def _advance(self, visit: Visit, session: Session, request: PageRequest) -> None:
        """Do what the request asks, if it is new and its page could have sent it."""
        site, profile, page = self._site, request.profile, visit.page
        sent = read_submission(request.data, site.types, site.index_bytes, profile.mode.word)
        # A device whose reply was cut off asks for the same place again, and has no data any more.
        place = [request.page, request.subpage]
        if page and not request.data and session.get("answered") == place:
            return
        command = site.command_in(sent) if page else None
        if page:
            numbers = {each - NUMBERED for each in sent.commands if each >= NUMBERED}
            if numbers - {session["number"]} or not visit.may_send(sent.values, command):
                return
            attributes = self._attributes(page, profile.width, profile.height, visit.contents(page))
            visit.take(
                sent.values | _foreign_texts(page, sent.values, session["foreign"], attributes), attributes
            )
        session["number"] = (session.get("number", 0) + 1) % NUMBERED
        session["answered"] = place if request.data or not page else None
        had_notice = session.pop("notice", None)
        stops = [stop for stop in map(render.stop_of, sent.commands) if stop is not None]
        if page and stops:
            session["stop"] = session["first_stop"] + stops[-1]
        elif not (page and had_notice and command is None and request.page == page.number):
            await self._act(visit, session, request, command)

    async def _act(self, visit: Visit, session: Session, request: PageRequest, command: int | None) -> None:
        opening = await visit.act(command, request.page)
        if opening:
            # First, so that a page that cannot be shown leaves the visitor on the last one.
            self._edition(*opening, request.profile, request.host)
            visit.open(*opening)
            subpage = request.subpage if opening[0].number == request.page else 0
            session.update(screen=subpage, stop=None, first_stop=0, foreign={})
        else:
            session["notice"] = NO_SUCH_PAGE

    async def text(self, session: Session, request: TextRequest) -> TextReply:
        from tinypane.languages.aui._phone import PhoneDialogue
        from tinypane.services import phone

        return await phone.answer(PhoneDialogue(self._site), session, request)

    def _first_edition(self, page: Page, profile: Profile, host: str) -> render.Edition:
        return self._edition(page, page.opening(self._site.description.variables), profile, host)

    async def build(self, profile: Profile, host: str) -> dict[str, Sequence[bytes]]:
        editions = {page.name: self._first_edition(page, profile, host) for page in self._site.pages}
        return {
            name: [linked.packet(0, NUMBERED | 1) for linked in each.packets]
            for name, each in editions.items()
        }

    async def check(self, device: Profile | Phone) -> list[Problem]:
        problems = [*self._site.description.warnings, *self._site.actions.problems()]
        if isinstance(device, Phone):
            from tinypane.languages.aui._phone import PhoneDialogue
            from tinypane.services.dialogue import DialogueService

            return problems + await DialogueService(PhoneDialogue(self._site)).check(device)
        for page in self._site.pages:
            try:
                problems += self._first_edition(page, device, _LONGEST_ADDRESS).warnings
            except SourceError as error:
                problems += error.problems
        return list(dict.fromkeys(problems))


def _foreign_texts(
    page: Page, values: dict[int, Value], offered: dict[str, tuple[int, str]], attributes: dict[str, Any]
) -> dict[int, Value]:
    """The texts of the inputs that held characters beyond the device's font, for which it sends stand-ins."""
    texts: dict[int, Value] = {}
    for name, index in page.indexes.items():
        if index in values and str(index) in offered:
            cells, (checksum, foreign) = str(values[index]), offered[str(index)]
            is_unchanged = render.checksum(cells) == checksum
            try:
                texts[index] = attributes[f"{name}.str"] if is_unchanged else render.read_text(cells, foreign)
            except ValueError as error:
                raise MalformedData(str(error)) from None
    return texts
