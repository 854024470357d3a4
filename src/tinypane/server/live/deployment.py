"""One live app's share of a worker. Of all the workers, the one with the lease runs its tasks and brokers."""

from __future__ import annotations

import asyncio
import os
from contextlib import suppress
from time import monotonic
from typing import TYPE_CHECKING, ClassVar

from tinypane.server._connection import Peer
from tinypane.server.live._jobs import Jobs
from tinypane.server.live._schedule import Schedule
from tinypane.server.live._sharing import Sharing
from tinypane.server.stores import StoreUnavailable
from tinypane.source import blame
from tinypane.ui.live import Live

if TYPE_CHECKING:
    from tinypane.server._server import Server
    from tinypane.ui.live import Broker

LEASE_SECONDS = 5  # how long the tasks of a killed worker wait for another
RENEW_SECONDS = 1
START_SECONDS = 2  # for the stored values and the tasks' first runs, before pages are served anyway


class Deployment:
    # Servers in one process, as in a test with two devices, may share an app and no store.
    _schedules: ClassVar[dict[Live, Schedule]] = {}

    def __init__(self, server: Server, number: int, live: Live) -> None:
        self._server, self._number, self._live = server, number, live
        self._sharing = Sharing(
            live, server.store, lambda error: server.report_store_error(error, Peer("store"))
        )
        self._token = os.urandom(12).hex()
        self._held_until = 0.0
        self._is_leader = False
        self._has_campaigned = asyncio.Event()
        self._jobs, self._duties = Jobs(self._report), Jobs(self._report)
        self._jobs.start(self._sharing.keep_saving(), self._sharing.keep_following(), self._campaign())

    async def ready(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(START_SECONDS):
                await self._has_campaigned.wait()
                if schedule := self._schedules.get(self._live):
                    await schedule.first_runs()

    async def skip(self, seconds: float) -> None:
        if schedule := self._schedules.get(self._live):
            await schedule.skip(seconds)

    async def stop(self) -> None:
        await self._jobs.end()
        await self._resign()
        with suppress(StoreUnavailable):
            await self._sharing.close()
            if self._held_until:
                await self._lease(0)

    async def _campaign(self) -> None:
        live = self._live
        await self._sharing.is_loaded.wait()
        while live.tasks or live.brokers:
            asked = monotonic()
            with suppress(StoreUnavailable, TimeoutError):  # the sharing reports it
                async with asyncio.timeout(RENEW_SECONDS):
                    self._held_until = asked + LEASE_SECONDS if await self._lease(LEASE_SECONDS) else 0
            # It stops in time even if the next try takes as long as it may.
            if monotonic() + 2 * RENEW_SECONDS > self._held_until:
                await self._resign()
            elif live not in self._schedules:
                self._lead()
            self._has_campaigned.set()
            await asyncio.sleep(RENEW_SECONDS)
        self._has_campaigned.set()

    async def _lease(self, seconds: float) -> bool:
        return await self._server.store.lease(self._live.title, self._token, seconds)

    def _lead(self) -> None:
        self._is_leader = True
        schedule = self._schedules[self._live] = Schedule(self._live.tasks, self._sharing, self._report)
        self._duties.start(*map(schedule.repeat, self._live.tasks), *map(self._bridge, self._live.brokers))

    async def _resign(self) -> None:
        if self._is_leader:
            await self._duties.end()
            self._is_leader = False
            del self._schedules[self._live]

    async def _bridge(self, broker: Broker) -> None:
        from tinypane.server.live._mqtt import Bridge

        peer = Peer(f"{broker.host}:{broker.port}")
        await Bridge(broker, lambda level, text, **facts: self._server.log(level, text, peer, **facts)).run()

    def _report(self, error: BaseException, source: str = "tasks") -> None:
        """The log limits its lines for each source."""
        self._server.report_fault(blame(error), Peer(source), self._number)
