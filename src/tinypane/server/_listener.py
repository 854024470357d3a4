"""Accepting connections: the limits, the PROXY header and TLS come before either protocol."""

from __future__ import annotations

import asyncio
import os
import socket
import ssl
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from contextlib import suppress

from tinypane.server._connection import Peer
from tinypane.server._proxies import Networks, plain_address, read_proxy_header
from tinypane.server._server import Server
from tinypane.server._settings import Settings
from tinypane.source import Location, SourceError, read_bytes

BACKLOG = 4096  # a fleet reconnects all at once after a restart
ACCEPTS_PER_TURN = 32
PAUSE_WITHOUT_FILES = 0.25


class Speaker(asyncio.Protocol, ABC):
    """Speaks one protocol on one connection."""

    @abstractmethod
    async def speak(self) -> None:
        """Close the transport, or hand it on, before returning."""


def bind(host: str, port: int) -> socket.socket:
    """Of a name's addresses it takes IPv4, which every device can reach."""
    try:
        family, *_, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        listener = socket.create_server(address, family=family, backlog=BACKLOG, dualstack_ipv6=host == "::")
    except (OSError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "there is no such host"
        hint = "Choose another --host, --port or --http-port, or stop the program that has it."
        raise SourceError(f"cannot listen on {host} port {port}: {cause}", hint=hint) from None
    listener.setblocking(False)
    return listener


def tls_context(settings: Settings) -> ssl.SSLContext | None:
    if settings.tls_cert is None:
        return None
    for path in filter(None, (settings.tls_cert, settings.tls_key)):
        read_bytes(path)  # says which file cannot be read, as OpenSSL does not
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(settings.tls_cert, settings.tls_key, password="")
    except ssl.SSLError:
        hint = "Give a certificate chain and its private key, both as PEM and with no password."
        raise SourceError("cannot use this certificate and key", Location(settings.tls_cert), hint) from None
    return context


class Listener:
    def __init__(
        self,
        server: Server,
        listening: socket.socket,
        tls: ssl.SSLContext | None,
        make_protocol: Callable[[Peer], Speaker],
    ) -> None:
        self._server = server
        self._socket = listening
        self._tls = tls
        self._make_protocol = make_protocol
        self._proxies = Networks(server.settings.trusted_proxies)
        self._loop = asyncio.get_running_loop()
        self._tasks: set[asyncio.Task[None]] = set()
        self._listen()

    def stop_accepting(self) -> None:
        if self._socket.fileno() >= 0:
            self._loop.remove_reader(self._socket.fileno())
            self._socket.close()

    async def close(self) -> None:
        self.stop_accepting()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _listen(self) -> None:
        if self._socket.fileno() >= 0:
            self._loop.add_reader(self._socket.fileno(), self._accept)

    def _accept(self) -> None:
        for _ in range(ACCEPTS_PER_TURN):
            try:
                accepted, address = self._socket.accept()
            except (BlockingIOError, ConnectionAbortedError):
                return
            except OSError as error:
                self._server.log("error", "cannot accept a connection", Peer(), cause=error.strerror)
                self._loop.remove_reader(self._socket.fileno())
                self._loop.call_later(PAUSE_WITHOUT_FILES, self._listen)
                return
            task = self._loop.create_task(self._serve(accepted, address[0]))
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)

    async def _serve(self, accepted: socket.socket, address: str) -> None:
        speaker = None
        try:
            with suppress(OSError):
                speaker = await self._open(accepted, address)
        finally:
            if speaker is None:
                accepted.close()
        if speaker:
            await speaker.speak()

    async def _open(self, accepted: socket.socket, address: str) -> Speaker | None:
        server = self._server
        peer = Peer(plain_address(address), plain_address(accepted.getsockname()[0]))
        accepted.setblocking(False)
        accepted.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        if server.settings.proxy_protocol and peer.address in self._proxies:
            with server.links.admission(peer, is_proxy=True) as is_admitted:
                if not is_admitted:
                    return None
                try:
                    async with asyncio.timeout(server.settings.request_timeout):
                        peer = await read_proxy_header(self._taker(accepted), peer)
                except ValueError as error:
                    server.log("warning", "a proxy's connection was refused", peer, cause=error)
                    return None
        with server.links.admission(peer, is_proxy=peer.address in self._proxies) as is_admitted:
            if not is_admitted:
                return None
            speaker = self._make_protocol(peer)
            await self._loop.connect_accepted_socket(
                lambda: speaker,
                accepted,
                ssl=self._tls,
                ssl_handshake_timeout=server.settings.request_timeout if self._tls else None,
            )
            return speaker

    def _taker(self, accepted: socket.socket) -> Callable[[int], Awaitable[bytes]]:
        async def take(count: int) -> bytes:
            data = bytearray()
            while len(data) < count:
                try:
                    more = accepted.recv(count - len(data))
                except BlockingIOError:
                    more = await self._loop.sock_recv(accepted, count - len(data))
                if not more:
                    raise ConnectionResetError
                data += more
            return bytes(data)

        return take
