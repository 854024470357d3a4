"""The same promises, from each store."""

import asyncio
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
import redis

from tests.server.parts import RedisProcess, until
from tinypane.server import Settings
from tinypane.server._sessions import Sessions
from tinypane.server.local import LocalServer
from tinypane.server.stores import DeviceKey, SessionBusy, StoreFull, StoreUnavailable, _redis, open_store
from tinypane.source import SourceError

run = LocalServer.run


@pytest.fixture(scope="module")
def redis_process(needs, tmp_path_factory):
    with RedisProcess(needs("redis-server", "redis-server"), tmp_path_factory.mktemp("redis")) as process:
        yield process


@pytest.fixture
def redis_url(redis_process):
    with redis.from_url(redis_process.url) as client:
        client.flushall()
    return redis_process.url


@pytest.fixture
def opened():
    stores = []
    yield lambda url: stores.append(open_store(url)) or stores[-1]
    for store in stores:
        run(store.close())


@pytest.fixture(params=["memory", "sqlite", "redis"])
def store(request, tmp_path, opened):
    if request.param == "redis":
        return opened(request.getfixturevalue("redis_url"))
    return opened("memory" if request.param == "memory" else f"sqlite:///{tmp_path}/new/store.db")


async def step(sessions, name, pause=0, lifetime=None):
    async with sessions.open(name, lifetime) as session:
        count = session.state.get("count", 0) + 1
        await asyncio.sleep(pause)
        session.state["count"] = count
    return count


async def together(*coroutines):
    return await asyncio.gather(*coroutines)


def test_requests_of_one_session_never_interleave(store):
    sessions = Sessions(store, Settings())
    assert sorted(run(together(*(step(sessions, "a", 0.001) for _ in range(20))))) == list(range(1, 21))
    assert run(step(sessions, "b")) == 1
    assert run(store.count()) == 2


def test_a_block_that_raises_commits_nothing_and_forgetting_deletes(store):
    sessions = Sessions(store, Settings())

    async def scenario():
        await step(sessions, "a")
        with pytest.raises(KeyError):
            async with sessions.open("a") as session:
                session.state["count"] = 99
                raise KeyError
        assert await step(sessions, "a") == 2
        async with sessions.open("a") as session:
            session.forget()
        assert (await store.count(), await step(sessions, "a")) == (0, 1)

    run(scenario())


def test_a_session_expires(store):
    sessions = Sessions(store, Settings())
    run(step(sessions, "a", lifetime=0.02))
    run(asyncio.sleep(0.05))
    assert run(step(sessions, "a")) == 1


def test_a_full_store_never_drops_a_session_that_is_in_use(store):
    sessions = Sessions(store, Settings(max_sessions=2))
    counts = [run(step(sessions, name)) for name in ["used", "used", "a", "b", "a", "a", "used"]]
    assert counts == [1, 2, 1, 1, 1, 2, 3]
    with pytest.raises(StoreFull):
        run(step(sessions, "c"))
    assert run(store.count()) == 2


def test_keys(store):
    hall, attic = DeviceKey("hall", "11", 5.0), DeviceKey("attic'; --", "22", 6.0)
    assert [run(store.add_key(key)) for key in (hall, attic, hall._replace(digest="33"))] == [
        True,
        True,
        False,
    ]
    assert run(store.keys()) == [attic, hall]
    assert [run(store.key_owner(digest)) for digest in ("11", "33")] == ["hall", None]
    assert [run(store.revoke_key("hall")) for _ in range(2)] == [True, False]
    assert run(store.key_owner("11")) is None


def test_a_damaged_session_starts_afresh_and_a_newer_one_is_left_alone(store):
    async def put(name, value):
        await store.acquire(name)
        await store.create(name, value, 60, 10)
        await store.release(name)

    sessions = Sessions(store, Settings())
    run(together(put("damaged", b"\xff{"), put("newer", b'{"format":2}')))
    assert run(step(sessions, "damaged")) == 1
    with pytest.raises(StoreUnavailable, match="newer tinypane"):
        run(step(sessions, "newer"))


def test_a_killed_process_lets_go_of_its_sqlite_session(tmp_path, opened):
    url = f"sqlite:///{tmp_path}/store.db"
    program = f"""import asyncio; from tinypane.server.stores import open_store
store = open_store({url!r}); asyncio.run(store.acquire("a")); print(flush=True); input()"""
    store = opened(url)
    with subprocess.Popen([sys.executable, "-c", program], stdin=-1, stdout=-1) as other:
        other.stdout.readline()
        with pytest.raises(SessionBusy):
            run(store.acquire("a"))
        other.kill()
    assert run(store.acquire("a")) is None


@pytest.mark.parametrize(
    ("statement", "message"),
    [("PRAGMA user_version = 2", "newer"), ("CREATE TABLE a (b)", "another program")],
)
def test_sqlite_leaves_a_foreign_file_alone(tmp_path, opened, statement, message):
    path = tmp_path / "other.db"
    with closing(sqlite3.connect(path)) as database:
        database.execute(statement)
    before = path.read_bytes()
    with pytest.raises(StoreUnavailable, match=message):
        run(opened(str(path)).check())
    assert path.read_bytes() == before


def test_a_redis_lease_is_renewed_for_a_slow_action(redis_url, opened, monkeypatch):
    monkeypatch.setattr(_redis, "RENEW_SECONDS", 0.01)
    store = opened(redis_url)
    run(store.acquire("a"))
    lock = f"{_redis.PREFIX}lock:a"
    with redis.from_url(redis_url) as client:
        for _ in range(2):
            assert client.persist(lock)  # only a renewal gives it an expiry again
            until(lambda: run(asyncio.sleep(0.01, client.pttl(lock) > 0)))
    with pytest.raises(SessionBusy):
        run(opened(redis_url).acquire("a"))


def test_a_server_that_lost_its_redis_lease_cannot_write(redis_url, opened):
    late, other = opened(redis_url), Sessions(opened(redis_url), Settings())
    run(late.acquire("a"))
    with redis.from_url(redis_url) as client:
        client.delete(f"{_redis.PREFIX}lock:a")
    run(step(other, "a"))
    with pytest.raises(StoreUnavailable, match="lock ran out"):
        run(late.update("a", b"stale", 60))
    assert run(step(other, "a")) == 2


@pytest.mark.parametrize(
    "url", ["postgres://user:hunter2@host/db", "sqlite://", "redis://:hunter2@host:port"]
)
def test_a_wrong_url_is_refused_without_its_password(url):
    with pytest.raises(SourceError) as caught:
        open_store(url)
    assert "hunter2" not in str(caught.value)
