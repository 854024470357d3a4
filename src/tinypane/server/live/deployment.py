"""One live app's share of a worker. Of all the workers, the one with the lease runs its tasks and brokers."""

from __future__ import annotations

import asyncio
import os
from contextlib import suppress
from time import monotonic
from typing import TYPE_CHECKING

from tinypane.server._connection import Peer
from tinypane.server.live._schedule import Schedule
from tinypane.server.live._sharing import Sharing
from tinypane.server.stores import StoreUnavailable
from tinypane.source import SourceError
from tinypane.ui.live import Live, Task

if TYPE_CHECKING:
    from tinypane.server._server import Server
    from tinypane.ui._broker import Broker

LEASE_SECONDS = 4  # how long the tasks of a killed worker wait for another
RENEW_SECONDS = 1
START_SECONDS = 2  # for the stored values and the tasks' first runs, before pages are served anyway
STORE = Peer("store")  # the log limits its lines by peer


class Deployment:
    def __init__(self, server: Server, number: int, live: Live) -> None:
        self._server, self._number, self._live = server, number, live
        self._sharing = Sharing(live, server.store, lambda error: server.report_store_error(error, STORE))
        self._token = os.urandom(12).hex()
        self._schedule: Schedule | None = None
        self._duties: list[asyncio.Task[None]] = []  # while it leads
        self._has_campaigned = asyncio.Event()
        self._jobs = [asyncio.create_task(self._sharing.run()), asyncio.create_task(self._campaign())]

    async def ready(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(START_SECONDS):
                await self._has_campaigned.wait()
                await asyncio.sleep(0)  # the tasks begin under their own duty, which no timeout cancels
                await asyncio.sleep(0)
                if self._schedule:
                    await self._schedule.finish_runs()

    async def skip(self, seconds: float) -> None:
        leader = self._live.leader
        if leader and leader._schedule:
            await leader._schedule.skip(seconds)

    async def stop(self) -> None:
        for job in reversed(self._jobs):  # the values are saved last
            await _end([job])

    async def _campaign(self) -> None:
        live, held_until = self._live, 0.0
        await self._sharing.is_loaded.wait()
        try:
            while live.tasks or live.brokers:
                asked = monotonic()
                with suppress(StoreUnavailable, TimeoutError):  # the sharing reports it
                    async with asyncio.timeout(RENEW_SECONDS):
                        is_held = live.leader in (None, self) and await self._lease(LEASE_SECONDS)
                    held_until = asked + LEASE_SECONDS if is_held else 0
                # It stops in time even if the next try takes as long as it may.
                if monotonic() + RENEW_SECONDS * 2 > held_until:
                    await self._resign()
                elif live.leader is None:
                    self._lead()
                self._has_campaigned.set()
                await asyncio.sleep(RENEW_SECONDS)
        finally:
            self._has_campaigned.set()
            await self._resign()
            if held_until:
                with suppress(StoreUnavailable):
                    await self._lease(0)

    async def _lease(self, seconds: float) -> bool:
        return await self._server.store.lease(self._live.title, self._token, seconds)

    def _lead(self) -> None:
        self._live.leader = self
        self._schedule = Schedule(self._live.tasks, self._sharing, self._report)
        duties = [self._schedule.run(), *map(self._bridge, self._live.brokers)]
        self._duties = list(map(asyncio.create_task, duties))

    async def _resign(self) -> None:
        if self._live.leader is self:
            self._live.leader = self._schedule = None
            await _end(self._duties)

    async def _bridge(self, broker: Broker) -> None:
        from tinypane.server.live._mqtt import Bridge

        peer = Peer(f"{broker.host}:{broker.port}")
        await Bridge(broker, lambda level, text, **facts: self._server.log(level, text, peer, **facts)).run()

    def _report(self, task: Task, fault: SourceError) -> None:
        self._server.report_fault(fault, Peer(f"task {task.name}"), self._number)


async def _end(tasks: list[asyncio.Task[None]]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
