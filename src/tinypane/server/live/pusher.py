"""Sends a live page's changes to its device, one at a time and at that device's pace.

Nothing is queued. While a push is unanswered, a change only sets a flag, so a device that never
reads costs no more memory than one that does.
"""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from time import monotonic
from typing import TYPE_CHECKING

from tinypane.render.live import SILENT_SECONDS
from tinypane.server.stores import StoreUnavailable
from tinypane.source import SourceError
from tinypane.wire import cptp

if TYPE_CHECKING:
    from tinypane.server._connection import Connection
    from tinypane.server._server import Server
    from tinypane.services.live import Update, Watch

GREETING_SECONDS = SILENT_SECONDS * 0.8


class Pusher:
    def __init__(self, server: Server, connection: Connection, request: cptp.Get, watch: Watch) -> None:
        """`request` is the one that fetched the page, with the session of the reply."""
        self._server, self._connection, self._request, self._watch = server, connection, request, watch
        self._quiet_seconds = min(GREETING_SECONDS, server.settings.idle_timeout / 2)
        self._is_stale = self._is_unanswered = self._is_over = False
        self._earliest = 0.0  # for the next change
        self._greeting_due = monotonic() + self._quiet_seconds
        self._loop: asyncio.AbstractEventLoop | None = None
        self._news = asyncio.Event()
        self._task: asyncio.Task[None] | None = None
        watch.start(self._note_change)

    def start(self, write: Callable[[bytes], Awaitable[object]], end: Callable[[], object]) -> None:
        """Push from now on, and call `end` if the link is to be closed."""
        if self._task is None:
            self._loop = asyncio.get_running_loop()
            self._task = asyncio.create_task(self._run(write, end))

    def stop(self) -> None:
        """Nothing is cancelled, since it may hold the session's lock or be half written."""
        self._is_over = True
        self._watch.stop()
        self._news.set()

    def acknowledge(self) -> None:
        self._is_unanswered = False
        self._news.set()

    def hurry(self, seconds: float) -> None:
        """As if this much time had passed."""
        self._earliest -= seconds
        self._greeting_due -= seconds

    @property
    def delay(self) -> float | None:
        """Seconds until something is to be pushed; None while nothing may be."""
        if self._is_unanswered or self._is_over:
            return None
        due = min(self._earliest, self._greeting_due) if self._is_stale else self._greeting_due
        return max(0, due - monotonic())

    async def next_push(self) -> bytes:
        """Empty if the page turns out to be the same, or the link is to be closed."""
        server, request, peer = self._server, self._request, self._connection.peer
        is_greeting = not self._is_stale
        if self._is_stale:
            self._is_stale = False
            update = await self._watch.update()
            if update.patch:
                self._earliest = monotonic() + self._watch.pace
        else:
            update = self._watch.greeting()
        if update.fault:
            server.report_fault(update.fault, peer, request.service)
        if update.patch is None or self._is_over:
            return b""
        if not await self._may_send(update, is_greeting):
            # The device then asks for its page, and is answered or refused like any other.
            self._connection.is_closed |= not self._is_over
            return b""
        self._is_unanswered, self._greeting_due = True, monotonic() + self._quiet_seconds
        server.counters.add("pushes")
        word = request.announcement.mode.word
        return cptp.Push(request.session, word, request.page, *update.patch).encode()

    async def _may_send(self, update: Update, is_greeting: bool) -> bool:
        connection = self._connection
        try:
            if not await connection.has_valid_key():
                return False
            if update.amend:
                async with connection.open_session(self._request.session) as session:
                    if session.is_new:
                        session.forget()
                    if self._is_over or not update.amend(session.state):
                        return False
        except StoreUnavailable as error:
            self._server.report_store_error(error, connection.peer)
            return is_greeting and not self._is_over
        except SourceError as fault:
            self._server.report_fault(fault, connection.peer, self._request.service)
            return False
        return not self._is_over

    def _note_change(self) -> None:
        if not self._is_stale:
            self._is_stale = True
            if self._loop:
                self._loop.call_soon_threadsafe(self._news.set)

    async def _run(self, write: Callable[[bytes], Awaitable[object]], end: Callable[[], object]) -> None:
        while not self._is_over:
            self._news.clear()
            if (delay := self.delay) != 0:
                timer = (
                    None if delay is None else asyncio.get_running_loop().call_later(delay, self._news.set)
                )
                await self._news.wait()
                if timer:
                    timer.cancel()
            elif push := await self.next_push():
                self._server.counters.add("sent_bytes", len(push))
                with suppress(OSError):  # the link's reader finds that out too
                    await write(push)
            elif self._connection.is_closed:
                end()
                return
            else:
                await asyncio.sleep(self._watch.pace if self._is_stale else 0)
