"""A server on its ports, from the first connection to the last reply."""

from __future__ import annotations

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from tinypane.server._listener import Listener, bind, tls_context
from tinypane.server._server import Server
from tinypane.server._settings import Settings
from tinypane.server._tcp import CptpSpeaker
from tinypane.server.stores import StoreUnavailable
from tinypane.source import SourceError

if TYPE_CHECKING:
    from starlette.types import ASGIApp


class Addresses(NamedTuple):
    host: str
    port: int
    http_port: int | None


class Sockets(NamedTuple):
    cptp: socket.socket
    http: socket.socket | None

    @classmethod
    def bind(cls, settings: Settings) -> Sockets:
        cptp = bind(settings.host, settings.port)
        try:
            return cls(cptp, None if settings.http_port is None else bind(settings.host, settings.http_port))
        except SourceError:
            cptp.close()
            raise

    def addresses(self) -> Addresses:
        host, port, *_ = self.cptp.getsockname()
        return Addresses(host, port, self.http.getsockname()[1] if self.http else None)

    def close(self) -> None:
        for listening in filter(None, self):
            listening.close()


@asynccontextmanager
async def serving(
    server: Server, sockets: Sockets | None = None, app: ASGIApp | None = None
) -> AsyncIterator[Addresses]:
    """Listen on the settings' ports. Leaving drains, and closes the store. `app` replaces the usual site.

    Raises SourceError if it cannot start, and TimeoutError if draining takes longer than its limit.
    """
    tls = tls_context(server.settings)
    await _check_store(server)
    server.size_caches()
    sockets = sockets or Sockets.bind(server.settings)
    listeners = [Listener(server, sockets.cptp, tls, partial(CptpSpeaker, server))]
    drains = [server.links.drain]
    if sockets.http:
        from tinypane.server._web import HttpSpeaker, Web

        web = Web(server, app)
        listeners.append(Listener(server, sockets.http, tls, partial(HttpSpeaker, web)))
        drains.append(web.drain)
    serial_ports = AsyncExitStack()
    drains.append(serial_ports.aclose)
    try:
        if server.must_deploy:
            await server.deploy()
        for name in server.settings.serial:
            from tinypane.server._serial import serving_serial

            await serial_ports.enter_async_context(serving_serial(server, name))
        yield sockets.addresses()
    finally:
        for listener in listeners:
            listener.stop_accepting()
        try:
            async with asyncio.timeout(server.settings.drain_timeout):
                for drain in drains:
                    await drain()
        finally:
            await serial_ports.aclose()
            for listener in listeners:
                await listener.close()
            await server.undeploy()
            await server.store.close()


async def _check_store(server: Server) -> None:
    try:
        await server.store.check()
    except StoreUnavailable as error:
        if not server.store.is_remote:
            raise SourceError(f"cannot use the store: {error}", hint="Name another with --store.") from None
        server.log("warning", "the store is down; devices are told to try again until it is up", cause=error)
