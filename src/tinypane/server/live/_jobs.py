"""Work that goes on in the background until it is told to end."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine
from typing import Any

REPEAT_SECONDS = 0.25


class Jobs:
    def __init__(self, report: Callable[[BaseException], object]) -> None:
        self._report = report
        self._running: set[asyncio.Task[None]] = set()

    def start(self, *jobs: Coroutine[Any, Any, None]) -> None:
        for task in map(asyncio.create_task, jobs):
            self._running.add(task)
            task.add_done_callback(self._forget)

    async def end(self) -> None:
        # Before Python 3.12, `wait_for` can swallow a cancellation, and the libraries here use it.
        while self._running:
            for task in self._running:
                task.cancel()
            await asyncio.wait(self._running, timeout=REPEAT_SECONDS)

    def _forget(self, task: asyncio.Task[None]) -> None:
        self._running.remove(task)
        if not task.cancelled() and (error := task.exception()):
            self._report(error)
