"""Running a server as one process, or as several under a supervisor that replaces any that dies."""

from __future__ import annotations

import mmap
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, MutableSequence
from contextlib import suppress
from typing import cast

from tinypane.server._counters import COLUMNS, Counters
from tinypane.server._listener import tls_context
from tinypane.server._log import configure_log, log
from tinypane.server._process import announce, exit_now, run_worker
from tinypane.server._server import Server, Services
from tinypane.server._serving import Sockets
from tinypane.server._settings import Settings
from tinypane.source import SourceError

STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)
RESTART_SECONDS = 1  # between the starts of one worker, so that one that cannot start does not spin


def run(load_services: Callable[[], Services], settings: Settings) -> int:
    """Each worker loads the services itself, so that none shares an app's files or connections."""
    tls_context(settings)
    sockets = Sockets.bind(settings)
    configure_log(settings.log_format, settings.log_level)
    try:
        if settings.workers > 1:
            return _Supervisor(load_services, settings, sockets).run()
        server = Server(load_services(), settings=settings)
        run_worker(server, sockets, lambda: announce(server, sockets.addresses()), lifeline=None)
        return 0
    finally:
        sockets.close()


class _Supervisor:
    def __init__(self, load_services: Callable[[], Services], settings: Settings, sockets: Sockets) -> None:
        self._load_services = load_services
        self._settings = settings
        self._sockets = sockets
        self._workers: dict[int, tuple[int, float]] = {}  # by process id: its number, and when it started
        self._is_stopping = False
        # Workers stop when the writing end closes, which it does also if this process is killed.
        self._lifeline, self._lifeline_holder = os.pipe()
        width = len(COLUMNS)
        numbers = memoryview(mmap.mmap(-1, settings.workers * width * 8)).cast("d")
        rows = [numbers[start : start + width] for start in range(0, len(numbers), width)]
        self._rows = cast(list[MutableSequence[float]], rows)

    def run(self) -> int:
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: self._stop())
        # The first starts alone, so that a fault in an app is reported once.
        ready, ready_holder = os.pipe()
        self._start(0, ready_holder)
        os.close(ready_holder)
        has_started = bool(os.read(ready, 1))
        os.close(ready)
        if has_started:
            for worker in range(1, self._settings.workers):
                self._start(worker)
        elif not self._is_stopping:
            self._stop()
        return self._supervise()

    def _supervise(self) -> int:
        has_failed = False
        while self._workers:
            process, status = os.wait()
            if process not in self._workers:
                continue  # an orphan, as the first process of a container inherits
            number, started = self._workers.pop(process)
            if self._is_stopping:
                has_failed |= status != 0
                continue
            log("error", "a worker ended; starting another", status=os.waitstatus_to_exitcode(status))
            self._rows[number][COLUMNS["connections"]] = 0
            time.sleep(max(0, started + RESTART_SECONDS - time.monotonic()))
            self._start(number)
        return int(has_failed)

    def _stop(self) -> None:
        if self._is_stopping:
            for process in self._workers:
                with suppress(ProcessLookupError):
                    os.kill(process, signal.SIGKILL)
        else:
            self._is_stopping = True
            os.close(self._lifeline_holder)
            self._sockets.close()

    def _start(self, number: int, ready: int | None = None) -> None:
        # Held back over the fork, so that no worker runs the supervisor's handler.
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        try:
            if self._is_stopping:
                return
            if process := os.fork():
                self._workers[process] = number, time.monotonic()
                return
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the supervisor too
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
        exit_now(self._work(number, ready))

    def _work(self, number: int, ready: int | None) -> int:
        def on_ready() -> None:
            if ready is not None:
                announce(server, self._sockets.addresses())
                os.write(ready, b".")

        try:
            os.close(self._lifeline_holder)
            server = Server(self._load_services(), None, self._settings, Counters(self._rows, number))
            run_worker(server, self._sockets, on_ready, self._lifeline)
        except SourceError as error:
            print(error, file=sys.stderr)
        except BaseException:  # a worker must never return into the supervisor's code
            traceback.print_exc()
        else:
            return 0
        return 1
