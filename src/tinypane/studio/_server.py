"""A server whose one service follows its files, and which tells the open pages how that goes."""

from __future__ import annotations

import asyncio
import sys
from collections.abc import AsyncIterator
from typing import cast

from tinypane import ui
from tinypane.server import Peer, Server, Settings
from tinypane.services.contract import Service
from tinypane.services.dialogue import DialogueService
from tinypane.source import Problem, SourceError
from tinypane.studio._inspector import Inspected
from tinypane.studio._project import Project

MAX_PROBLEMS = 20  # more than anyone reads before the next save


class StudioServer(Server):
    def __init__(self, project: Project, settings: Settings) -> None:
        super().__init__([_stand_in()], "memory", settings)
        self.project = project
        self.version = 0  # counts the loads that succeeded
        self.problems: list[Problem] = []
        self.is_stale = False  # the files do not load, so what is served is older than they are
        self._listeners: set[asyncio.Event] = set()

    @property
    def service_number(self) -> int:
        return next(iter(self.services))

    def service(self, number: int) -> Service:
        return cast(Service, Inspected(super().service(number)))

    async def reload(self) -> None:
        """Sessions stay. If the files do not load, so does the last service that did."""
        self.problems = []
        try:
            # In a thread, since an app may start a loop of its own as it loads.
            self.replace_services([await asyncio.to_thread(self.project.load)])
            await asyncio.shield(self.deploy())
        except SourceError as error:
            self.is_stale = True
            self.report_fault(error, Peer(), 0)
        else:
            self.is_stale = False
            self.version += 1
            self._announce()

    def report_fault(self, fault: SourceError, peer: Peer, service: int) -> None:
        for problem in fault.problems:
            if problem not in self.problems:
                print(problem, file=sys.stderr)
                self.problems = [*self.problems, problem][:MAX_PROBLEMS]
        self._announce()

    async def changes(self) -> AsyncIterator[None]:
        """Once now, and again whenever the version or the problems may have changed."""
        changed = asyncio.Event()
        self._listeners.add(changed)
        try:
            while True:
                yield
                await changed.wait()
                changed.clear()
        finally:
            self._listeners.remove(changed)

    def _announce(self) -> None:
        for listener in self._listeners:
            listener.set()


def _stand_in() -> Service:
    app = ui.App("Not loaded")

    @app.page
    def not_loaded() -> list[ui.Text]:
        return [ui.Text("Fix the error, and save.")]

    return DialogueService(app)
