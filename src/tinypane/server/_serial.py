"""CPTP on a serial port, made reliable by the frames of tinypane.wire.frames."""

from __future__ import annotations

import asyncio
import os
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from typing import TYPE_CHECKING

from tinypane.server._connection import Peer
from tinypane.server._server import Server
from tinypane.source import Location, SourceError
from tinypane.wire.frames import (
    MAX_FRAME_BYTES,
    MAX_PAYLOAD_BYTES,
    NUMBERS,
    VERSION,
    Frame,
    FrameReader,
    Kind,
)

if TYPE_CHECKING:
    from serial import Serial

BITS_PER_BYTE = 10  # with the start and stop bits
TURNAROUND_SECONDS = 0.05  # a USB adapter holds bytes back for 16 ms in each direction
GIVE_UP_SECONDS = 20  # a device reads nothing while it refreshes its e-paper
READ_SECONDS = 0.1  # how long stopping may have to wait for the reading thread
REOPEN_SECONDS = 1
DRAIN_SECONDS = 1  # a device that misses its reply asks the next server for it
MAX_UNREAD_BYTES = 16 * 1024  # above this, frames are not confirmed until the server has caught up


class Channel:
    """One connection on the line, from a device's OPEN to its next."""

    def __init__(self, send: Callable[[Frame], None], retry_seconds: float) -> None:
        self._send = send
        self._retry_seconds = retry_seconds
        self._sent = self._received = 0  # the numbers of the next frames
        self._unread = b""
        self._has_ended = False
        self._arrival = asyncio.Event()
        self._confirmation = asyncio.Event()
        self._outbox: asyncio.Queue[bytes] = asyncio.Queue()

    def take(self, frame: Frame) -> None:
        if frame.kind is Kind.RECEIVED and frame.number == self._sent:
            self._confirmation.set()
        elif frame.kind is Kind.DATA and len(self._unread) <= MAX_UNREAD_BYTES:
            # A repeat is confirmed again, since the first answer may have been lost.
            self._send(Frame(Kind.RECEIVED, frame.number))
            if frame.number == self._received:
                self._received = (self._received + 1) % NUMBERS
                self._unread += frame.payload
                self._arrival.set()

    def end(self) -> None:
        """Send nothing more. An action that has begun runs on."""
        self._has_ended = True
        self._arrival.set()
        self._confirmation.set()

    async def serve(self, server: Server, peer: Peer) -> None:
        sender = asyncio.create_task(self._send_all())
        try:
            await server.links.serve(peer, self._read, self._write)
            await self._outbox.join()
        finally:
            sender.cancel()

    async def _read(self) -> bytes:
        while not self._unread and not self._has_ended:
            self._arrival.clear()
            await self._arrival.wait()
        data, self._unread = self._unread, b""
        return data

    async def _write(self, data: bytes) -> None:
        """Waits only for the message before, as a slow line may take longer than a request is allowed."""
        await self._outbox.join()
        if self._has_ended:
            raise ConnectionResetError
        self._outbox.put_nowait(data)

    async def _send_all(self) -> None:
        while True:
            data = await self._outbox.get()
            for start in range(0, len(data), MAX_PAYLOAD_BYTES):
                if not self._has_ended:
                    await self._deliver(data[start : start + MAX_PAYLOAD_BYTES])
            self._outbox.task_done()

    async def _deliver(self, payload: bytes) -> None:
        self._confirmation.clear()
        for _ in range(max(2, round(GIVE_UP_SECONDS / self._retry_seconds))):
            self._send(Frame(Kind.DATA, self._sent, payload))
            with suppress(TimeoutError):
                async with asyncio.timeout(self._retry_seconds):
                    await self._confirmation.wait()
            if self._confirmation.is_set():
                self._sent = (self._sent + 1) % NUMBERS
                return
        self.end()


class SerialPort:
    """Serves whichever device is on the port, and opens it again after it was unplugged."""

    def __init__(self, server: Server, name: str) -> None:
        self._server = server
        self._name = name
        self._peer = Peer(name)
        self._retry_seconds = (
            TURNAROUND_SECONDS + MAX_FRAME_BYTES * BITS_PER_BYTE / server.settings.serial_baud
        )
        self._channel: Channel | None = None
        self._channels: set[asyncio.Task[None]] = set()
        # Ports block, and some of pyserial's have no descriptor to wait on.
        self._reading = ThreadPoolExecutor(1, "tinypane-serial")
        self._port = self._open()

    def _open(self) -> Serial:
        try:
            import serial
        except ImportError:
            raise SourceError("--serial needs pyserial", hint="Run: pip install 'tinypane[serial]'") from None
        baud = self._server.settings.serial_baud
        try:
            return serial.serial_for_url(
                self._name, baud, timeout=READ_SECONDS, write_timeout=READ_SECONDS, exclusive=True
            )
        except (OSError, ValueError) as error:
            cause = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
            hint = "`python -m serial.tools.list_ports` lists the ports."
            raise SourceError(
                f"cannot open it as a serial port: {cause}", Location(self._name), hint
            ) from None

    async def run(self) -> None:
        loop, frames = asyncio.get_running_loop(), FrameReader()
        self._send(Frame(Kind.CLOSED))  # a device may still hold a connection to an earlier server
        try:
            while True:
                try:
                    for frame in frames.feed(await loop.run_in_executor(self._reading, self._read)):
                        self._take(frame)
                except OSError as error:
                    self._server.log("warning", "the serial port is gone", self._peer, cause=error)
                    await self._reopen()
        finally:
            for task in self._channels:
                task.cancel()
            self._reading.shutdown()
            self._port.close()

    def _read(self) -> bytes:
        data = self._port.read(1)
        while data and len(data) < MAX_UNREAD_BYTES and (waiting := self._port.in_waiting):
            data += self._port.read(waiting)
        return data

    async def _reopen(self) -> None:
        self._end_channel()
        loop = asyncio.get_running_loop()
        await loop.run_in_executor(self._reading, self._port.close)
        while not self._port.is_open:
            await asyncio.sleep(REOPEN_SECONDS)
            with suppress(SourceError):
                self._port = await loop.run_in_executor(self._reading, self._open)
        self._send(Frame(Kind.CLOSED))
        self._server.log("info", "the serial port is back", self._peer)

    def _send(self, frame: Frame) -> None:
        with suppress(OSError):  # as good as lost on the line; reading finds out if the port is gone
            self._port.write(frame.encode())

    def _take(self, frame: Frame) -> None:
        if frame.kind is Kind.OPEN and frame.number == VERSION:
            self._end_channel()
            self._channel = Channel(self._send, self._retry_seconds)
            task = asyncio.create_task(self._serve(self._channel))
            self._channels.add(task)
            task.add_done_callback(self._channels.discard)
            self._send(Frame(Kind.OPENED, VERSION))
        elif self._channel:
            self._channel.take(frame)
        elif frame.kind is Kind.DATA:
            self._send(Frame(Kind.CLOSED))

    async def _serve(self, channel: Channel) -> None:
        await channel.serve(self._server, self._peer)
        if channel is self._channel:
            self._end_channel()
            self._send(Frame(Kind.CLOSED))

    def _end_channel(self) -> None:
        if self._channel:
            self._channel.end()
        self._channel = None

    async def drain(self) -> None:
        """Let the replies that are on their way arrive."""
        if self._channels:
            await asyncio.wait(self._channels, timeout=DRAIN_SECONDS)


@asynccontextmanager
async def serving_serial(server: Server, name: str) -> AsyncIterator[None]:
    port = SerialPort(server, name)
    task = asyncio.create_task(port.run())
    try:
        yield
        await port.drain()
    finally:
        task.cancel()
        await asyncio.wait([task])
