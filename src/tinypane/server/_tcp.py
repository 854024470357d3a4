"""CPTP on a TCP connection."""

from __future__ import annotations

import asyncio

from tinypane.server._connection import Peer
from tinypane.server._listener import Speaker
from tinypane.server._server import Server

# Reading pauses above this, so a device that sends and never reads fills only the system's buffers.
MAX_UNREAD_BYTES = 16 * 1024


class CptpSpeaker(Speaker):
    _transport: asyncio.Transport

    def __init__(self, server: Server, peer: Peer) -> None:
        self._server = server
        self._peer = peer
        self._loop = asyncio.get_running_loop()  # to ask for it costs a system call
        self._unread = b""
        self._has_ended = False
        self._arrival: asyncio.Future[None] | None = None
        self._drained: asyncio.Event | None = None  # while the system takes no more bytes

    async def speak(self) -> None:
        try:
            await self._server.links.serve(self._peer, self._read, self._write)
        finally:
            if self._drained:
                self._transport.abort()
            else:
                self._transport.close()

    async def _read(self) -> bytes:
        if not self._unread and not self._has_ended:
            self._arrival = self._loop.create_future()
            await self._arrival
        data, self._unread = self._unread, b""
        if len(data) > MAX_UNREAD_BYTES and not self._transport.is_closing():
            self._transport.resume_reading()
        return data

    async def _write(self, data: bytes) -> None:
        if self._transport.is_closing():
            raise ConnectionResetError
        self._transport.write(data)
        if self._drained:
            await self._drained.wait()

    def _wake_reader(self) -> None:
        if self._arrival and not self._arrival.done():
            self._arrival.set_result(None)

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._transport = transport
        transport.set_write_buffer_limits(high=1, low=0)

    def data_received(self, data: bytes) -> None:
        self._unread += data
        if len(self._unread) > MAX_UNREAD_BYTES:
            self._transport.pause_reading()
        self._wake_reader()

    def eof_received(self) -> bool:
        """A device may close its half and still wait for the reply. TLS has no such state."""
        self._has_ended = True
        self._wake_reader()
        return self._transport.get_extra_info("sslcontext") is None

    def connection_lost(self, error: Exception | None) -> None:
        self._has_ended = True
        self._wake_reader()
        self.resume_writing()

    def pause_writing(self) -> None:
        self._drained = asyncio.Event()

    def resume_writing(self) -> None:
        if self._drained:
            self._drained.set()
        self._drained = None
