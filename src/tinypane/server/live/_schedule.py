"""Runs an app's tasks, each at its own period."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from time import time

from tinypane.server.live._sharing import Sharing
from tinypane.source import SourceError, blame
from tinypane.ui.live import Task
from tinypane.ui.parts import call


class Schedule:
    """When each task last ran is kept in the store, so neither a restart nor a new leader runs it early."""

    def __init__(
        self, tasks: list[Task], sharing: Sharing, report: Callable[[Task, SourceError], object]
    ) -> None:
        self._sharing, self._report = sharing, report
        self._skipped = 0.0
        self._turns = {task: asyncio.Lock() for task in tasks}
        self._due = {task: self._first_due(task) for task in tasks}

    async def run(self) -> None:
        await asyncio.gather(*map(self._repeat, self._due))

    async def skip(self, seconds: float) -> None:
        """Let this much time pass at once, with every run that falls into it."""
        end = self._now() + seconds
        while self._due and self._due[task := min(self._due, key=self._due.__getitem__)] <= end:
            self._skipped += max(0, self._due[task] - self._now())
            await self._run_if_due(task)
        self._skipped += max(0, end - self._now())

    async def finish_runs(self) -> None:
        """Wait for those that are due or under way."""
        await asyncio.gather(*map(self._run_if_due, self._due))

    def _now(self) -> float:
        return time() + self._skipped

    def _first_due(self, task: Task) -> float:
        last_run = float(self._sharing.read(f"task/{task.name}") or 0)
        return min(last_run, self._now()) + task.seconds

    async def _repeat(self, task: Task) -> None:
        while True:
            await self._run_if_due(task)
            await asyncio.sleep(min(self._due[task] - self._now(), task.seconds))

    async def _run_if_due(self, task: Task) -> None:
        async with self._turns[task]:
            now, due = self._now(), self._due[task]
            if 0 < due - now <= task.seconds:  # any longer, and the clock was set back
                return
            # A run that is a little late keeps the beat; those that were missed outright are dropped.
            self._due[task] = (due if 0 <= now - due < task.seconds else now) + task.seconds
            self._sharing.write(f"task/{task.name}", str(time()))
            try:
                await call(task.function)
            except (Exception, SystemExit) as error:
                self._report(task, blame(error))
