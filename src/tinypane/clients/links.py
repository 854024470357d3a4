"""The ways in which a client reaches a server."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from socket import socket
    from ssl import SSLContext

    from tinypane.server.local import LocalServer

DEFAULT_PORT = 60507
CONNECT_SECONDS = 10
READ_BYTES = 65536


class Link(Protocol):
    def send(self, host: str, message: bytes) -> None:
        """Raises OSError if the message cannot go."""

    def receive(self, timeout: float) -> bytes:
        """Some of the reply, or nothing if none came in time. Raises OSError if none ever will."""

    def listen(self, seconds: float) -> bytes:
        """What the server pushes within this time, if anything. Raises OSError when the link breaks."""

    def is_same_server(self, host: str) -> bool:
        """Whether a page from the present server means that server by this name."""

    def close(self) -> None:
        """Drop whatever is still to come. The next message opens the link again."""


class InProcessLink:
    """To a server in this process, whichever host a page names."""

    def __init__(self, server: LocalServer) -> None:
        self.server = server
        self._connection = server.connect()
        self._reply = b""

    def send(self, host: str, message: bytes) -> None:
        if self._connection.is_closed:
            self.close()
        self._reply += self._connection.exchange(message)

    def receive(self, timeout: float) -> bytes:
        reply, self._reply = self._reply, b""
        if not reply:
            raise ConnectionError("the server did not answer")
        return reply

    def listen(self, seconds: float) -> bytes:
        pushed, self._reply = self._reply or self._connection.pushed(), b""
        if self._connection.is_closed and not pushed:
            raise ConnectionError("the server closed the connection")
        return pushed

    def skip(self, seconds: float) -> None:
        """Let this much time pass for the server, at once."""
        self.server.skip(seconds)
        self._connection.hurry(seconds)

    def hurry(self, seconds: float) -> None:
        """Likewise, but only for the pause between two pushes."""
        self._connection.hurry(seconds)

    def is_same_server(self, host: str) -> bool:
        return True

    def close(self) -> None:
        self._connection.close()
        self._connection, self._reply = self.server.connect(), b""


def split_host(host: str) -> tuple[str, int]:
    """The name and port of `name`, `name:port`, `[IPv6]:port` or a bare IPv6 address. Raises ValueError."""
    name, port = host, ""
    if host.startswith("["):
        name, _, rest = host[1:].partition("]")
        port = rest.removeprefix(":")
    elif host.count(":") == 1:
        name, port = host.split(":")
    if not name or (port and not (port.isascii() and port.isdigit() and 0 < int(port) < 2**16)):
        raise ValueError(f"{host!r} is not a host or host:port")
    return name, int(port or DEFAULT_PORT)


class TcpLink:
    """One connection at a time, kept open for as long as the server likes.

    `only_host` confines it to one server, as a device's key must reach no other.
    """

    def __init__(self, *, tls: SSLContext | None = None, only_host: str | None = None) -> None:
        self._tls = tls
        self._only_host = only_host
        self._socket: socket | None = None
        self._host = ""
        self._unread = b""  # of a push that came just before a message went
        self._names: set[str] = set()
        self._unanswered: bytes | None = None  # sent over a connection that may have been closing

    def send(self, host: str, message: bytes) -> None:
        if self._socket and host == self._host:
            try:
                self._unread += self._read(self._socket, 0)  # finds a closed connection
                self._write(self._socket, message)
                self._unanswered = message
                return
            except OSError:
                pass
        self._write(self._connect(host), message)

    def receive(self, timeout: float) -> bytes:
        if not self._socket:
            raise ConnectionError("there is no connection")
        if self._unread:
            return self.listen(0)
        deadline = time.monotonic() + timeout
        try:
            data = self._read(self._socket, timeout)
        except OSError:
            if not (message := self._unanswered):
                raise
            # The server was just closing an idle connection. A repeated request does nothing twice.
            self._write(self._connect(self._host), message)
            return self.receive(max(0, deadline - time.monotonic()))
        if data:
            self._unanswered = None
        return data

    def listen(self, seconds: float) -> bytes:
        unread, self._unread = self._unread, b""
        if unread or not self._socket:
            return unread
        return self._read(self._socket, seconds)

    def is_same_server(self, host: str) -> bool:
        return host.lower() in self._names

    def close(self) -> None:
        if self._socket:
            self._socket.close()
        self._socket = self._unanswered = None
        self._unread = b""

    def _connect(self, host: str) -> socket:
        import socket

        self.close()
        if self._only_host not in (None, host):
            raise PermissionError(f"this device's key is for {self._only_host} alone")
        try:
            name, port = split_host(host)
            connection = socket.create_connection((name, port), CONNECT_SECONDS)
        except ValueError as error:  # also a name that IDNA cannot encode
            raise ConnectionError(str(error)) from None
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._host, self._names = host, {name.lower(), connection.getpeername()[0]}
        self._socket = self._tls.wrap_socket(connection, server_hostname=name) if self._tls else connection
        return self._socket

    @staticmethod
    def _write(connection: socket, message: bytes) -> None:
        connection.settimeout(CONNECT_SECONDS)
        connection.sendall(message)

    def _read(self, connection: socket, timeout: float) -> bytes:
        nothing_yet: tuple[type[OSError], ...] = (TimeoutError, BlockingIOError)
        if self._tls:
            from ssl import SSLWantReadError

            nothing_yet += (SSLWantReadError,)
        connection.settimeout(timeout)
        try:
            data = connection.recv(READ_BYTES)
        except nothing_yet:
            return b""
        if not data:
            raise ConnectionError("the server closed the connection")
        return data
