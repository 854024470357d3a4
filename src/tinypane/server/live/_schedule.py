"""Runs an app's tasks, each at its own period."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from time import time

from tinypane.server.live._sharing import Sharing
from tinypane.source import USER_FAULTS
from tinypane.ui.live import Task
from tinypane.ui.parts import call


class Schedule:
    """When each task last ran is kept in the store, so neither a restart nor a new leader runs it early."""

    def __init__(
        self, tasks: list[Task], sharing: Sharing, report: Callable[[BaseException, str], object]
    ) -> None:
        self._sharing, self._report = sharing, report
        self._skipped = 0.0
        self._turns = {task: asyncio.Lock() for task in tasks}
        self._has_begun = {task: asyncio.Event() for task in tasks}
        self._due = {task: self._first_due(task) for task in tasks}

    async def repeat(self, task: Task) -> None:
        while True:
            await self._run_if_due(task)
            self._has_begun[task].set()
            await asyncio.sleep(min(self._due[task] - self._now(), task.seconds))

    async def skip(self, seconds: float) -> None:
        """Let this much time pass at once, with every run that falls into it."""
        end = self._now() + seconds
        while self._due and self._due[task := min(self._due, key=self._due.__getitem__)] <= end:
            self._skipped += max(0, self._due[task] - self._now())
            await self._run_if_due(task)
        self._skipped += max(0, end - self._now())

    async def first_runs(self) -> None:
        """Wait for the tasks that were due at the start."""
        for has_begun in self._has_begun.values():
            await has_begun.wait()

    def _now(self) -> float:
        return time() + self._skipped

    def _first_due(self, task: Task) -> float:
        last_run = float(self._sharing.read(f"task/{task.name}") or 0)
        return min(last_run, self._now()) + task.seconds

    async def _run_if_due(self, task: Task) -> None:
        async with self._turns[task]:
            now, due = self._now(), self._due[task]
            if 0 < due - now <= task.seconds + 1:  # any longer, and the clock was set back
                return
            # A run that is a little late keeps the beat; those that were missed outright are dropped.
            self._due[task] = (due if 0 <= now - due < task.seconds else now) + task.seconds
            self._sharing.write(f"task/{task.name}", str(time()))
            try:
                await call(task.function)
            except USER_FAULTS as error:
                self._report(error, f"task {task.name}")
