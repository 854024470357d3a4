"""Live values across real servers, stores and sockets."""

import asyncio
import tracemalloc
from contextlib import aclosing, closing
from itertools import groupby, pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.clients.cutting import DOWN, UP, CuttingLink
from tests.live.test_pages import live_app, reading
from tests.server.parts import Process, RedisProcess, Running, Wire, get, parse, until
from tinypane import ui
from tinypane.clients.headless import HeadlessClient
from tinypane.clients.links import TcpLink
from tinypane.render._live import REFRESH
from tinypane.server._keys import key_digest
from tinypane.server.local import LocalServer
from tinypane.server.stores import DeviceKey, open_store
from tinypane.services.dialogue import DialogueService
from tinypane.wire import cptp
from tinypane.wire.devices import OLED, TFT

APP = Path(__file__).with_name("shared_app.py")


@pytest.fixture
def redis(needs, tmp_path):
    with RedisProcess(needs("redis-server", "redis-server"), tmp_path) as process:
        yield process


@pytest.fixture
def store(request, tmp_path):
    if request.param == "redis":
        return request.getfixturevalue("redis").url
    return "memory" if request.param == "memory" else f"sqlite:///{tmp_path}/store.db"


def device(server, profile=OLED, **options):
    client = HeadlessClient(profile, TcpLink(), fast=False, **options)
    client.open(f"127.0.0.1:{server.port}", 1)
    return closing(client)


def sees(client, text):
    return until(lambda: client.settle() is not None and text in client.text())


def serving(store="memory", **settings):
    app, value = live_app(reading)
    return Running([DialogueService(app)], store, **settings), value


@pytest.mark.parametrize("store", ["memory", "sqlite", "redis"], indirect=True)
def test_a_store_keeps_values_and_leases_for_each_app(store):
    async def check(opened):
        first = await opened.put_values("app", {"a": "1", 'b "é"': '"2"'})
        await opened.put_values("other", {"a": "3"})
        async with aclosing(opened.follow_values("app")) as changes:
            assert sorted(await anext(changes)) == [("a", first, "1"), ('b "é"', first, '"2"')]
            second = await opened.put_values("app", {"a": "4"})
            assert second > first and await anext(changes) == [("a", second, "4")]
        tries = [("one", 60), ("two", 60), ("one", 60), ("two", 0), ("one", 0), ("two", 60)]
        assert [await opened.lease("app", *each) for each in tries] == [True, False, True, False, True, True]
        assert await opened.lease("other", "one", 60)
        await opened.close()

    asyncio.run(check(open_store(store)))


@pytest.mark.parametrize("store", ["sqlite", "redis"], indirect=True)
def test_values_are_shared_and_outlive_a_restart_and_one_server_runs_the_tasks(store, tmp_path):
    def runs():
        return [line.split() for line in (tmp_path / "runs.txt").read_text().splitlines()]

    words = APP, "--store", store
    with Process(tmp_path, *words) as first, Process(tmp_path, *words) as second:
        with device(first) as voter, device(second) as watcher:
            voter.press("Enter")
            assert sees(watcher, "Votes: 1.")
            until(lambda: len(runs()) > 2)
            first.process.terminate()
            until(lambda: runs()[-1][0] != runs()[0][0])
        second.kill()
        with device(second.start()) as later:
            assert "Votes: 1." in later.text()
    assert len(list(groupby(process for process, _ in runs()))) in (2, 3)
    assert min(float(then[1]) - float(now[1]) for now, then in pairwise(runs()[::2])) > 0.15
    assert (tmp_path / "hourly.txt").read_text() == "ran\n"


def test_a_change_made_while_redis_is_away_arrives_when_it_is_back(redis):
    (first, written), (second, read) = serving(redis.url), serving(redis.url)
    with first, second, device(second) as watcher:
        redis.kill()
        written.set(21)
        redis.start()
        assert sees(watcher, "Now 21 C")
        read.set(22)
        until(lambda: written.get() == 22)


def test_a_page_whose_link_is_lost_asks_again_with_its_text_and_follows_again():
    server, value = serving()
    with server, device(server) as client:
        client.type("Ad")
        server._loop.call_soon_threadsafe(lambda: [link.end() for link in server.server.links._links])
        until(lambda: client.settle() is not None and client.machine.timer_due <= 1000)
        value.set(21)
        client.advance(1000)
        assert "Now 21 C" in client.text() and "Ad" in client.text()
        value.set(22)
        assert sees(client, "Now 22 C")


def test_a_watching_device_is_not_idle():
    server, value = serving(idle_timeout=4)
    with server, device(server) as client:
        drawn = client.screen.changes
        client.advance(12_000)
        assert client.screen.changes == drawn
        value.set(21)
        assert sees(client, "Now 21 C")


def test_a_device_that_never_reads_gets_one_push_and_costs_no_memory():
    server, value = serving()
    with server, Wire(server.port) as wire, device(server) as witness:
        assert isinstance(wire.ask(get(profile=TFT._replace(has_store=False))), cptp.Page)
        value.set(0)
        assert isinstance(push := wire.ask(), cptp.Push)
        assert sees(witness, "Now 0 C")
        tracemalloc.start()
        for number in range(5001):
            value.set(number)
        grown = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert sees(witness, "Now 5000 C")
        assert grown < 200_000
        wire.socket.setblocking(False)
        with pytest.raises(BlockingIOError):
            wire.socket.recv(1)
        wire.socket.setblocking(True)
        assert b"500" in wire.ask(cptp.Receipt(push.session, 2).encode()).data
    until(lambda: not value.cell.links.triggers)


def test_a_device_whose_key_is_revoked_gets_no_more_pushes():
    server, value = serving()
    key = bytes(range(16))
    with server, Wire(server.port) as wire:
        server._run(server.server.store.add_key(DeviceKey("hall", key_digest(key), 0)))
        assert isinstance(wire.ask(get(profile=OLED._replace(has_store=False), key=key)), cptp.Page)
        server._run(server.server.store.revoke_key("hall"))
        value.set(21)
        assert wire.ask() is None


@given(st.binary(max_size=12), st.lists(st.integers(0, 3) | st.integers(0, 0xFFFF), min_size=3, max_size=3))
def test_any_refresh_gets_a_page_or_a_refusal(values, numbers):
    profile = TFT._replace(has_store=False)
    with closing(LocalServer([DialogueService(live_app(reading)[0])])) as server:
        link = server.connect()
        session = parse(link.exchange(get(profile=profile))).session
        data = values + b"".join(number.to_bytes(3) for number in (1, *numbers, REFRESH))
        reply = parse(link.exchange(get(session, data, profile=profile)))
        assert isinstance(reply, cptp.Page) or (values and isinstance(reply, cptp.Refusal))
        assert not server.faults


@pytest.mark.parametrize(("direction", "offsets"), [(DOWN, range(90)), (UP, range(70))], ids=["down", "up"])
def test_a_link_that_is_cut_anywhere_in_a_patch_or_a_refresh_loses_nothing(direction, offsets):
    taken = []

    def content(number):
        take = ui.Button(f"Take {number}", do=lambda: taken.append(number))
        return [*[ui.Button("Alarm")] * (number == 3), ui.TextInput("Name", "name"), take]

    app, value = live_app(content)
    with closing(LocalServer([DialogueService(app)])) as server:
        for offset in offsets:
            value.set(1)
            client = HeadlessClient(TFT, link := CuttingLink(server), fast=False)
            client.sleep = lambda seconds: None
            client.open("127.0.0.1", 1)
            client.type("Ada")
            link.cut(direction, offset)
            for number in (2, 3, 4):
                value.set(number)
                client.settle()
                client.advance(12_000)
                assert f"Take {number}" in client.text() and "Ada" in client.text()
            client.play("<Tab><Enter>")
            assert link.has_cut and taken == [4]
            taken.clear()
            client.close()
