"""One worker's request rate, beside Starlette with Jinja on uvicorn serving the same form as HTML.

Each server gets the same load over loopback: 16 lasting connections, each with one request at a
time. The load shares the machine, so a rate is requests for each second of the server's own
processor time (with Redis's, where it is the store). The load polls and never sleeps, since on
loopback the time to wake it would count as the server's. Latency is by the clock. Needs Linux.
"""

import os
import selectors
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from tests.server.parts import PATIENCE, Process, RedisProcess, Wire, get, is_listening, reserve_port, until
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import InProcessLink
from tinypane.languages import load_service
from tinypane.server.local import LocalServer
from tinypane.wire import cptp
from tinypane.wire.devices import TFT
from tinypane.wire.profile_codec import announce

APPS = Path(__file__).with_name("server_apps")
CONNECTIONS = 16
ROUNDS, SECONDS = 5, 0.6
# New text in a heading is written into a cached page; in a button's label it needs a whole rendering.
UNCHANGED, FRESH, RENDERED, ACTION = "unchanged page", "new text", "new layout", "button press"


class Result(NamedTuple):
    rate: float  # requests for each second of processor time
    clock_rate: float
    p99: float  # seconds
    ratio: float = 1  # of the rate to Starlette's in the same rounds


class Client:
    """All its replies have one length, so it parses none: the load must be faster than the server."""

    def is_answered(self, data):
        self.received += data
        if len(self.received) < self.reply_length:
            return False
        assert len(self.received) == self.reply_length and b"Newsletter" in self.received
        self.received = b""
        return True


class Browser(Client):
    def __init__(self, port):
        self.socket, self.received = socket.create_connection(("127.0.0.1", port)), b""
        self.socket.sendall(self.request())
        first = b""
        while not first.endswith(b"</form>"):
            first += self.socket.recv(65536)
        self.reply_length = len(first)

    def request(self):
        return b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"


class Device(Client):
    """Reloads its page; or, given what a button sends, presses it on each page in turn."""

    def __init__(self, port, press=b""):
        wire = Wire(port)
        first = wire.ask(get(profile=TFT))
        self.socket, self.received, self.reply_length = wire.socket, b"", len(first.encode())
        self.message = cptp.Get(first.session, 1, 0, 0, announce(TFT), press)
        self.reload = self.message.encode()

    def request(self):
        if not self.message.data:
            return self.reload
        self.message = self.message._replace(page=self.message.page + 1)
        return self.message.encode()


def button_data():
    """What the real client sends when Send is pressed."""
    reader = cptp.RequestReader()

    class Recorder(InProcessLink):
        def send(self, host, message):
            reader.feed(message)
            super().send(host, message)

    client = HeadlessClient(
        TFT._replace(key_code_set=0), Recorder(LocalServer([load_service(APPS / "pane.py")]))
    )
    client.open("127.0.0.1", 1)
    client.play("<Tab><Tab><Enter>")
    press = list(iter(reader.next_message, None))[-1]
    assert press.page == 1 and press.data
    return press.data


def processor_seconds(processes):
    threads = (path for process in processes for path in Path(f"/proc/{process}/task").glob("*/schedstat"))
    return sum(int(path.read_text().split()[0]) for path in threads) / 1e9


def load(clients, processes):
    latencies = []
    with selectors.DefaultSelector() as selector:
        used, began = processor_seconds(processes), time.perf_counter()
        sent = {}
        for client in clients:
            selector.register(client.socket, selectors.EVENT_READ, client)
            sent[client] = time.perf_counter()
            client.socket.sendall(client.request())
        while sent:
            assert time.perf_counter() - began < PATIENCE, "the server does not answer"
            for key, _ in selector.select(0):
                client = key.data
                data = client.socket.recv(65536)
                assert data, "the server closed a connection"
                if client.is_answered(data):
                    now = time.perf_counter()
                    latencies.append(now - sent.pop(client))
                    if now - began < SECONDS:
                        sent[client] = now
                        client.socket.sendall(client.request())
    count = len(latencies)
    return Result(
        count / (processor_seconds(processes) - used),
        count / (time.perf_counter() - began),
        sorted(latencies)[count * 99 // 100],
    )


@contextmanager
def starlette(environment):
    port = reserve_port(starlette)
    options = f"--port {port} --loop uvloop --http httptools --no-access-log --log-level error"
    command = [sys.executable, "-m", "uvicorn", "web:app", *options.split(), "--timeout-keep-alive", "600"]
    with subprocess.Popen(command, cwd=APPS, env=os.environ | environment) as process:
        try:
            until(lambda: is_listening(port))
            yield [Browser(port) for _ in range(CONNECTIONS)], [process.pid]
        finally:
            process.kill()


@contextmanager
def tinypane(store, environment, press):
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        url, processes = {"memory": "memory", "SQLite": "sqlite:///store.db"}.get(store), []
        if store == "Redis":
            redis = stack.enter_context(RedisProcess("redis-server", folder, fsync="everysec"))
            url, processes = redis.url, [redis.process.pid]
        server = stack.enter_context(
            Process(folder, APPS / "pane.py", "--store", url, environment=environment)
        )
        yield [Device(server.port, press) for _ in range(CONNECTIONS)], [server.process.pid, *processes]


def compare(work, stores):
    """The servers take turns, so that a busy moment falls on all alike. Each figure is a median."""
    environment = {"WORK": work}
    press = button_data() if work == ACTION else b""
    with ExitStack() as stack:
        servers = {"Starlette": stack.enter_context(starlette(environment))}
        servers |= {store: stack.enter_context(tinypane(store, environment, press)) for store in stores}
        rounds = [{name: load(*server) for name, server in servers.items()} for _ in range(1 + ROUNDS)][1:]
        for client in (client for clients, _ in servers.values() for client in clients):
            client.socket.close()
    results = {}
    for name in servers:
        figures = [turn[name]._replace(ratio=turn[name].rate / turn["Starlette"].rate) for turn in rounds]
        results[name] = Result(*(sorted(column)[ROUNDS // 2] for column in zip(*figures, strict=True)))
    return results


def measure(works=(UNCHANGED, FRESH, RENDERED, ACTION), stores=("memory", "SQLite", "Redis")):
    """Results by kind of work, and then by server: "Starlette", or tinypane's store."""
    stores = [store for store in stores if store != "Redis" or shutil.which("redis-server")]
    return {work: compare(work, stores) for work in works}


def main():
    print(f"{'':16}{'server':18}{'a CPU second':>13}{'ratio':>7}{'by the clock':>14}{'p99, ms':>9}")
    for work, results in measure().items():
        for name, (rate, clock_rate, p99, ratio) in results.items():
            server = "Starlette, GET" if name == "Starlette" else f"tinypane, {name}"
            print(f"{work:16}{server:18}{rate:13,.0f}{ratio:7.2f}{clock_rate:14,.0f}{p99 * 1000:9.1f}")


if __name__ == "__main__":
    main()
