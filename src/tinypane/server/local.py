"""The real protocol and sessions in this process, with no socket, for callers that are not async."""

from __future__ import annotations

import atexit
import os
import sys
import types
from collections.abc import Coroutine, Generator
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from tinypane.server._connection import Connection, Peer
from tinypane.server._server import Server, Services
from tinypane.server._settings import Settings
from tinypane.server.stores import Store
from tinypane.source import SourceError

if TYPE_CHECKING:
    from asyncio import AbstractEventLoop

__all__ = ["LocalLink", "LocalServer"]

Result = TypeVar("Result")

LOCAL_PEER = Peer("127.0.0.1", "127.0.0.1")
UNNOTICED_SECONDS = 0.1  # a shorter pause between two pushes is left out, so that tests need not wait
UNHURRIED = Settings(new_sessions_per_minute=0, new_profiles_per_minute=0, guesses_per_minute=0)


class LocalServer(Server):
    def __init__(self, services: Services, store: Store | str = "memory", settings: Settings = UNHURRIED):
        super().__init__(services, store, settings)
        self.faults: list[SourceError] = []  # what went wrong in the services; take them as you report them
        if self.must_deploy:
            _run_on_loop(self.deploy())
            atexit.register(self.close)

    def close(self) -> None:
        """Stop the services' tasks."""
        if self.deployments:
            atexit.unregister(self.close)
            _run_on_loop(self.undeploy())

    def skip(self, seconds: float) -> None:
        """Let this much time pass for the services' tasks, at once."""
        for deployment in self.deployments.values():
            _run_on_loop(deployment.skip(seconds))

    @property
    def first_service(self) -> int:
        return next(iter(self.services))

    def connect(self, peer: Peer = LOCAL_PEER) -> LocalLink:
        return LocalLink(Connection(self, peer))

    def report_fault(self, fault: SourceError, peer: Peer, service: int) -> None:
        self.faults.append(fault)

    @staticmethod
    def run(coroutine: Coroutine[Any, Any, Result]) -> Result:
        """Importing asyncio takes longer than a whole run, so a loop is used only once one may be needed."""
        if "asyncio" not in sys.modules:
            try:
                coroutine.send(None)
            except StopIteration as end:
                result: Result = end.value
                return result
        return _run_on_loop(coroutine)


class LocalLink:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    @property
    def is_closed(self) -> bool:
        return self._connection.is_closed

    def exchange(self, data: bytes) -> bytes:
        """Send any bytes, and get all that the server answers to them."""
        return LocalServer.run(self._connection.receive(data))

    def pushed(self) -> bytes:
        """What the server has to push now, if anything."""
        pusher = self._connection.pusher
        if pusher and pusher.delay is not None and pusher.delay < UNNOTICED_SECONDS:
            return LocalServer.run(pusher.next_push())
        return b""

    def hurry(self, seconds: float) -> None:
        """As if this much time had passed since the last push."""
        if self._connection.pusher:
            self._connection.pusher.hurry(seconds)

    def close(self) -> None:
        self._connection.leave_page()


@types.coroutine
def _resume(coroutine: Coroutine[Any, Any, Result]) -> Generator[Any, Any, Result]:
    """Unlike `await`, this takes a coroutine that has begun."""
    return (yield from coroutine.__await__())


def _run_on_loop(coroutine: Coroutine[Any, Any, Result]) -> Result:
    import asyncio

    async def guarded() -> tuple[Result] | BaseException:
        try:
            return (await _resume(coroutine),)
        except (SystemExit, KeyboardInterrupt) as error:  # these would stop the loop
            return error

    outcome = asyncio.run_coroutine_threadsafe(guarded(), _lasting_loop(os.getpid())).result()
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome[0]


@cache
def _lasting_loop(process: int) -> AbstractEventLoop:
    """One for the process, since an app's async clients belong to the loop that first used them.

    It has a thread of its own, so that it works under a caller's running loop too.
    """
    import asyncio
    from threading import Thread

    loop = asyncio.new_event_loop()
    Thread(target=loop.run_forever, name="tinypane-loop", daemon=True).start()
    return loop
