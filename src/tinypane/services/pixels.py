"""A dialogue on a device with pixels.

Each page that is sent carries a number, which its requests give as their page number. So a request
that arrives twice, or late, is known by its number and runs nothing. The session's "sent" holds:

    number    what the page on the device will send
    answered  the number of the last request that was acted on
    offer     that page's inputs and buttons, which are all that the next request may use
    stop      where it opened
    places    the page with which each recent request was answered, for the device's history
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

from tinypane import render, ui
from tinypane.render.parts import Linked
from tinypane.services.contract import MalformedData, PageReply, PageRequest, Session
from tinypane.services.conversation import CHANGED, FAILED, Conversation
from tinypane.source import USER_FAULTS, SourceError, blame
from tinypane.ui.parts import Section, Sheet, Typed, for_one_session

if TYPE_CHECKING:
    from tinypane.services.live import Watch

Sent: TypeAlias = "tuple[bytes, render.Opened, Watch | None]"

MAX_NUMBER = 0x7FFF
MAX_PLACES = 12
RETRY, RETREAT = "retry", "retreat"


def offer_of(linked: Linked, keys: dict[ui.Button, Any], first_stop: int) -> list[Any]:
    return [list(map(list, linked.inputs)), [keys[button] for button in linked.tables.actions], first_stop]


def next_number(sent: dict[str, Any]) -> int:
    number: int = sent["number"] % MAX_NUMBER + 1
    return number % MAX_NUMBER + 1 if number == sent["answered"] else number


class Presenter:
    def __init__(self, dialogue: ui.Dialogue, session: Session, request: PageRequest) -> None:
        self.talk = Conversation(dialogue, session, request.visitor)
        self.request = request
        self.is_new = "sent" not in session
        if self.is_new:
            session["sent"] = {"number": 0, "answered": request.page, "places": []}
        self.sent: dict[str, Any] = session["sent"]
        self.stop: int | None = None  # where the reply opens, if not where its page would
        self.left: tuple[str, int] | None = None  # a field that a script has seen, and the stop that it had
        self.pressed: int | None = None  # the key of a button that keeps the focus

    async def answer(self) -> PageReply:
        request, sent = self.request, self.sent
        is_awaited = bool(request.data) and request.page == sent["number"] and not self.is_new
        try:
            if is_awaited:
                if retry := await self._receive():
                    return retry
            elif not self.is_new:
                is_awaited = self._revisit()
            if is_awaited:
                sent["answered"] = request.page
            return await self._show(is_awaited)
        except SourceError as fault:
            return self._apologise(fault)

    def _revisit(self) -> bool:
        """Follow the device's history. Any other request is a repeat, and gets its answer again."""
        request, places = self.request, dict(self.sent["places"])
        if request.data or request.page == self.sent["answered"] or request.page not in places:
            self.stop = self.sent.get("stop")
            return False
        self.talk.revisit(places[request.page])
        return True

    async def _receive(self) -> PageReply | None:
        try:
            values, command = render.read_request(self.request.data)
        except ValueError as error:
            raise MalformedData(str(error)) from None
        inputs, keys, first_stop = self.sent["offer"]
        stop = render.stop_of(command)
        journal = values.pop(render.JOURNAL_NUMBER, "") if len(inputs) < render.JOURNAL_NUMBER else ""
        if not all(number <= len(inputs) for number in values) or (stop is None and command >= len(keys)):
            raise MalformedData("the page that was sent has no such field or action")
        if stop is None and keys[command] in (RETRY, RETREAT):
            if keys[command] == RETREAT:
                self.talk.revisit(self.sent["places"][-1][1])
            return None
        try:
            sheet = await self.talk.sheet()
        except SourceError as fault:
            if self.sent.pop("has_failed", False):
                raise
            # Without the page its values cannot be read, so the device keeps them for a second try.
            self.sent["has_failed"] = True
            retry = render.retry_page(self.request.profile, self.talk.translate(FAILED), self.request)
            return PageReply(retry.packet, retry.entry, fault=fault)
        self.sent.pop("has_failed", None)
        try:
            sheet = await self.talk.replay(sheet, journal) if journal else sheet
        except ValueError as error:
            raise MalformedData(str(error)) from None
        # After a journal, a text that is as it was sent may still be a change.
        offers = [render.Offered(*each) for each in inputs]
        offers = [each._replace(sent=-1) if journal and not each.foreign else each for each in offers]
        errors = dict(sheet.errors)
        is_same = all([self._enter(sheet, offers[number - 1], cells) for number, cells in values.items()])
        if stop is not None:
            if errors and not sheet.scripts:  # the stop is counted in a layout that has these messages
                self.talk.view["errors"] = errors
            await self._move(sheet, first_stop + stop)
        elif is_same:
            button = sheet.buttons.get(keys[command])
            self.pressed = keys[command] if button and button.stay else None
            await self.talk.press(sheet, keys[command])
        else:
            self.talk.tell(CHANGED)
        return None

    def _enter(self, sheet: Sheet, offered: render.Offered, cells: str) -> bool:
        """False if the page no longer has the input into which this was typed."""
        if render.checksum(cells) == offered.sent:
            return True
        widget = sheet.inputs.get(offered.field)
        if isinstance(widget, ui.Output):
            return True  # the server works it out for itself
        if widget is None or render.checksum(widget.identity) != offered.identity:
            return False
        try:
            text = render.read_cells(widget, cells, offered.foreign)
        except ValueError as error:
            raise MalformedData(str(error)) from None
        if isinstance(widget, Typed) and len(text) > 2 * max(widget.max_length, len(sheet.text(widget))):
            raise MalformedData(f"{offered.field!r} is longer than its box can hold")
        self.talk.enter(sheet, widget, text)
        return True

    async def _move(self, sheet: Sheet, stop: int) -> None:
        """The focus has left its packet, or a box whose script runs here."""
        self.stop = stop
        if sheet.scripts:
            if not await self.talk.settle(sheet):
                self.stop = None
                return
            known = self.sent.get("fields", {})
            self.left = next(((field, known[field]) for field in self.talk.entered if field in known), None)
        if sheet.is_whole:
            return
        if stop < 0:
            self.talk.turn_to(sheet.previous_section())
        elif stop >= self.sent["stops"]:
            self.talk.turn_to(sheet.next_section or Section())
            self.stop = 0

    async def _show(self, is_new_page: bool) -> PageReply:
        sheet = await self.talk.sheet()
        try:
            edition = render.render(sheet, self.request.profile, self.request.host)
        except USER_FAULTS as error:
            raise blame(error) from error
        if is_new_page or self.is_new:
            places = [entry for entry in self.sent["places"] if entry[0] != self.sent["answered"]]
            self.sent["places"] = [*places[1 - MAX_PLACES :], [self.sent["answered"], sheet.page.place]]
        stop = self._opening_stop(sheet, edition) if self.stop is None else self.stop
        if sheet.scripts and sheet.is_whole:
            # Messages that come or go can renumber the stops, so the move is counted from the field.
            stops = enumerate(stop for linked in edition.packets for _, stop, _ in linked.stops)
            self.sent["fields"] = fields = {each.value.widget.field: at for at, each in stops if each.value}
            if self.left and self.left[0] in fields:
                stop += fields[self.left[0]] - self.left[1]
        fault = self.talk.fault or sheet.page.fault
        packet, opened, watch = self._send(edition, stop, edition.keys, is_new_page)
        candidacy = self._candidacy(sheet.page, fault) if self.request.profile.has_store else "session"
        name = sheet.page.name
        return PageReply(packet, opened.entry, opened.number, fault, opened, name, candidacy, watch, sheet)

    def _candidacy(self, page: ui.Page, fault: SourceError | None) -> str:
        candidacy = self.talk.dialogue.candidacy(self.talk.memory, page)
        is_personal = fault or any(self.talk.view.values())  # as with a draft or a notice
        return for_one_session(candidacy) if is_personal else candidacy

    def _opening_stop(self, sheet: Sheet, edition: render.Edition) -> int:
        fields = sheet.errors or ([sheet.page.focus] if sheet.page.focus else ())
        if fields:
            return edition.find_stop(lambda stop: stop.value and stop.value.widget.field in fields) or 0
        if self.pressed is not None:
            return (
                edition.find_stop(lambda stop: stop.button and edition.keys.get(stop.button) == self.pressed)
                or 0
            )
        return 0

    def _apologise(self, fault: SourceError) -> PageReply:
        """A page cannot be shown. What was typed into it stays in the session."""
        translate = self.talk.translate
        buttons = [ui.Button(translate("Try again"), do=RETRY)]
        if self.sent["places"]:
            buttons.append(ui.Button(translate("Back"), do=RETREAT, primary=False))
        sheet = Sheet(ui.Page([ui.Notice(translate(FAILED), is_error=True), *buttons]), {})
        edition = render.render(sheet, self.request.profile, self.request.host)
        self.sent["answered"] = self.request.page
        packet, opened, _ = self._send(edition, 0, {button: button.do for button in edition.keys}, True)
        return PageReply(packet, opened.entry, opened.number, fault, opened)

    def _send(
        self, edition: render.Edition, stop: int, keys: dict[ui.Button, Any], is_new_page: bool
    ) -> Sent:
        sent = self.sent
        number, first_stop = edition.packet_of(stop)
        offer = offer_of(edition.packets[number], keys, first_stop)
        # A repeat keeps its number, since the device may hold either copy.
        if is_new_page or offer != sent.get("offer"):
            sent["number"] = next_number(sent)
        sent.update(offer=offer, stop=stop, stops=edition.stop_count)
        opened = edition.open(sent["number"], stop=stop)
        return opened.packet, opened, None
