"""Real processes, real stores and the real client, with things going wrong."""

import os
import random
import re
import resource
import signal
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import httpx
import pytest

from tests.server.parts import PATIENCE, Process, RedisProcess, Wire, is_listening, until
from tinypane.clients.headless import HeadlessClient
from tinypane.wire.devices import PDA

APP = Path(__file__).with_name("counter_app.py")
CLIENTS, STEPS, KILLS = 200, 6, 4


class StubbornLink:
    """Sends each request to any of the servers, and again until a reply comes that it does not drop."""

    def __init__(self, servers, seed=0, drop_rate=0):
        self.servers, self.random, self.drop_rate = servers, random.Random(seed), drop_rate
        self.repeats = 0

    def send(self, host, message):
        self.message = message

    def receive(self, timeout):
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            with suppress(OSError), Wire(self.random.choice(self.servers).port) as wire:
                if self.random.random() < self.drop_rate:
                    wire.socket.sendall(self.message)
                elif reply := wire.ask(self.message):
                    return reply.encode()
            self.repeats += 1
            time.sleep(self.random.uniform(0, 0.2))
        raise ConnectionError

    def is_same_server(self, host):
        return True

    def close(self):
        pass


def device(*servers, **options):
    client = HeadlessClient(PDA, StubbornLink(servers, **options), fast=False)
    client.open("127.0.0.1", 1)
    return client


def count(client):
    shown = re.search(r"Count (\d+)", client.text())
    assert shown, client.text()
    return int(shown[1])


def keys_used(folder):
    file = folder / "steps.txt"
    return file.read_text().split() if file.exists() else []


def get(server, path):
    return httpx.get(f"http://127.0.0.1:{server.http_port}{path}", trust_env=False, verify=False)


@pytest.fixture
def redis(needs, tmp_path):
    with RedisProcess(needs("redis-server", "redis-server"), tmp_path) as process:
        yield process


def step_through_faults(folder, servers, faults):
    def count_up(seed):
        client = device(*servers, seed=seed, drop_rate=0.2)
        for expected in range(1, STEPS + 1):
            client.press("Enter")
            until(lambda: "Try again" not in client.text() or client.press("Enter"))
            assert count(client) == expected
        return client

    chance = random.Random(7)
    with ThreadPoolExecutor(CLIENTS) as threads:
        counting = [threads.submit(count_up, seed) for seed in range(CLIENTS)]
        for number, moment in enumerate(sorted(chance.sample(range(CLIENTS * (STEPS - 1)), KILLS))):
            until(lambda moment=moment: len(keys_used(folder)) > moment)
            faults[number % len(faults)]()
        clients = [client.result() for client in counting]
    assert len(set(keys_used(folder))) == CLIENTS * STEPS
    assert sum(client.link.repeats for client in clients) > CLIENTS
    for client in clients:
        client.link.drop_rate = 0
        client.press("Enter")
        assert count(client) == STEPS + 1


def restart(process):
    return lambda: (process.kill(), process.start())


def test_no_step_is_lost_or_doubled_on_sqlite_with_two_workers(tmp_path):
    with Process(tmp_path, APP, "--workers", 2) as server:
        kill_a_worker = lambda: os.kill(until(server.workers)[0], signal.SIGKILL)  # noqa: E731
        step_through_faults(tmp_path, [server], [restart(server), kill_a_worker])


def test_no_step_is_lost_or_doubled_on_two_servers_with_redis(tmp_path, redis):
    with ExitStack() as stack:
        servers = [stack.enter_context(Process(tmp_path, APP, "--store", redis.url)) for _ in range(2)]
        step_through_faults(tmp_path, servers, [restart(server) for server in servers])


def test_an_interrupted_action_runs_again_with_its_key_and_blocks_no_one(tmp_path):
    with ThreadPoolExecutor(20) as threads, Process(tmp_path, APP) as server:
        blocked = [device(server) for _ in range(20)]
        pressing = [threads.submit(client.play, "<Tab><Enter>") for client in blocked]
        until(lambda: len(keys_used(tmp_path)) == 20)
        other = device(server)
        other.press("Enter")
        assert count(other) == 1
        server.kill()
        (tmp_path / "go").touch()
        server.start()
        assert [press.result() or count(client) for press, client in zip(pressing, blocked, strict=True)] == [
            1
        ] * 20
        keys = keys_used(tmp_path)
        assert sorted(keys[:20]) == sorted(keys[21:]) and len(set(keys)) == 21


@pytest.mark.parametrize("workers", [1, 2])
def test_stopping_drains(tmp_path, workers):
    with ThreadPoolExecutor() as threads, Process(tmp_path, APP, "--workers", workers) as server:
        client = device(server)
        pressing = threads.submit(client.play, "<Tab><Enter>")
        until(lambda: keys_used(tmp_path))
        assert 'tinypane_requests_total{outcome="page"} 1.0' in get(server, "/metrics").text
        server.process.terminate()
        until(lambda: not is_listening(server.port))
        (tmp_path / "go").touch()
        pressing.result()
        assert (count(client), server.process.wait(PATIENCE)) == (1, 0)


def test_workers_end_with_a_supervisor_that_is_killed(tmp_path):
    with Process(tmp_path, APP, "--workers", 2) as server:
        client = device(server)
        server.process.kill()
        server.process.wait()
        until(lambda: not is_listening(server.port))
        server.start()
        client.press("Enter")
        assert count(client) == 1


def test_a_page_of_an_older_version_runs_no_other_action(tmp_path):
    app = tmp_path / "app.py"
    app.write_text(APP.read_text())
    with Process(tmp_path, app) as server:
        client = device(server)
        server.kill()
        app.write_text(APP.read_text().replace('"Step"', '"Wipe"').replace("def counter", "def front"))
        server.start()
        client.press("Enter")
        assert count(client) == 0 and "Wipe" in client.text() and not keys_used(tmp_path)


def type_through_an_outage(server, begin, end):
    client = device(server)
    begin()
    client.play("<Tab><Tab>Ada<Tab><Enter>")
    assert "Try again" in client.text()
    assert get(server, "/healthz").status_code == 503
    end()
    until(lambda: client.press("Enter") or "Try again" not in client.text())
    assert count(client) == 1 and "Ada" in client.text()


def test_redis_goes_down_and_comes_back(tmp_path, redis):
    with Process(tmp_path, APP, "--store", redis.url) as server:
        type_through_an_outage(server, redis.kill, redis.start)
        redis.kill()
        newcomer = device(server)
        redis.start()
        until(lambda: newcomer.press("Enter") or "Try again" not in newcomer.text())
        assert count(newcomer) == 0


def test_the_disk_fills_and_is_cleared(tmp_path):
    with Process(tmp_path, APP) as server:

        def limit_files_to(size):
            return lambda: resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (size, -1))

        type_through_an_outage(server, limit_files_to(4096), limit_files_to(-1))
        with closing(sqlite3.connect(tmp_path / ".tinypane" / "store.db")) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
