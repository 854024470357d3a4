"""Runs the protocol over any transport, within the limits on connections and time."""

from __future__ import annotations

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING

from tinypane.server._connection import Connection, Peer
from tinypane.server._rates import peer_group

if TYPE_CHECKING:
    from tinypane.server._server import Server
    from tinypane.server.live.pusher import Pusher

# One task looks at every deadline this often, which costs less than timers for each request.
WATCH_SECONDS = 0.25

Read = Callable[[], Awaitable[bytes]]
Write = Callable[[bytes], Awaitable[object]]


class _Link:
    __slots__ = ("connection", "deadline", "ending", "limit", "turn", "write")

    def __init__(self, connection: Connection, write: Write, ending: asyncio.Timeout) -> None:
        self.connection = connection
        self.write = write
        self.ending = ending
        self.limit = "idle"  # what the link waits for, named by the limit on that wait
        self.deadline = float("inf")
        self.turn: asyncio.Lock | None = None  # to write, once there are pushes

    def start_pushing(self, pusher: Pusher) -> None:
        if self.turn is None:
            turn, write = asyncio.Lock(), self.write

            async def write_in_turn(data: bytes) -> None:
                async with turn:
                    await write(data)

            self.turn, self.write = turn, write_in_turn
        pusher.start(self.write, self.end)

    def expect(self, limit: str, seconds: float) -> None:
        self.limit = limit
        self.deadline = monotonic() + seconds

    def end(self) -> None:
        self.deadline = float("inf")
        if self.ending.when() is None:
            self.ending.reschedule(0)


class Links:
    def __init__(self, server: Server) -> None:
        self.is_draining = False
        self._server = server
        self._links: set[_Link] = set()
        self._per_peer: Counter[str] = Counter()
        self._admitted = 0
        self._watching: asyncio.Task[None] | None = None
        self._writes: set[asyncio.Task[None]] = set()

    @contextmanager
    def admission(self, peer: Peer, *, is_proxy: bool = False) -> Iterator[bool]:
        """Counts a connection while it lasts. False if there is no room for it."""
        settings, group = self._server.settings, peer_group(peer.address)
        is_greedy = not is_proxy and 0 < settings.max_connections_per_peer <= self._per_peer[group]
        if is_greedy or self._admitted >= settings.max_connections:
            self._server.report_limit("connections", peer)
            yield False
            return
        self._count(group, 1)
        try:
            yield True
        finally:
            self._count(group, -1)

    def _count(self, group: str, change: int) -> None:
        self._admitted += change
        self._server.counters.add("connections", change)
        self._per_peer[group] += change
        if not self._per_peer[group]:
            del self._per_peer[group]

    async def serve(self, peer: Peer, read: Read, write: Write) -> None:
        """Serve one device until its link should be closed, which is the caller's to do.

        `read` gives the next bytes, or none at the end. `write` returns when the bytes are on their
        way. Either may raise OSError, and is cancelled when it takes too long.
        """
        with self.admission(peer) as is_admitted, suppress(OSError):
            if not is_admitted:
                return
            async with asyncio.timeout(None) as ending:
                link = _Link(Connection(self._server, peer), write, ending)
                self._links.add(link)
                self._watching = self._watching or asyncio.create_task(self._watch())
                try:
                    await self._converse(link, read)
                finally:
                    self._links.remove(link)
                    link.connection.leave_page()

    async def _converse(self, link: _Link, read: Read) -> None:
        connection, settings, counters = link.connection, self._server.settings, self._server.counters
        while not connection.is_closed and link.ending.when() is None:
            if not connection.has_unread_bytes:
                link.expect("idle", settings.idle_timeout)
                if not self._take(link, await read()):
                    return
            arrival_deadline = monotonic() + settings.request_timeout
            while True:
                link.expect("action_timeout", settings.action_timeout)
                if (reply := await connection.next_reply()) is not None:
                    break
                link.limit, link.deadline = "request_timeout", arrival_deadline
                if not self._take(link, await read()):
                    return
            link.expect("request_timeout", settings.request_timeout)
            if reply:
                counters.add("sent_bytes", len(reply))
                await link.write(reply)
            if connection.pusher:
                link.start_pushing(connection.pusher)
            if self.is_draining:
                return
            if connection.has_unread_bytes:
                await asyncio.sleep(0)  # a device that sends many requests at once takes turns with the rest

    def _take(self, link: _Link, data: bytes) -> bool:
        self._server.counters.add("received_bytes", len(data))
        link.connection.feed(data)
        # A link whose end is already decided must start no action, which the end would interrupt.
        return bool(data) and link.ending.when() is None

    async def _watch(self) -> None:
        try:
            while self._links:
                await asyncio.sleep(WATCH_SECONDS)
                now = monotonic()
                for link in [link for link in self._links if link.deadline < now]:
                    self._handle_overdue(link)
                if self.is_draining:
                    for link in [link for link in self._links if link.limit == "idle"]:
                        link.end()
        finally:
            self._watching = None

    def _handle_overdue(self, link: _Link) -> None:
        self._server.report_limit(link.limit, link.connection.peer)
        if link.limit != "action_timeout":
            link.end()
            return
        # An action is never cancelled: a thread cannot be, and a second try must not overtake it.
        link.deadline = float("inf")
        if page := link.connection.give_up():
            task = asyncio.create_task(self._write_aside(link, page))
            self._writes.add(task)
            task.add_done_callback(self._writes.discard)

    async def _write_aside(self, link: _Link, data: bytes) -> None:
        with suppress(OSError):
            async with asyncio.timeout(self._server.settings.request_timeout):
                await link.write(data)

    async def drain(self) -> None:
        """Let the requests that have begun be answered, and end every link."""
        self.is_draining = True
        while self._watching:
            await asyncio.shield(self._watching)
