"""A service that shows what it was given, a device that speaks the protocol by hand, and real servers."""

import asyncio
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import weakref
from contextlib import suppress
from pathlib import Path
from threading import Thread

import uvloop

from tinypane.server import Server, Settings, serving
from tinypane.services.contract import MalformedData, PageReply, Service
from tinypane.source import SourceError
from tinypane.wire import cptp
from tinypane.wire.devices import PDA
from tinypane.wire.instructions import BY_NAME
from tinypane.wire.packet import Packet, align, declare_bytes, decode_packet, encode_packet
from tinypane.wire.profile_codec import announce

HALT = bytes([BY_NAME["halt"].opcode])
PATIENCE = 30  # seconds; only a failing test waits so long


class Mirror(Service):
    """Its packets hold, as JSON, the request and a count of the session's requests."""

    def __init__(self, title="Mirror", number=None):
        self.title = title
        self.number = number

    async def page(self, session, request):
        session["count"] = session.get("count", 0) + 1
        command, _, argument = request.data.partition(b" ")
        match command:
            case b"sleep":
                await asyncio.sleep(float(argument))
            case b"keep":
                session["kept"] = "x" * int(argument)
            case b"keep-a-set":
                session["kept"] = {1}
            case b"raise":
                raise ValueError("the service\nbroke")
            case b"malformed":
                raise MalformedData("no such field")
        seen = {
            "title": self.title,
            "count": session["count"],
            "place": [request.page, request.subpage],
            "data": request.data.decode("latin-1"),
            "host": request.host,
            "size": [request.profile.width, request.profile.height],
            **request.visitor._asdict(),
        }
        data = json.dumps(seen).encode()
        code = align(len(data), 4)
        data = data.ljust(code)
        packet = encode_packet(Packet(request.profile.mode, 0, code, code + 4, [declare_bytes(data)], HALT))
        return PageReply(packet, code, fault=SourceError("a fault") if command == b"fault" else None)

    async def text(self, session, request):
        raise NotImplementedError

    async def build(self, profile, host):
        raise NotImplementedError

    async def check(self, device):
        raise NotImplementedError


def get(session=0, data=b"", *, service=1, page=0, subpage=0, profile=PDA, profile_id=0, key=None):
    announcement = announce(profile, profile_id=profile_id, key=key)
    return cptp.Get(session, service, page, subpage, announcement, data).encode()


def parse(data):
    reader = cptp.ReplyReader()
    reader.feed(data)
    reply = reader.next_message()
    assert reply is not None and not reader.has_bytes
    return reply


def mirrored(reply):
    """What a Mirror's page holds; None for any other page."""
    assert isinstance(reply, cptp.Page), reply
    if b'{"title"' not in reply.packet:
        return None
    return json.loads(decode_packet(reply.packet).declarations[0][1])


class Wire:
    """A device on a real socket."""

    def __init__(self, port, *, source="127.0.0.1", tls=None, first=b""):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE, (source, 0))
        self.socket.sendall(first)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_hostname="127.0.0.1")
        self.reader = cptp.ReplyReader()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def ask(self, data=b""):
        """The next reply, or None if the server closes the connection."""
        with suppress(ConnectionError):
            self.socket.sendall(data)
            while (reply := self.reader.next_message()) is None and (more := self.socket.recv(65536)):
                self.reader.feed(more)
            return reply
        return None


def ask_once(port, data, **options):
    with Wire(port, **options) as wire:
        return wire.ask(data)


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return result


class Running:
    """A server on free ports, in this process, on the kind of loop that `tinypane serve` uses."""

    def __init__(self, services=None, store="memory", **settings):
        self.server = Server(
            services or [Mirror()], store, Settings(**{"port": 0, "http_port": 0, **settings})
        )
        self._serving = serving(self.server)

    def __enter__(self):
        self._loop = uvloop.new_event_loop()
        self._thread = Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        _, self.port, self.http_port = self._run(self._serving.__aenter__())
        return self

    def __exit__(self, *_):
        try:
            self._run(self._serving.__aexit__(None, None, None))
        finally:
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()
            self._loop.close()

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()


def reserve_port(owner):
    """A free port on which a server may listen, and which no one else is given while that server is down."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, True)
    holder.bind(("127.0.0.1", 0))
    weakref.finalize(owner, holder.close)
    return holder.getsockname()[1]


class Process:
    """A real `tinypane serve`. It takes free ports, and the same ones when it is started again."""

    def __init__(self, folder, *words, environment=None):
        self.folder, self.words, self.environment = folder, words, environment or {}
        self.port, self.http_port = reserve_port(self), reserve_port(self)
        self.log_file = folder / f"server-{id(self)}.log"

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()

    def start(self):
        ports = ["--port", self.port, "--http-port", self.http_port]
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "tinypane", "serve", *map(str, [*self.words, *ports])],
                cwd=self.folder,
                env=os.environ | self.environment,
                stderr=log,
                start_new_session=True,
            )
        try:
            until(lambda: re.search(r"\bready\b", self.log()) or self.process.poll() is not None)
            assert self.process.poll() is None, self.log()
        except BaseException:
            self.kill()
            raise
        return self

    def log(self):
        return self.log_file.read_text()

    def workers(self):
        children = Path(f"/proc/{self.process.pid}/task/{self.process.pid}/children")
        return [int(process) for process in children.read_text().split()]

    def kill(self):
        """As `kill -9` of it and its workers."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        until(lambda: not is_listening(self.port) and not is_listening(self.http_port))


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class RedisProcess:
    """A real Redis that keeps its data in a folder, and has the same port when it is started again."""

    def __init__(self, program, folder, fsync="always"):
        self.port = reserve_port(self)
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self._command = [program, "--bind", "127.0.0.1", "--port", str(self.port), "--dir", str(folder)]
        # With everysec, its default, Redis may reply before it writes, and a kill then loses that write.
        self._command += ["--save", "", "--appendonly", "yes", "--appendfsync", fsync]

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self.process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL)
        until(lambda: is_listening(self.port))
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()
