"""Each session's own run, kept in memory while it is busy and rebuilt from its journal when it is not."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from tinypane.caching import Shelf
from tinypane.languages.iget._runtime.console import Console
from tinypane.languages.iget._runtime.faults import SESSION
from tinypane.languages.iget._runtime.journal import Diverged, Journal
from tinypane.languages.iget._runtime.program import Program
from tinypane.languages.iget._runtime.run import Application, Run
from tinypane.languages.iget._runtime.toolkit import Toolkit
from tinypane.languages.iget._screens import Screens
from tinypane.source import Location, SourceError

FORMAT = 1
# The journal travels to and from the store with each request. This is some thousands of presses.
MAX_JOURNAL = 250_000
# Rebuilding a session takes as much processor time as all its inputs took.
MAX_SESSION_SECONDS = 20
# In the cache, a run with more agents, objects and elements than this counts as several.
PARTS_OF_A_RUN = 1000

ToolkitMakers = Mapping[str, Callable[[], Toolkit]]


class Live(NamedTuple):
    run: Run
    screens: dict[str, Screens]

    @property
    def is_worn_out(self) -> bool:
        return self.run.journal.size > MAX_JOURNAL or self.run.seconds > MAX_SESSION_SECONDS

    def clear_notices(self) -> None:
        for screens in self.screens.values():
            screens.notice = ""


class Sessions:
    """A stored state has a random stamp, and the run that is in exactly that state is cached under it."""

    def __init__(self, program: Program, toolkits: ToolkitMakers, application: Application | None) -> None:
        self._program, self._toolkits, self._application = program, toolkits, application
        self._cached: Shelf[Live] = Shelf(lambda limits: limits.cached_dialogues * PARTS_OF_A_RUN)

    @contextmanager
    def open(self, memory: dict[str, Any], restart: bool = False) -> Iterator[Live]:
        """If the block raises, the run is dropped and `memory` stays as it was."""
        cached = self._cached.take(memory.get("stamp", ""))
        if cached and cached.run.has_failed:
            cached = None
        live = (None if restart else cached or self._rebuilt(memory)) or self._start("")
        with live.run.lock:
            yield live
            if live.run.journal.size > 2 * MAX_JOURNAL:
                message = (
                    f"limit reached: one input added more than {MAX_JOURNAL:,} characters to the journal"
                )
                raise SourceError(message, Location(str(self._program.path)), "Cross fewer bridges.")
            if live is not cached or live.run.journal.size != len(memory["journal"]):
                memory.update(
                    format=FORMAT,
                    program=self._program.fingerprint,
                    journal=live.run.journal.text(),
                    variables=live.run.host.variables(),
                    stamp=os.urandom(12).hex(),
                )
        self._keep(memory["stamp"], live)

    def _start(self, past: str) -> Live:
        run = Run(self._program, SESSION, Console(None), Journal(past))
        live = Live(run, {name: Screens() for name in sorted(self._program.shown_toolkits)})
        run.actions["clear"] = live.clear_notices
        run.start(
            {**live.screens, **{name: make() for name, make in self._toolkits.items()}}, self._application
        )
        return live

    def _rebuilt(self, memory: dict[str, Any]) -> Live | None:
        """None if the session must start again, as after the program has been edited."""
        if (memory.get("format"), memory.get("program")) == (FORMAT, self._program.fingerprint):
            with suppress(Diverged):
                live = self._start(memory["journal"])
                live.run.host.restore(memory["variables"])
                return live
        return None

    def _keep(self, stamp: str, live: Live) -> None:
        run = live.run
        # An agent or an object takes about as much memory as twenty elements, and 100 characters as one.
        parts = run.memory.cells + 20 * (run.agents_alive + len(run.objects)) + run.strings.characters // 100
        self._cached.put(stamp, live, max(parts, PARTS_OF_A_RUN))
