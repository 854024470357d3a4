"""How long a value that is set on one server takes to reach 1,000 devices on another.

Two `tinypane serve` processes share a store. A real client presses a button on the first. The delay runs
from that press until each of the second's connections has the whole push. One of those is a real client,
whose screen is checked; the others only read and acknowledge. All share this machine, over loopback.
"""

import resource
import selectors
import shutil
import statistics
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path
from typing import NamedTuple

from tests.server.parts import PATIENCE, Process, RedisProcess, Wire, get, until
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import TcpLink
from tinypane.wire import cptp
from tinypane.wire.devices import TFT

APP = Path(__file__).with_name("server_apps") / "live.py"
DEVICES, CHANGES, PAUSE_SECONDS = 1000, 20, 0.2
PROFILE = TFT._replace(has_store=False)


class Result(NamedTuple):
    median: float  # seconds
    p99: float
    longest: float
    bytes: int  # of the largest push, with its receipt


def real_client(server):
    client = HeadlessClient(PROFILE, TcpLink())
    client.open(f"127.0.0.1:{server.port}", 1)
    return closing(client)


def arrivals(selector):
    """When each connection got its push, and how many bytes that and the receipt take."""
    found = {}
    while len(found) < len(selector.get_map()):
        ready = selector.select(PATIENCE)
        assert ready, "a device got no push"
        for key, _ in ready:
            wire = key.data
            wire.reader.feed(wire.socket.recv(4096))
            if push := wire.reader.next_message():
                receipt = cptp.Receipt(push.session, push.word).encode()
                found[wire] = time.perf_counter(), len(push.encode() + receipt)
                wire.socket.sendall(receipt)
    return found.values()


def measure(folder, store):
    with ExitStack() as stack:
        first, second = (stack.enter_context(Process(folder, APP, "--store", store)) for _ in range(2))
        clerk, witness = (stack.enter_context(real_client(server)) for server in (first, second))
        selector = stack.enter_context(selectors.DefaultSelector())
        for _ in range(DEVICES):
            wire = stack.enter_context(Wire(second.port))
            assert b"Now serving" in wire.ask(get(profile=PROFILE)).packet
            selector.register(wire.socket, selectors.EVENT_READ, wire)
        delays, sizes = [], []
        for change in range(1, CHANGES + 1):
            time.sleep(PAUSE_SECONDS)
            pressed = time.perf_counter()
            clerk.press("Enter")
            for moment, size in arrivals(selector):
                delays.append(moment - pressed)
                sizes.append(size)
            text = f"Now serving {100 + change}"
            until(lambda text=text: witness.settle() is not None and text in witness.text())
    return Result(statistics.median(delays), statistics.quantiles(delays, n=100)[-1], max(delays), max(sizes))


def results():
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if program := shutil.which("redis-server"):
            with RedisProcess(program, folder, fsync="everysec") as redis:
                yield "Redis", measure(folder, redis.url)
        yield "SQLite", measure(folder, f"sqlite:///{folder}/store.db")


def main():
    print(f"{CHANGES} changes, each to {DEVICES:,} devices on another server")
    print(f"{'store':8}{'median':>10}{'p99':>10}{'longest':>10}{'bytes':>7}")
    for store, result in results():
        print(f"{store:8}" + "".join(f"{1000 * each:7.0f} ms" for each in result[:3]) + f"{result.bytes:7}")


if __name__ == "__main__":
    main()
