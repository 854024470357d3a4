"""Pages that read live values, on a device with pixels.

A change that leaves the controls as they are is pushed as a patch. For any other, and on a device
that polls, the page sends a refresh: what was typed, and where the focus is. The session's "sent"
has two more keys:

    controls  what each stop of the packet stands for, by which the focus finds its control again
    earlier   "number", "offer" and "controls" before the last patch, which may not have arrived
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from tinypane import render, ui
from tinypane.reactive import Value, recording
from tinypane.render import live
from tinypane.render.parts import Stop
from tinypane.services.contract import MalformedData, PageReply, PageRequest, Session
from tinypane.services.conversation import Conversation
from tinypane.services.pixels import Presenter, Sent, next_number, offer_of
from tinypane.source import USER_FAULTS, SourceError, blame
from tinypane.ui.live import follow, revision
from tinypane.ui.parts import Recheck, Sheet, Typed, for_one_session

# The least time between two pushes to one device.
PACE_SECONDS, SLOW_PACE_SECONDS = 0.05, 10.0


class LiveConversation(Conversation):
    """Notes which values its page reads."""

    def __init__(self, dialogue: ui.Dialogue, session: Session, visitor: ui.Visitor) -> None:
        super().__init__(dialogue, session, visitor)
        self.reads: dict[Value[Any], None] = {}
        self.revision = 0  # of the values, before they were read

    async def sheet(self) -> Sheet:
        if self._page is None:
            self.reads, self.revision = {}, revision()
        with recording() as reads:
            try:
                sheet = await super().sheet()
            finally:
                self.reads.update(reads)
        sheet.is_live = bool(self.reads)
        return sheet

    def recheck(self, sheet: Sheet) -> Recheck | None:
        is_same, was_live = super().recheck(sheet), sheet.is_live
        if is_same is None:
            return None

        async def is_same_and_as_live() -> bool:
            with recording() as reads:
                return await is_same() and bool(reads) == was_live

        return is_same_and_as_live


class LivePresenter(Presenter):
    talk: LiveConversation

    def __init__(self, dialogue: ui.Dialogue, session: Session, request: PageRequest) -> None:
        super().__init__(dialogue, session, request)
        self.talk = LiveConversation(dialogue, session, request.visitor)
        self._place = request.page
        self._refresh = None if self.is_new else live.read_refresh(request.data)
        self._focused: int | None = None  # what the stop with the focus stood for

    async def answer(self) -> PageReply:
        sent, refresh = self.sent, self._refresh
        number = refresh.number if refresh else self.request.page
        if self.request.data and number in (sent["number"], sent.get("earlier", {}).get("number")):
            earlier = sent.pop("earlier", {})
            sent.update(earlier if number != sent["number"] else {})
        if refresh is None:
            return await super().answer()
        try:
            self.stop = sent["offer"][2] + refresh.stop
            if number == sent["number"]:  # else this is a repeat, and its values have been taken
                self._focused = next(iter(sent.get("controls", [])[refresh.stop :]), None)
                command = (live.GO_TO + refresh.stop % (live.GO_TO - 1)).to_bytes(3)
                self.request = self.request._replace(page=number, data=refresh.values + command)
                if retry := await self._receive():
                    return retry
            return await self._show(is_new_page=False)
        except SourceError as fault:
            self._refresh = None
            return self._apologise(fault)

    def _enter(self, sheet: Sheet, offered: render.Offered, cells: str) -> bool:
        is_entered = super()._enter(sheet, offered, cells)
        if not is_entered and self._refresh:  # its input may only be hidden for now, as by a dialog
            self.talk.view.setdefault("parked", {})[offered.field] = [list(offered), cells]
        return is_entered

    async def _show(self, is_new_page: bool) -> PageReply:
        if parked := self.talk.view.get("parked"):
            sheet = await self.talk.sheet()
            for field in parked.keys() & sheet.inputs.keys():
                offered, cells = parked.pop(field)
                with suppress(MalformedData):
                    super()._enter(sheet, render.Offered(*offered), cells)
        return await super()._show(is_new_page)

    async def _move(self, sheet: Sheet, stop: int) -> None:
        if self._refresh is None:
            await super()._move(sheet, stop)

    def _send(
        self, edition: render.Edition, stop: int, keys: dict[ui.Button, Any], is_new_page: bool
    ) -> Sent:
        caret = editor = 0
        if self._refresh:
            stop, caret, editor = self._resumption(self._refresh, edition, stop)
        packet, opened, _ = super()._send(edition, stop, keys, is_new_page)
        if "refresh" not in opened.linked.runtime.symbols:
            self.sent.pop("controls", None)
            return packet, opened, None
        self.sent["controls"] = _controls(opened)
        return (
            live.resumed(opened, self._place, caret, editor),
            opened,
            Watch(self.talk, self.request, opened),
        )

    def _candidacy(self, page: ui.Page, fault: SourceError | None) -> str:
        """A reading that was kept would be shown as if it were current."""
        candidacy = super()._candidacy(page, fault)
        return for_one_session(candidacy) if self.talk.reads else candidacy

    def _resumption(self, refresh: live.Refresh, edition: render.Edition, stop: int) -> tuple[int, int, int]:
        """The stop that has the focus now, with the caret and the editor if it is the same control."""
        stops = [each for linked in edition.packets for _, each, _ in linked.stops]
        same = [at for at, each in enumerate(stops) if _control(each, edition) == self._focused]
        if not (self._focused and same):
            return min(stop, len(stops) - 1), 0, 0
        stop = min(same, key=lambda at: abs(at - stop))
        value = stops[stop].value
        if value and isinstance(value.widget, Typed):
            return stop, min(refresh.caret, len(value.cells) + 1), refresh.editor
        return stop, 0, refresh.editor if value else 0


class Update(NamedTuple):
    patch: live.Patch | None = None
    # To be applied to the stored session before the patch goes. False if that has left the page.
    amend: Callable[[Session], bool] | None = None
    fault: SourceError | None = None


class Watch:
    """One live page on one device. It works on the session as that was when the page was sent."""

    def __init__(self, talk: LiveConversation, request: PageRequest, opened: render.Opened) -> None:
        self.pace = SLOW_PACE_SECONDS if request.profile.is_slow else PACE_SECONDS
        self._talk = talk
        self._profile, self._host = request.profile, request.host
        self._held = live.HeldPage(opened)
        self._sent = dict(talk.session["sent"])
        self._wake: Callable[[], object] | None = None
        self._unfollow: Callable[[], None] | None = None

    @property
    def shown(self) -> render.Opened:
        return self._held.opened

    @property
    def is_behind(self) -> bool:
        """Whether any value has changed since the page was made."""
        return self._talk.revision != revision()

    def start(self, wake: Callable[[], object]) -> None:
        """Call this, on any thread, whenever the page may have changed."""
        self._wake = wake
        self._unfollow = follow(self._talk.reads, wake)
        if self.is_behind:
            wake()

    def stop(self) -> None:
        if self._unfollow:
            self._unfollow()
        self._wake = self._unfollow = None

    def greeting(self) -> Update:
        """Changes nothing, but shows both sides that the other is there."""
        return Update(self._held.order(live.NOTHING), partial(_amend, self._sent["number"], {}))

    async def update(self) -> Update:
        earlier = self._talk
        talk = self._talk = LiveConversation(earlier.dialogue, earlier.session, earlier.visitor)
        try:
            return self._update_to(render.render(await talk.sheet(), self._profile, self._host))
        except USER_FAULTS as error:  # the device keeps what it shows, until a change mends the page
            talk.reads.update(earlier.reads)
            return Update(fault=blame(error))
        finally:
            if (wake := self._wake) and talk.reads.keys() != earlier.reads.keys():
                self.stop()
                self.start(wake)

    def _update_to(self, edition: render.Edition) -> Update:
        held, sent = self._held, self._sent
        ask_again = Update(held.order(live.ASK_AGAIN))
        newer = held.counterpart(edition)
        if newer is None:
            return ask_again
        offer, controls = offer_of(newer.linked, edition.keys, newer.first_stop), _controls(newer)
        if offer == sent["offer"] and controls == sent["controls"]:
            patch = held.become(newer, None)
            return Update(patch if patch.steps != live.NOTHING else None) if patch else ask_again
        pairs = zip(sent["controls"], controls, strict=False)
        if any(now != was and now in sent["controls"] for was, now in pairs):
            return ask_again  # a control has moved, and the focus must go with it
        changes = {"number": next_number(sent), "offer": offer, "controls": controls}
        patch = held.become(newer, changes["number"])  # type: ignore[arg-type]
        if patch is None:
            return ask_again
        self._sent = {**sent, **changes}
        return Update(patch, partial(_amend, sent["number"], changes))


def _amend(number: int, changes: dict[str, Any], session: Session) -> bool:
    sent = session.get("sent", {})
    if sent.get("number") != number:
        return False
    if changes:
        sent.update(changes, earlier={key: sent[key] for key in changes})
    return True


def _controls(opened: render.Opened) -> list[int]:
    return [_control(stop, opened.edition) for _, stop, _ in opened.linked.stops]


def _control(stop: Stop, edition: render.Edition) -> int:
    """0 for a stop that only shows its screenful."""
    if stop.value:
        return render.checksum(f"{stop.value.widget.identity} {stop.value.widget.field} {stop.option}")
    return (edition.keys.get(stop.button) or render.checksum(stop.button.label)) if stop.button else 0
