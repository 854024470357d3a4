"""A store that ends with its process."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import AsyncGenerator, Callable, Mapping
from time import time

from tinypane.server.stores._store import DeviceKey, Store, StoredValue, StoreFull


class MemoryStore(Store):
    def __init__(self) -> None:
        # Each maps a name to its expiry and value, with the oldest write first.
        self._created: OrderedDict[str, tuple[float, bytes]] = OrderedDict()
        self._updated: OrderedDict[str, tuple[float, bytes]] = OrderedDict()
        self._keys: dict[str, DeviceKey] = {}  # by digest
        self._values: dict[str, dict[str, StoredValue]] = {}  # by app
        self._version = 0
        self._followers: list[Callable[[], object]] = []
        self._leases: dict[str, tuple[str, float]] = {}

    async def acquire(self, name: str) -> bytes | None:
        entry = self._updated.get(name) or self._created.get(name)
        return entry[1] if entry and entry[0] > time() else None

    async def create(self, name: str, value: bytes, lifetime: float, capacity: int) -> None:
        await self.delete(name)
        if await self.count() >= capacity:
            if not self._created:
                raise StoreFull(capacity)
            self._created.popitem(last=False)
        self._created[name] = time() + lifetime, value

    async def update(self, name: str, value: bytes, lifetime: float) -> None:
        await self.delete(name)
        self._updated[name] = time() + lifetime, value

    async def delete(self, name: str) -> None:
        self._created.pop(name, None)
        self._updated.pop(name, None)

    async def release(self, name: str) -> None:
        """No other process can see this store, so it takes no locks."""

    async def count(self) -> int:
        now = time()
        for entries in self._created, self._updated:
            while entries and next(iter(entries.values()))[0] <= now:
                entries.popitem(last=False)
        return len(self._created) + len(self._updated)

    async def check(self) -> None:
        """Memory is always there."""

    async def add_key(self, key: DeviceKey) -> bool:
        if any(known.name == key.name for known in self._keys.values()):
            return False
        self._keys[key.digest] = key
        return True

    async def key_owner(self, digest: str) -> str | None:
        key = self._keys.get(digest)
        return key.name if key else None

    async def keys(self) -> list[DeviceKey]:
        return sorted(self._keys.values())

    async def revoke_key(self, name: str) -> bool:
        key = next((key for key in self._keys.values() if key.name == name), None)
        if key:
            del self._keys[key.digest]
        return key is not None

    async def put_values(self, app: str, texts: Mapping[str, str]) -> int:
        self._version += 1
        for name, text in texts.items():
            self._values.setdefault(app, {})[name] = StoredValue(name, self._version, text)
        for wake in self._followers:
            wake()
        return self._version

    async def follow_values(self, app: str) -> AsyncGenerator[list[StoredValue]]:
        import asyncio

        written, seen = asyncio.Event(), 0
        self._followers.append(written.set)
        try:
            while True:
                written.clear()
                fresh = [value for value in self._values.get(app, {}).values() if value.version > seen]
                seen = self._version
                yield fresh
                await written.wait()
        finally:
            self._followers.remove(written.set)

    async def lease(self, app: str, holder: str, seconds: float) -> bool:
        owner, expiry = self._leases.get(app, (holder, 0))
        if owner != holder and expiry > time():
            return False
        self._leases[app] = holder, time() + seconds
        return True

    async def close(self) -> None:
        """There is nothing to let go of."""
