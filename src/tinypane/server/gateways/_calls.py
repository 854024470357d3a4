"""A call from its first request to its last, whichever provider carries it."""

from __future__ import annotations

import asyncio
from copy import deepcopy
from hashlib import blake2s
from time import time
from typing import TYPE_CHECKING

from tinypane import menu
from tinypane.server._connection import Peer
from tinypane.server._sessions import OpenSession
from tinypane.server.gateways._dialling import Dialled
from tinypane.server.gateways._gateway import Answer, Hop
from tinypane.server.gateways._repeats import Ledger
from tinypane.server.stores import StoreUnavailable
from tinypane.services import phone_words as words
from tinypane.services.contract import Service, Session, TextReply, TextRequest
from tinypane.services.phone_secrets import masked
from tinypane.source import USER_FAULTS, SourceError, blame
from tinypane.ui import Visitor
from tinypane.wire.profile import Phone

if TYPE_CHECKING:
    from tinypane.server._server import Server

CALL_SECONDS = 3600  # networks end a call after three minutes; its repeats come sooner than this
CALLER_SECONDS = 400 * 24 * 3600  # a caller's language and flags outlast a yearly habit
CONTINUE, START_AGAIN = "1", "2"

# Work that has missed its deadline is left to finish, since a payment should not stop half way.
_overdue: set[asyncio.Task[TextReply]] = set()


class Turn:
    """Answers one request.

    Beside its ledger, a call's notes hold "service", "session" (the id that the service sees),
    "time", and the marks "is_over", "is_offering" (to resume) and "can_resume".
    """

    def __init__(
        self, server: Server, peer: Peer, gateway: str, phone: Phone, hop: Hop, dialled: Dialled
    ) -> None:
        self.server = server
        self.peer = peer
        self.phone = phone
        self.hop = hop
        self.dialled = dialled
        self.name = _name("call", gateway, hop.phone, hop.call)
        self.number = dialled.service or next(iter(server.services), 0)
        self.deadline = asyncio.get_running_loop().time() + server.settings.ussd_deadline

    @property
    def service(self) -> Service:
        return self.server.service(self.number)

    async def answer(self) -> Answer:
        try:
            try:
                async with self._open(self.name) as call:
                    return await self._take(call)
            except SourceError as fault:  # the state could not be stored, yet a repeat must not act again
                self.server.report_fault(fault, self.peer, self.number)
                async with self._open(self.name) as call:
                    return self._record(call, self._apology(words.SORRY, call.state))
        except StoreUnavailable as error:
            self.server.report_store_error(error, self.peer)
            return Answer(*self._apology(words.SORRY, {})[:2])

    def _open(self, name: str) -> OpenSession:
        longest = max((service.resume for service in self.server.services.values()), default=0)
        return self.server.sessions.open(name, max(CALL_SECONDS, longest))

    def _open_caller(self) -> OpenSession:
        name = _name("caller", str(self.number), self.hop.phone.removeprefix("+"))
        return self.server.sessions.open(name, CALLER_SECONDS)

    async def _take(self, call: OpenSession) -> Answer:
        hop, ledger = self.hop, Ledger(call.notes, call.id)
        self.number = call.notes.get("service", self.number)
        if not hop.is_hang_up and (earlier := ledger.earlier_answer(hop, call.had_to_wait)):
            return earlier
        if (
            hop.is_hang_up
            or call.notes.get("is_over")
            or (ledger.is_empty and not (hop.is_first or hop.is_history))
        ):
            call.notes["is_over"] = True
            if call.is_new:
                call.forget()
            return Answer(*self._apology(words.EXPIRED, call.state)[:2])
        if ledger.is_empty:
            await self._dial(call)
            replies = [None, *self.dialled.replies]
        else:
            replies = [ledger.reply_in(hop)]
        if call.notes.get("is_offering"):
            if replies[0] not in (CONTINUE, START_AGAIN):
                return self._record(call, self._offer(call.state, is_refusal=replies[0] is not None))
            del call.notes["is_offering"]
            if replies[0] == START_AGAIN:
                _replace(call.state, _lasting(call.state))
                call.notes.update(session=call.id, can_resume=False)
            replies = [None]
        if replies[-1] is not None:
            call.notes["can_resume"] = True
        return self._record(call, await self._run(call, replies))

    async def _dial(self, call: OpenSession) -> None:
        """Begin with what lasts of this caller, or with the call that they were cut off from."""
        call.notes.update(service=self.number, session=call.id)
        async with self._open_caller() as caller:
            call.state.update(caller.state)
            previous = caller.notes.get("call")
            if self.service.resume:
                caller.notes["call"] = self.name
            elif caller.is_new:
                caller.forget()
        if not (self.service.resume and previous and previous != self.name) or self.dialled.replies:
            return
        async with self._open(previous) as dropped:
            if dropped.is_new:
                dropped.forget()
            elif dropped.notes.get("can_resume") and time() - dropped.notes["time"] <= self.service.resume:
                call.state.update(dropped.state)
                call.notes.update(session=dropped.notes["session"], is_offering=True, can_resume=True)
                dropped.state.clear()
                dropped.notes.update(is_over=True, can_resume=False)

    def _offer(self, state: Session, is_refusal: bool) -> TextReply:
        respell = menu.speller(self.phone)
        offer, invalid = (
            respell(self.service.translate(text, state)) for text in (words.RESUME, menu.INVALID)
        )
        versions = [f"{invalid}\n{offer}"] * is_refusal + [offer]
        return TextReply(
            next((text for text in versions if menu.fits(text, self.phone.characters)), words.RESUME_IN_SHORT)
        )

    async def _run(self, call: OpenSession, replies: list[str | None]) -> TextReply:
        """The service works on a copy of the state, which counts only if it finishes in time."""
        loop = asyncio.get_running_loop()
        if loop.time() > self.deadline:  # spent in waiting for the store
            return self._apology(words.TOO_SLOW, call.state)
        state = deepcopy(call.state)
        visitor = Visitor(call.notes["session"], phone=self.hop.phone, address=self.peer.address)
        work = asyncio.create_task(self._converse(state, visitor, replies))
        await asyncio.wait([work], timeout=self.deadline - loop.time())
        if not work.done():
            _overdue.add(work)
            work.add_done_callback(_overdue.discard)
            loop.call_later(self.server.settings.action_timeout, work.cancel)
            self.server.counters.add("limit_action_timeout")
            self.server.log("warning", "a limit was reached", self.peer, limit="ussd_deadline")
            return self._apology(words.TOO_SLOW, call.state)
        if _lasting(state) != _lasting(call.state):
            await self._remember_caller(state)
        _replace(call.state, state)
        return work.result()

    async def _converse(self, state: Session, visitor: Visitor, replies: list[str | None]) -> TextReply:
        for reply in replies:
            try:
                screen = await self.service.text(state, TextRequest(self.phone, visitor, reply))
            except USER_FAULTS as error:
                screen = self._apology(words.SORRY, state)._replace(fault=masked(state, blame(error)))
            if screen.fault:
                self.server.report_fault(screen.fault, self.peer, self.number)
            # What was typed ahead of a mistake was meant for other screens.
            if screen.ends or screen.is_refusal or asyncio.get_running_loop().time() > self.deadline:
                break
        return screen

    async def _remember_caller(self, state: Session) -> None:
        try:
            async with self._open_caller() as caller:
                _replace(caller.state, _lasting(state))
        except StoreUnavailable as error:  # the call itself has moved on, and must still be recorded
            self.server.report_store_error(error, self.peer)

    def _apology(self, english: str, state: Session) -> TextReply:
        return words.apology(self.service.translate(english, state), self.phone)

    def _record(self, call: OpenSession, reply: TextReply) -> Answer:
        answer = Answer(reply.text, reply.ends)
        Ledger(call.notes, call.id).record(self.hop, answer)
        call.notes["time"] = time()
        if reply.ends:
            _replace(call.state, _lasting(call.state))
            call.notes.update(is_over=True, can_resume=False)
        return answer


def _name(kind: str, *parts: str) -> str:
    return f"{kind}:{blake2s(repr(parts).encode(), digest_size=16).hexdigest()}"


def _lasting(state: Session) -> Session:
    """The part of a session that a service keeps from one call to the same caller's next."""
    return {"lasting": state["lasting"]} if "lasting" in state else {}


def _replace(state: Session, new: Session) -> None:
    state.clear()
    state.update(new)
