"""A store in Redis, for several machines.

A session's lock is a lease that its holder renews. Every write is a script that first checks the
lease, so a server that has lost it, however long it stood still, can change nothing.
"""

from __future__ import annotations

import asyncio
import json
import os
from collections.abc import AsyncGenerator, Awaitable, Mapping
from contextlib import suppress
from math import ceil
from typing import Any

from redis import RedisError
from redis.asyncio import BlockingConnectionPool, Redis

from tinypane.server.stores._store import (
    DeviceKey,
    SessionBusy,
    Store,
    StoredValue,
    StoreFull,
    StoreUnavailable,
)
from tinypane.source import SourceError

PREFIX = "tinypane:1:"  # with the format's version
LEASE_MILLISECONDS = 3000  # how long a killed server's sessions wait
RENEW_SECONDS = 0.5
TIMEOUT_SECONDS = 3  # with no answer for this long, the store is down
MAX_CONNECTIONS = 32
QUIET_SECONDS = 10  # after which a subscription is asked whether it is still there

# The names of sessions by their expiry: those never updated, and the rest.
CREATED, UPDATED = f"{PREFIX}created", f"{PREFIX}updated"
KEYS_BY_NAME, NAMES_BY_DIGEST = f"{PREFIX}keys", f"{PREFIX}digests"

_SESSION = """
local session, lock, created, updated = unpack(KEYS)
local token = ARGV[1]
"""
_WRITE = """
if redis.call('GET', lock) ~= token then return 'lost' end
local value, lifetime, capacity = ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])
local now = tonumber(redis.call('TIME')[1])
local function save(index)
  redis.call('SET', session, value, 'PX', lifetime)
  redis.call('ZADD', index, now + math.ceil(lifetime / 1000), session)
end
redis.call('DEL', lock)
"""
SCRIPTS = {
    "acquire": f"""{_SESSION}
        if not redis.call('SET', lock, token, 'NX', 'PX', {LEASE_MILLISECONDS}) then return 0 end
        return redis.call('GET', session)""",
    "renew": f"""{_SESSION}
        if redis.call('GET', lock) == token then redis.call('PEXPIRE', lock, {LEASE_MILLISECONDS}) end""",
    "release": f"""{_SESSION}
        if redis.call('GET', lock) == token then redis.call('DEL', lock) end""",
    "create": f"""{_SESSION}{_WRITE}
        local held = 0
        for _, index in ipairs({{created, updated}}) do
          redis.call('ZREM', index, session)
          redis.call('ZREMRANGEBYSCORE', index, '-inf', now - 1)
          held = held + redis.call('ZCARD', index)
        end
        if held >= capacity then
          local oldest = redis.call('ZPOPMIN', created)[1]
          if not oldest then return 'full' end
          redis.call('DEL', oldest)
        end
        save(created)""",
    "update": f"""{_SESSION}{_WRITE}
        redis.call('ZREM', created, session)
        save(updated)""",
    "delete": f"""{_SESSION}{_WRITE}
        redis.call('DEL', session)
        redis.call('ZREM', created, session)
        redis.call('ZREM', updated, session)""",
    "count": """
        local now = redis.call('TIME')[1]
        return redis.call('ZCOUNT', KEYS[1], now, '+inf') + redis.call('ZCOUNT', KEYS[2], now, '+inf')""",
    "add_key": """
        if redis.call('HSETNX', KEYS[1], ARGV[1], ARGV[3]) == 0 then return 0 end
        return redis.call('HSET', KEYS[2], ARGV[2], ARGV[1])""",
    "revoke_key": """
        local key = redis.call('HGET', KEYS[1], ARGV[1])
        if not key then return 0 end
        redis.call('HDEL', KEYS[2], cjson.decode(key)[2])
        return redis.call('HDEL', KEYS[1], ARGV[1])""",
    # Versions follow the clock, so that they go on rising after Redis has lost its data.
    "put_values": """
        local now = redis.call('TIME')
        local last = tonumber(redis.call('GET', KEYS[2]) or 0)
        local version = string.format('%.0f', math.max(now[1] * 1000000 + now[2], last + 1))
        redis.call('SET', KEYS[2], version)
        for index = 2, #ARGV, 2 do
          local record = '[' .. ARGV[index] .. ',' .. version .. ',' .. ARGV[index + 1] .. ']'
          redis.call('HSET', KEYS[1], ARGV[index], record)
          redis.call('PUBLISH', ARGV[1], record)
        end
        return version""",
    "lease": """
        if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
        redis.call('SET', KEYS[1], ARGV[1])
        return redis.call('PEXPIRE', KEYS[1], ARGV[2])""",
}


class RedisStore(Store):
    is_remote = True

    def __init__(self, url: str) -> None:
        try:
            pool = BlockingConnectionPool.from_url(url, max_connections=MAX_CONNECTIONS, timeout=None)
        except ValueError as error:
            raise SourceError(f"the store's URL is wrong: {error}") from None
        self._redis = Redis.from_pool(pool)
        self._scripts = {name: self._redis.register_script(text) for name, text in SCRIPTS.items()}
        self._database = pool.connection_kwargs.get("db", 0)
        self._tokens: dict[str, bytes] = {}  # of the leases held
        self._renewing: asyncio.Task[None] | None = None

    async def acquire(self, name: str) -> bytes | None:
        token = os.urandom(12)
        value: bytes | int | None = await self._run("acquire", name, token)
        if isinstance(value, int):
            raise SessionBusy
        self._tokens[name] = token
        self._renewing = self._renewing or asyncio.create_task(self._renew_leases())
        return value

    async def create(self, name: str, value: bytes, lifetime: float, capacity: int) -> None:
        if await self._write("create", name, value, ceil(lifetime * 1000), capacity) == b"full":
            raise StoreFull(capacity)

    async def update(self, name: str, value: bytes, lifetime: float) -> None:
        await self._write("update", name, value, ceil(lifetime * 1000))

    async def delete(self, name: str) -> None:
        await self._write("delete", name)

    async def release(self, name: str) -> None:
        if token := self._tokens.pop(name, None):
            with suppress(StoreUnavailable):  # the lease runs out by itself
                await self._run("release", name, token)

    async def count(self) -> int:
        return int(await _answer(self._scripts["count"]([CREATED, UPDATED])))

    async def check(self) -> None:
        await _answer(self._redis.set(f"{PREFIX}checked", b"", px=LEASE_MILLISECONDS))

    async def add_key(self, key: DeviceKey) -> bool:
        values = [key.name, key.digest, json.dumps(key)]
        return bool(await _answer(self._scripts["add_key"]([KEYS_BY_NAME, NAMES_BY_DIGEST], values)))

    async def key_owner(self, digest: str) -> str | None:
        name = await _answer(self._redis.hget(NAMES_BY_DIGEST, digest))
        return name.decode() if name else None

    async def keys(self) -> list[DeviceKey]:
        found, cursor = {}, 0
        while True:
            cursor, some = await _answer(self._redis.hscan(KEYS_BY_NAME, cursor, count=10_000))
            found.update(some)
            if not cursor:
                return sorted(DeviceKey(*json.loads(key)) for key in found.values())

    async def revoke_key(self, name: str) -> bool:
        return bool(await _answer(self._scripts["revoke_key"]([KEYS_BY_NAME, NAMES_BY_DIGEST], [name])))

    async def put_values(self, app: str, texts: Mapping[str, str]) -> int:
        keys = [f"{PREFIX}values:{app}", f"{PREFIX}version:{app}"]
        parts = [json.dumps(part) for pair in texts.items() for part in pair]
        return int(await _answer(self._scripts["put_values"](keys, [self._channel(app), *parts])))

    async def follow_values(self, app: str) -> AsyncGenerator[list[StoredValue]]:
        subscription = self._redis.pubsub()
        try:
            await _answer(subscription.subscribe(self._channel(app)))
            while True:
                message = await _answer(subscription.get_message(timeout=QUIET_SECONDS), QUIET_SECONDS)
                if message is None:
                    await _answer(subscription.ping())
                    message = await _answer(subscription.get_message(timeout=None))
                records = [message["data"]] if message and message["type"] == "message" else []
                if message and message["type"] == "subscribe":  # also when the library has connected again
                    records = await _answer(self._redis.hvals(f"{PREFIX}values:{app}"))
                yield [StoredValue(*json.loads(record)) for record in records]
        finally:
            await subscription.aclose()

    async def lease(self, app: str, holder: str, seconds: float) -> bool:
        keys = [f"{PREFIX}lease:{app}"]
        return bool(await _answer(self._scripts["lease"](keys, [holder, ceil(seconds * 1000)])))

    def _channel(self, app: str) -> str:
        """Unlike keys, channels are common to all the databases of a Redis."""
        return f"{PREFIX}changes:{self._database}:{app}"

    async def close(self) -> None:
        if self._renewing:
            self._renewing.cancel()
            self._renewing = None
        await self._redis.aclose()

    async def _run(self, script: str, name: str, *values: bytes | int) -> Any:
        keys = [f"{PREFIX}session:{name}", f"{PREFIX}lock:{name}", CREATED, UPDATED]
        return await _answer(self._scripts[script](keys, values))

    async def _write(self, script: str, name: str, *values: bytes | int) -> object:
        """A write ends the lease too, which saves a round trip."""
        outcome = await self._run(script, name, self._tokens[name], *values)
        del self._tokens[name]
        if outcome == b"lost":
            raise StoreUnavailable("Redis: the session's lock ran out before its request ended")
        return outcome

    async def _renew_leases(self) -> None:
        while self._tokens:
            earlier = set(self._tokens.items())
            await asyncio.sleep(RENEW_SECONDS)
            renewals = (self._run("renew", *lease) for lease in earlier & self._tokens.items())
            await asyncio.gather(*renewals, return_exceptions=True)
        self._renewing = None


async def _answer(command: Awaitable[Any], patience: float = 0) -> Any:
    try:
        async with asyncio.timeout(patience + TIMEOUT_SECONDS):
            return await command
    except (RedisError, OSError) as error:
        raise StoreUnavailable(f"Redis: {str(error) or 'no answer in time'}") from None
