"""One device's side of the server, on any transport: bytes in, bytes out."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple
from zlib import crc32

from tinypane.server import _keeping
from tinypane.server._keys import key_digest
from tinypane.server._negotiation import Negotiation
from tinypane.server._rates import peer_group
from tinypane.server._sessions import OpenSession
from tinypane.server.stores import SessionBusy, StoreUnavailable
from tinypane.services.contract import MalformedData, PageRequest
from tinypane.source import USER_FAULTS, blame
from tinypane.ui import Visitor
from tinypane.wire import cptp
from tinypane.wire.codes import Error
from tinypane.wire.cptp import ErrorReport, Get, Prefetch, ProfileAnswer, ProtocolError, Receipt
from tinypane.wire.languages import language_code
from tinypane.wire.profile import Profile
from tinypane.wire.profile_codec import (
    MalformedProfile,
)

if TYPE_CHECKING:
    from tinypane.server._server import Server
    from tinypane.server.live.pusher import Pusher
    from tinypane.services.live import Watch

# A peer that has sent too many unknown session ids waits; for longer than this, it is turned away.
LONGEST_GUESS_DELAY = 2
LONGEST_PROFILE_DELAY = 2  # likewise for one that brings too many kinds of device

BUSY_TEXT = "The server is busy."
FAULT_TEXT = "Something went wrong."


class Peer(NamedTuple):
    address: str | None = None  # the device's, as far as it can be trusted; a serial port's name will do
    host: str = "127.0.0.1"  # the server's address on which it came
    is_forwarded: bool = False  # a proxy, trusted or not, says that it passed this on


class _Served(NamedTuple):
    """The latest request that got a page."""

    request: Get
    session: str
    checksum: int  # of the reply


class _OverLimit(Exception):
    """Its argument names the limit."""


class Connection:
    def __init__(self, server: Server, peer: Peer) -> None:
        self.peer = peer
        self.is_closed = False  # the transport should send the last reply, and close
        self._server = server
        self._reader = cptp.RequestReader(server.settings.max_message_bytes)
        self._host = server.settings.public_host or peer.host
        self._group = peer_group(peer.address)
        self._key: bytes | None = None
        self._device: str | None = None
        self._owner = ""  # whose sessions this device may use
        self._session = 0  # the latest that it was found to own
        self._negotiation = Negotiation(server)
        self._admitted: Profile | None = None  # the latest that has had its turn
        self._served: _Served | None = None
        self._awaited: Get | None = None  # the request whose reply the device waits for
        self._watch: Watch | None = None  # of that reply
        self._invited: tuple[Get, PageRequest] | None = None  # the request whose reply offered a prefetch
        self.pusher: Pusher | None = None  # while the device shows a live page and takes pushes

    async def receive(self, data: bytes) -> bytes:
        """Everything that these bytes call for."""
        self.feed(data)
        replies = []
        while (reply := await self.next_reply()) is not None:
            replies.append(reply)
        return b"".join(replies)

    def feed(self, data: bytes) -> None:
        self._reader.feed(data)

    @property
    def has_unread_bytes(self) -> bool:
        return self._reader.has_bytes

    @property
    def _profile(self) -> Profile | None:
        return self._negotiation.profile

    async def next_reply(self) -> bytes | None:
        """Act on one message. None if no whole one is here; empty if it has no reply."""
        if self.is_closed:
            return None
        try:
            message = self._reader.next_message()
            if message is None:
                return None
            if isinstance(message, ErrorReport):
                self._log_device_error(message)
                return b""
            if isinstance(message, Receipt):
                return self._take_receipt()
            if isinstance(message, Prefetch):
                return await self._prefetch(message)
            started = perf_counter()
            reply = await self._answer(message)
            self._server.counters.add_duration(perf_counter() - started)
            return reply
        except ProtocolError as error:
            return self._refuse(error.code, error)
        except MalformedProfile as error:
            return self._refuse(Error.MalformedCVMProfile, error)
        except MalformedData as error:
            return self._refuse(Error.MalformedCPTPMessage, error)

    def give_up(self) -> bytes:
        """A "try again" page in place of the reply that is being made. Its action runs on."""
        return self._try_again(BUSY_TEXT)

    def leave_page(self) -> None:
        """The device asks for another, or is gone."""
        if self.pusher:
            self.pusher.stop()
        self.pusher = self._watch = None

    async def has_valid_key(self) -> bool:
        return not self._key or await self._server.store.key_owner(key_digest(self._key)) == self._device

    def _take_receipt(self) -> bytes:
        if not (self._profile and self._profile.has_push):
            raise ProtocolError(Error.UnexpectedCPTPMethodCode, "this device takes no pushes")
        if self.pusher:
            self.pusher.acknowledge()
        return b""

    def _follow_page(self, request: Get, watch: Watch) -> None:
        from tinypane.server.live.pusher import Pusher

        self.pusher = Pusher(self._server, self, request._replace(session=self._session, data=b""), watch)

    async def _answer(self, message: Get | ProfileAnswer) -> bytes:
        server = self._server
        self.leave_page()
        if server.must_deploy:
            await server.deploy()
        self._negotiation.hear(message.announcement)
        self._awaited = message if isinstance(message, Get) else None
        try:
            served, kept = self._served, None
            if served and served.request is message and (not self._key or await self.has_valid_key()):
                kept = await server.replies.find(served.session, served.request)
            outcome, encoded = ("page", kept) if kept else await self._answer_afresh(message)
        except (ProtocolError, MalformedProfile, MalformedData):
            raise
        except _OverLimit as limit:
            server.report_limit(limit.args[0], self.peer)
        except SessionBusy:
            server.report_limit("action_timeout", self.peer)
        except StoreUnavailable as error:
            server.report_store_error(error, self.peer)
        except USER_FAULTS as error:
            server.report_fault(blame(error), self.peer, self._awaited.service if self._awaited else 0)
            return self._try_again(FAULT_TEXT, "fault")
        else:
            if self._awaited is None:
                return b""
            if self._watch:
                self._follow_page(self._awaited, self._watch)
            self._awaited = None
            server.counters.add(outcome)
            return encoded
        if isinstance(message, ProfileAnswer) and self._awaited is None:
            self.is_closed = True  # the request is in the store, so no page can repeat it
        return self._try_again(BUSY_TEXT)

    async def _answer_afresh(self, message: Get | ProfileAnswer) -> tuple[str, bytes]:
        if (profile := self._profile) and profile is not self._admitted:
            await self._admit(profile)
        await self._identify(message)
        if message.session and (reply := await self._resume(message)):
            return reply
        if isinstance(message, ProfileAnswer):
            raise ProtocolError(Error.UnexpectedCPTPMethodCode, "no profile was asked for")
        return await self._start(message)

    async def _admit(self, profile: Profile) -> None:
        """Paces new profiles, each of which costs as much as dozens of requests."""
        delay = self._server.new_profiles.book(profile, self._group, LONGEST_PROFILE_DELAY)
        if delay is None:
            self._negotiation.forget()  # even a "try again" page would have to be laid out
            raise _OverLimit("new_profiles")
        if delay:
            import asyncio

            self._server.report_limit("new_profiles", self.peer)
            await asyncio.sleep(delay)
        self._admitted = profile

    async def _identify(self, message: Get | ProfileAnswer) -> None:
        """The key is looked up for every request, so that revoking it takes effect at once."""
        server = self._server
        if isinstance(message, Get) or message.announcement.key:
            self._key = message.announcement.key
        if self._key:
            digest = key_digest(self._key)
            self._device = await server.store.key_owner(digest)
            self._owner = f"key:{digest[:32]}"
        else:
            self._device = None
            self._owner = "anyone" if server.settings.roaming else f"at:{self.peer.address}"
        if self._device is None and (self._key or server.settings.require_key):
            server.counters.add("bad_keys")
            raise MalformedProfile(
                "the device's key is not known" if self._key else "a device key is required"
            )

    def open_session(self, session_id: int) -> OpenSession:
        # With the owner in its name, a session does not even exist for anyone else.
        return self._server.sessions.open(f"cptp/{self._owner}/{session_id:08x}")

    async def _resume(self, message: Get | ProfileAnswer) -> tuple[str, bytes] | None:
        """None if this device has no such session."""
        server = self._server
        could_be_guess = message.session != self._session and self._device is None
        if could_be_guess and (delay := server.guesses.wait(self._group)):
            # Right ids wait too: otherwise a quick answer would tell which they are.
            import asyncio

            await asyncio.sleep(min(delay, LONGEST_GUESS_DELAY))
            if delay > LONGEST_GUESS_DELAY:
                raise _OverLimit("guesses")
        async with self.open_session(message.session) as session:
            if session.is_new:
                session.forget()
                server.counters.add("unknown_sessions")
                if self._device is None:
                    server.guesses.spend(self._group)
                return None
            self._session = message.session
            if isinstance(message, ProfileAnswer):
                return await self._finish_negotiation(session, message)
            return (
                await self._serve(session, message) if session.notes["service"] == message.service else None
            )

    async def _start(self, request: Get) -> tuple[str, bytes]:
        server = self._server
        if not server.new_sessions.allows(self._owner if self._device else self._group):
            raise _OverLimit("new_sessions")
        # No page was sent to this session, so no data is accepted. A bookmark names its page;
        # the page of a session that has ended means nothing now.
        page, subpage = (0, 0) if request.session else (request.page, request.subpage)
        while True:
            session_id = int.from_bytes(os.urandom(4)) or 1
            async with self.open_session(session_id) as session:
                if not session.is_new:
                    continue
                session.notes["service"] = request.service
                first = Get(session_id, request.service, page, subpage, request.announcement)
                reply = await self._serve(session, first)
            self._session = session_id
            server.counters.add("sessions_started")
            return reply

    async def _serve(self, session: OpenSession, request: Get) -> tuple[str, bytes]:
        if profile := self._negotiation.settle(session.notes, request):
            return await self._page(session, request, profile)
        return "profile_asked", cptp.ProfileQuestion(request.session, self._reader.word).encode()

    async def _finish_negotiation(
        self, session: OpenSession, answer: ProfileAnswer
    ) -> tuple[str, bytes] | None:
        finished = self._negotiation.finish(session.notes, answer)
        if finished is None:
            return None
        self._awaited, profile = finished
        return await self._page(session, self._awaited, profile)

    async def _page(self, session: OpenSession, request: Get, profile: Profile) -> tuple[str, bytes]:
        if profile is not self._admitted:  # it was negotiated
            await self._admit(profile)
        visitor = Visitor(session.id, self._device, None, self.peer.address, language_code(profile.language))
        wanted = PageRequest(profile, visitor, self._host, request.page, request.subpage, request.data)
        service = self._server.service(request.service)
        reply = await service.page(session.state, wanted)
        self._watch = reply.watch if profile.has_push else None
        if reply.fault:
            self._server.report_fault(reply.fault, self.peer, request.service)
        outcome, word = "fault" if reply.fault else "page", self._reader.word
        if profile.has_store and (orders := _keeping.as_orders(session, request, service, wanted, reply)):
            self._invited = request, wanted._replace(page=0, subpage=0, data=b"")
            return outcome, cptp.Orders(request.session, word, orders).encode()
        encoded = cptp.Page(request.session, word, reply.number, reply.entry, reply.packet).encode()
        if len(request.data) <= cptp.MAX_REMEMBERED_BYTES and not (reply.fault or self._watch):
            earlier, self._served = self._served, _Served(request, session.name, crc32(encoded))
            # Most replies never come twice, and to keep one is more work than to make it.
            if earlier == self._served and (recheck := service.recheck(session.state, wanted, reply)):
                self._server.replies.keep(session, request, encoded, recheck)
        return outcome, encoded

    async def _prefetch(self, message: Prefetch) -> bytes:
        if not message.session or (self._profile and not self._profile.has_store):
            raise ProtocolError(Error.UnexpectedCPTPMethodCode, "no prefetch was offered")
        invited, self._invited, orders = self._invited, None, _keeping.NO_ORDERS
        if invited and invited[0].session == message.session:
            number = invited[0].service
            # What goes wrong here is reported if the page is ever asked for.
            with suppress(*USER_FAULTS):
                service, opener = self._server.service(number), partial(self.open_session, message.session)
                orders = await _keeping.prefetch(opener, number, service, invited[1])
        return cptp.Orders(message.session, message.word, orders).encode()

    def _try_again(self, text: str, outcome: str = "try_again") -> bytes:
        """A page that holds the request, with all that was typed, and sends it again."""
        request, self._awaited = self._awaited, None
        if request is None:
            return b""
        if self._profile is None:
            self.is_closed = True
            return b""
        from tinypane.render import retry_page

        # Without a session, the machine takes the page's number for the service's.
        page = request.page if request.session else request.service
        again = PageRequest(self._profile, Visitor(), self._host, page, request.subpage, request.data)
        try:
            packet, entry = retry_page(self._profile, text, again)
        except Exception as error:  # as when the request is larger than the device's memory
            return self._refuse(Error.MalformedCVMProfile, blame(error).problems[0].message)
        self._server.counters.add(outcome)
        return cptp.Page(request.session, self._reader.word, 0, entry, packet).encode()

    def _refuse(self, code: Error, cause: object) -> bytes:
        self.is_closed = True
        self._awaited = None
        self._server.counters.add("refused")
        self._server.log("warning", "a message was refused", self.peer, error=code.name, cause=cause)
        return cptp.Refusal(self._reader.session, self._reader.word, code).encode()

    def _log_device_error(self, report: ErrorReport) -> None:
        name = Error(report.code).name if min(Error) <= report.code <= max(Error) else report.code
        self._server.counters.add("device_errors")
        facts = {"error": name, "address": report.address, "device": self._device}
        self._server.log("warning", "a device reports an error", self.peer, **facts)
