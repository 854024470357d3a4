"""Links that break once, after a number of bytes in one direction."""

import select
import socket
import threading
from contextlib import suppress

from tinypane.clients.links import InProcessLink

UP, DOWN = 0, 1


class Scissors:
    def __init__(self):
        self.passed = [0, 0]
        self._cut = None

    def cut(self, direction, offset):
        """Counted from now."""
        self._cut = direction, self.passed[direction] + offset

    @property
    def has_cut(self):
        return self._cut is None

    def let_through(self, direction, data):
        """What passes, and whether the link breaks then."""
        left = self._cut[1] - self.passed[direction] if self._cut and self._cut[0] == direction else None
        breaks = bool(data) and left is not None and left <= len(data)
        if breaks:
            data, self._cut = data[:left], None
        self.passed[direction] += len(data)
        return data, breaks


class CuttingLink(InProcessLink, Scissors):
    is_down = False

    def __init__(self, server):
        InProcessLink.__init__(self, server)
        Scissors.__init__(self)
        self._is_broken = False

    def send(self, host, message):
        if self.is_down:
            raise ConnectionRefusedError
        if self._is_broken:
            self.close()
        message, self._is_broken = self.let_through(UP, message)
        super().send(host, message)

    def receive(self, timeout):
        return self._passing(super().receive, timeout)

    def listen(self, seconds):
        return self._passing(super().listen, seconds)

    def close(self):
        super().close()
        self._is_broken = False

    def _passing(self, read, seconds):
        if not self._is_broken:
            data, self._is_broken = self.let_through(DOWN, read(seconds))
            if data or not self._is_broken:
                return data
        self.close()
        raise ConnectionResetError


class CuttingProxy(Scissors):
    """On loopback, for one device: a new connection replaces the last."""

    def __init__(self, server_port):
        super().__init__()
        self._server_port = server_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.host = f"127.0.0.1:{self._listener.getsockname()[1]}"
        self._is_open = True
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._is_open = False
        socket.create_connection(self._listener.getsockname()).close()
        self._thread.join()
        self._listener.close()

    def _serve(self):
        while self._is_open:
            device, _ = self._listener.accept()
            with (
                device,
                socket.create_connection(("127.0.0.1", self._server_port)) as server,
                suppress(OSError),
            ):
                self._relay([device, server])

    def _relay(self, ends):
        for end in ends:
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while (source := select.select([*ends, self._listener], [], [])[0][0]) in ends:
            direction = ends.index(source)
            data, breaks = self.let_through(direction, source.recv(65536))
            ends[1 - direction].sendall(data)
            if breaks or not data:
                return
