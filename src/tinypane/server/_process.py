"""One worker process: its loop, its threads and its signals."""

from __future__ import annotations

import asyncio
import gc
import os
import resource
import signal
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NoReturn

import uvloop

from tinypane.server._server import Server
from tinypane.server._serving import Addresses, Sockets, serving

COLLECT_AFTER_OBJECTS = 10_000  # Python's 700 is reached by a few requests in flight


def run_worker(
    server: Server, sockets: Sockets, on_ready: Callable[[], object], lifeline: int | None
) -> None:
    """Serve until a signal comes, or until the lifeline, a pipe from the supervisor, is closed."""
    with suppress(ValueError, OSError):
        # The usual soft limit of 1,024 open files would be the limit on connections.
        _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    uvloop.run(_work(server, sockets, on_ready, lifeline))


async def _work(
    server: Server, sockets: Sockets, on_ready: Callable[[], object], lifeline: int | None
) -> None:
    loop = asyncio.get_running_loop()
    loop.set_default_executor(ThreadPoolExecutor(server.settings.action_threads, "tinypane-action"))
    stop = asyncio.Event()

    def on_signal() -> None:
        if stop.is_set() and lifeline is None:
            exit_now(1)
        stop.set()

    def on_lifeline_closed(pipe: int) -> None:
        loop.remove_reader(pipe)
        stop.set()

    loop.add_signal_handler(signal.SIGTERM, on_signal)
    if lifeline is None:
        loop.add_signal_handler(signal.SIGINT, on_signal)
    else:
        loop.add_reader(lifeline, on_lifeline_closed, lifeline)
    try:
        async with serving(server, sockets):
            # What is loaded by now stays, and a collection should not have to walk it.
            gc.freeze()
            gc.set_threshold(COLLECT_AFTER_OBJECTS)
            on_ready()
            await stop.wait()
            server.log("info", "stopping: finishing the requests that have begun")
    except TimeoutError:
        server.log("error", "stopped with requests still running", limit="drain_timeout")
        exit_now(1)


def announce(server: Server, addresses: Addresses) -> None:
    settings = server.settings
    host = settings.public_host or addresses.host
    host = f"[{host}]" if ":" in host else host
    secure = "s" if settings.tls_cert else ""
    for number, service in server.services.items():
        server.log(
            "info", "serving", title=service.title, url=f"cptp{secure}://{host}:{addresses.port}/{number}"
        )
        if service.number not in (None, number):
            message = f"this is service {number}, since the first Python app is service {service.number}"
            server.log("warning", message, title=service.title, hint="Give it another number in its source.")
    if addresses.http_port:
        server.log("info", "serving", url=f"http{secure}://{host}:{addresses.http_port}/")
    for port in settings.serial:
        server.log("info", "serving", serial=port, baud=settings.serial_baud)
    server.log("info", "ready", workers=settings.workers)


def exit_now(status: int) -> NoReturn:
    """Without waiting for threads, one of which may be in an action that never ends."""
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)
